// What a result shows of its history. Most runs of a tool never ask, and do not load this file.
import { copy } from '../core/copy';
import { chainOf, type Layer } from '../core/layer';
import type { Origin } from '../core/origin';
import { getAt, type Path } from '../core/paths';
import type { BasicConfig } from '../core/types';
import { isArray, toArray, withoutUndefined } from '../core/values';
import type { Mask } from '../secrets/mask';
import { differences, isSame } from './differences';
import type { History, LayerRecord } from './history';
import { originsOf } from './origins';
import type { AppliedLayer, Change, Explanation } from './types';
import { usedAtOf } from './used-at';

export { usedAtOf };

/** A copy to hand out, masked where need be. */
export function shown(mask: Mask | undefined, value: unknown, path: Path = []): unknown {
  return mask ? mask.value(value, path) : copy(value);
}

export function shownOrigins(history: History, path: Path, mask?: Mask): Origin[] {
  return originsOf(history, path).map((origin) =>
    Object.assign(origin, {
      value: shown(mask, origin.value, path),
      ...(origin.removed && { removed: origin.removed.map((item) => shown(mask, item, path)) }),
    }),
  );
}

export function shownExplanation(
  config: unknown,
  history: History,
  asked: Path,
  mask?: Mask,
): Explanation {
  const path = mask?.realPath(asked) ?? asked;
  const value = shown(mask, getAt(config, path), path);
  return { path: mask?.path(path) ?? path, value, origins: shownOrigins(history, path, mask) };
}

export function shownChanges(
  earlier: unknown,
  config: unknown,
  history: History,
  mask?: Mask,
): Change[] {
  mask?.learn(earlier);
  // A key that holds a secret has one name in the config, and another in a config that was printed.
  const shownPaths = [...differences(earlier, config)].map((path) => mask?.path(path) ?? path);
  const distinct = new Map(shownPaths.map((path) => [JSON.stringify(path), path]));
  return [...distinct.values()].flatMap((shownPath) => {
    const path = mask?.realPath(shownPath) ?? shownPath;
    const [written] = [getAt(earlier, path), getAt(earlier, shownPath)].filter(
      (it) => it !== undefined,
    );
    const [before, after] = [written, getAt(config, path)].map((value) => shown(mask, value, path));
    // A config that was printed has its secrets masked already, and says nothing about them.
    if (mask && isSame(written, after)) return [];

    // A hook or the schema only reworks what a layer says, so it is named only where no layer is.
    const all = shownOrigins(history, path, mask);
    const layers = all.filter(({ source }) => source !== 'hook' && source !== 'schema');
    const origins = layers.filter(({ overridden }) => !overridden);
    // Several layers add to a list. The one to name is the one that brought something new.
    const isNew = (item: unknown) => !toArray(before).some((old) => isSame(old, item));
    const bringer =
      isArray(after) &&
      origins.findLast(({ value }) => value !== undefined && toArray(value).some(isNew));
    return { path: shownPath, before, after, origin: bringer || (layers.at(-1) ?? all.at(-1)) };
  });
}

const recordsByLayers = new WeakMap<AppliedLayer[], readonly LayerRecord[]>();

/** The records behind a result's `layers`, for the command. */
export const recordsOf = (layers: AppliedLayer[]) => recordsByLayers.get(layers) ?? [];

const masksByLayers = new WeakMap<AppliedLayer[], Mask | undefined>();

/** The mask behind a result's `layers`, for the command. */
export const maskOf = (layers: AppliedLayer[]) => masksByLayers.get(layers);

export function appliedLayers(records: readonly LayerRecord[], mask?: Mask): AppliedLayer[] {
  const layers = describeLayers(records, mask);
  recordsByLayers.set(layers, records);
  masksByLayers.set(layers, mask);
  return layers;
}

function describeLayers(records: readonly LayerRecord[], mask?: Mask): AppliedLayer[] {
  const indexes = new Map(records.map(({ layer }, index) => [layer, index]));
  const envSections = new Map<Layer | undefined, number>();
  const fileSections = new Map<Layer | undefined, number[]>();
  records.forEach(({ layer: { owner, start } }, index) => {
    if (!start) envSections.set(owner, index);
    else if (!fileSections.get(owner)?.push(index)) fileSections.set(owner, [index]);
  });
  return records.map(({ layer, written, presets, plugins, markers, isTraced }) =>
    withoutUndefined({
      source: layer.source,
      name: layer.name,
      filepath: layer.filepath,
      chain: chainOf(layer),
      env: layer.env,
      files: copy(layer.files),
      ignores: copy(layer.ignores),
      label: layer.label,
      // Finding the line may mean parsing a config, which an untraced load is spared.
      usedAt: isTraced ? usedAtOf(layer, { filepath: layer.filepath }) : undefined,
      ...layer.start?.(),
      value: (mask ? mask.value(written) : written) as BasicConfig,
      presets: presets.map((use) =>
        withoutUndefined({ ...use, layer: use.layer && indexes.get(use.layer) }),
      ),
      plugins: plugins.map(({ name, filepath, action }) =>
        withoutUndefined({ name, filepath, action }),
      ),
      markers: markers.flatMap((it) =>
        'isOnlyAdd' in it ? [] : { action: it.action, path: mask?.path(it.path) ?? it.path },
      ),
      skippedSections: layer.skipped?.map(({ files, ignores, label, start }) =>
        withoutUndefined({
          files: copy(files),
          ignores: copy(ignores),
          label,
          filepath: layer.filepath,
          ...start?.(),
        }),
      ),
      section: envSections.get(layer),
      sections: fileSections.get(layer),
    }),
  );
}
