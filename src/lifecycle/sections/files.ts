import { fail, partsOf, withDetails } from '../../core/errors';
import { whereabouts, type Layer } from '../../core/layer';
import { formatPath, isNegated, type Path } from '../../core/paths';
import { isFolder } from '../../core/target';
import { isThenable } from '../../core/task';
import {
  getOwn,
  isArray,
  isConfigObject,
  kindOf,
  toArray,
  type PlainObject,
} from '../../core/values';
import { foundIn, throwWith } from '../call-user';
import type { SectionSettings } from '../options';
import type { Run } from '../run';
import type { Pending } from '../stages';
import { Patterns, targetOf } from './patterns';
import { sectionAt } from './section';

function refuse(layer: Layer, path: Path, expected: string, found: unknown): never {
  const reason = `"${formatPath(path)}" must be ${expected}, but it is ${kindOf(found)}.`;
  fail('INVALID_CONFIG', reason, whereabouts(layer, path));
}

/** A config or a preset that is a list has no key for its sections, so none is named. */
function refuseItem(layer: Layer, at: Path, found: unknown): never {
  const reason = `In a config or preset that is a list, item ${at[1]} must be a section, which is an object, but it is ${kindOf(found)}.`;
  const advice =
    typeof found === 'string' ? ' Put names under the key for presets, or for plugins.' : '';
  fail('INVALID_CONFIG', reason + advice, whereabouts(layer, at));
}

/** When one section applies. */
class Condition {
  #patterns: { files?: Patterns; ignores?: Patterns } | undefined;

  constructor(
    readonly settings: SectionSettings,
    readonly layer: Layer,
    readonly at: Path,
    readonly section: PlainObject,
  ) {
    // The tool's `match` may understand patterns that are no text.
    if (!settings.match) this.#readPatterns();
  }

  holdsFor(file: string): boolean {
    if (isFolder(file)) return getOwn(this.section, this.settings.files) === undefined;
    const verdict = this.#askTool(file);
    if (verdict !== undefined) return Boolean(verdict);
    const { files, ignores } = this.#readPatterns();
    const target = targetOf(this.layer.root, file);
    try {
      return (files?.match(target) ?? true) && !ignores?.match(target);
    } catch (error) {
      throw withDetails(error, whereabouts(this.layer, this.at));
    }
  }

  #askTool(file: string): unknown {
    const { dirname, root, filepath } = this.layer;
    let verdict: unknown;
    try {
      verdict = this.settings.match?.({ section: this.section, file, dirname, root });
    } catch (error) {
      if (partsOf(error)?.isPattern) throw withDetails(error, whereabouts(this.layer, this.at));
      throwWith(foundIn(filepath ?? dirname), error);
    }
    if (isThenable(verdict)) fail('INVALID_OPTION', '"sections.match" must not return a promise.');
    return verdict;
  }

  #readPatterns() {
    const read = (name: 'files' | 'ignores') => {
      const { layer, settings } = this;
      const written = getOwn(this.section, settings[name]);
      if (written === undefined) return undefined;
      const path = [...this.at, settings[name]];
      const patterns = toArray(written).map((pattern, index) => {
        if (typeof pattern === 'string') return pattern;
        if (isArray(written)) refuse(layer, [...path, index], 'a pattern, as text', pattern);
        return refuse(layer, path, 'a pattern, or a list of patterns', pattern);
      });
      // Alone, `files: '!*.test.js'` has nothing to take back from but all files.
      const startsWithAll = name === 'files' && isNegated(patterns[0] ?? '');
      return new Patterns(patterns, settings.matchBase, startsWithAll);
    };
    return (this.#patterns ??= { files: read('files'), ignores: read('ignores') });
  }
}

export function takeFileSections(
  run: Run,
  settings: SectionSettings,
  layer: Layer,
  value: PlainObject,
): Pending[] {
  const list = getOwn(value, settings.key) ?? [];
  delete value[settings.key];
  if (!isArray(list)) refuse(layer, [settings.key], 'a list of sections', list);

  const { locate } = layer;
  return list.flatMap((section, index) => {
    // In JavaScript, `isCI && { … }` leaves `false` behind.
    if (section === false || section === undefined) return [];
    const at = [settings.key, index];
    if (!isConfigObject(section) && layer.isList) refuseItem(layer, at, section);
    if (!isConfigObject(section)) refuse(layer, at, 'a section, which is an object', section);

    const condition = new Condition(settings, { ...layer }, at, section);
    const { [settings.files]: files, [settings.ignores]: ignores, ...rest } = section;
    const name = settings.label === undefined ? undefined : getOwn(rest, settings.label);
    if (settings.label !== undefined) delete rest[settings.label];
    const label = typeof name === 'string' ? name : undefined;
    const start = () => locate?.(at);
    (layer.listedSections ??= []).push({
      section,
      locate: (path) => locate?.([...at, ...path]),
      at,
    });
    const applies =
      run.steering?.forces(layer, at) ||
      (run.file === undefined
        ? files === undefined
        : run.recall.ask((file) => condition.holdsFor(file)));
    if (!applies) {
      (layer.skipped ??= []).push({ files, ignores, label, start, at });
      return [];
    }
    const own = {
      files: files ?? layer.files,
      ignores,
      label: label ?? layer.label,
      depth: layer.depth + 1,
      start,
    };
    return [{ layer: sectionAt(layer, at, own), value: rest }];
  });
}
