import { nearMissesOf } from '../../core/near-miss';
import { toArray } from '../../core/values';
import { isPublished, type CheckInput, type Finding } from './check';

/** A slip such as `file` for `files` makes a section apply to every file. */
export function* misspeltSectionKeys({
  history,
  sections,
  declared,
  isNamed,
}: CheckInput): Generator<Finding> {
  if (!sections) return;
  const isSetting = (key: string) =>
    declared?.keys().includes(key) === true ||
    isNamed([key]) ||
    history.records.some(({ layer, written }) => !layer.owner && Object.hasOwn(written, key));

  for (const { layer } of history.records) {
    for (const { section, at, locate } of isPublished(layer) ? [] : (layer.listedSections ?? [])) {
      const nearMissOf = nearMissesOf(
        [sections.files, sections.ignores].filter((key) => !Object.hasOwn(section, key)),
      );
      for (const [key, value] of Object.entries(section)) {
        const meant = nearMissOf(key);
        if (!meant || isSetting(key) || toArray(value).some((it) => typeof it !== 'string'))
          continue;
        const message = `"${key}" does not say which files this section is for. Did you mean "${meant}"?`;
        yield { filepath: layer.filepath, ...locate([key]), path: [...at, key], message };
      }
    }
  }
}
