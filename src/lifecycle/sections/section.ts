import { whereabouts, type Layer } from '../../core/layer';
import { exceeded, MAX_PRESET_DEPTH } from '../../core/limits';
import type { Path } from '../../core/paths';

/** The layer of the section that stands at `at` in `owner`. */
export function sectionAt(owner: Layer, at: Path, own: Partial<Layer>): Layer {
  const { locate } = owner;
  const layer = {
    ...owner,
    start: undefined,
    ignores: undefined,
    skipped: undefined,
    listedSections: undefined,
    envNames: undefined,
    renames: undefined,
    entryOptions: undefined,
    unordered: undefined,
    isList: undefined,
    unfitTexts: undefined,
    ...own,
    owner,
    at,
  };
  if (layer.depth > MAX_PRESET_DEPTH) exceeded('presetDepth', whereabouts(owner, at));
  return { ...layer, locate: (path) => locate?.([...at, ...path]) };
}
