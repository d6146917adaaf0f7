import { nearMissesOf } from '../../core/near-miss';
import { toArray } from '../../core/values';
import { isPublished, type CheckInput, type Finding } from './check';

/** What other tools call a section's two keys. */
const FOR_FILES = ['files', 'include', 'includes', 'test', 'glob', 'globs', 'pattern', 'patterns'];
const FOR_IGNORES = ['ignores', 'exclude', 'excludes', 'excludedFiles', 'excludeFiles'];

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
      const absent = [sections.files, sections.ignores].filter(
        (key) => !Object.hasOwn(section, key),
      );
      const nearMissOf = nearMissesOf(absent);
      for (const [key, value] of Object.entries(section)) {
        const ours = FOR_FILES.includes(key)
          ? sections.files
          : FOR_IGNORES.includes(key) && sections.ignores;
        const meant = absent.find((it) => it === ours) ?? nearMissOf(key);
        if (
          !meant ||
          isSetting(key) ||
          toArray(value).some((it) => typeof it !== 'string' && !(it instanceof RegExp))
        )
          continue;
        const message = `"${key}" does not say which files this section is for. Did you mean "${meant}"?`;
        yield { filepath: layer.filepath, ...locate([key]), path: [...at, key], message, meant };
      }
    }
  }
}
