import { copy } from '../core/copy';
import { whereabouts, type Layer, type LayerRecord } from '../core/layer';
import { exceeded, MAX_LAYERS } from '../core/limits';
import type { Task } from '../core/task';
import type { BasicConfig, LifecycleParams } from '../core/types';
import { getOwn, type PlainObject } from '../core/values';
import { admit, convertLayer, readmit, type Admitted } from './admit';
import { readEntries } from './entries';
import { callIfFunction, callUser, foundIn } from './hooks';
import { dropInherited, foldKey } from './keys';
import { loadPreset } from './presets';
import type { Run } from './run';

/** Applies a layer with its presets, and then its `$env` section as a layer of its own. */
export function* applyLayer(run: Run, first: Layer, value: unknown): Task<void> {
  let layer = first;
  let section = yield* applyOne(run, layer, value);
  while (section) {
    layer = sectionOf(layer, run.settings.envName as string);
    section = yield* applyOne(run, layer, section);
  }
}

/** The lifecycle of one layer. Returns its `$env` section. */
function* applyOne(run: Run, layer: Layer, given: unknown): Task<PlainObject | undefined> {
  const { preprocessor, validator, presets } = run.settings;
  if (++run.layerCount > MAX_LAYERS) exceeded('layers', whereabouts(layer));

  let admitted = admit(run, layer, given, layer.parent ? 'A preset' : 'A config');
  run.journal?.notice?.(given);
  convertLayer(run, layer, admitted.value);
  const written = run.journal && copy(admitted.value);

  if (preprocessor) {
    const made = yield* callLayerHook(run, layer, 'preprocessor', preprocessor, admitted);
    admitted = readmit(run, layer, admitted, made);
  }
  if (validator) yield* callLayerHook(run, layer, 'validator', validator, admitted);

  const { value: config, markers } = admitted;
  const prepared = written && preprocessor ? copy(config) : written;
  const record: LayerRecord | undefined = written &&
    prepared && { layer, written, prepared, markers, presets: [], plugins: [] };
  const fold = { run, layer, config, record, acted: new Map() };

  // A layer that replaces everything keeps its own presets; other markers act on those too.
  const startsAfresh = markers[0]?.action === 'replace' && markers[0].path.length === 0;
  if (startsAfresh) yield* dropInherited(fold, markers.slice(0, 1));

  if (presets && Object.hasOwn(config, presets.key)) {
    const entries = readEntries(layer, presets, getOwn(config, presets.key));
    delete config[presets.key];
    for (const entry of entries) {
      const preset = yield* loadPreset(run, entry, record?.presets);
      if (preset) yield* applyLayer(run, preset.layer, preset.value);
    }
    // Its presets are lower layers too, and may have made more types known.
    for (const value of [config, written, prepared]) if (value) convertLayer(run, layer, value);
  }

  if (markers.length > 0) yield* dropInherited(fold, markers.slice(startsAfresh ? 1 : 0));
  if (record) run.journal?.records.push(record);
  for (const key of Object.keys(config)) yield* foldKey(fold, key);
  return admitted.section;
}

function sectionOf(owner: Layer, name: string): Layer {
  return {
    ...owner,
    section: { name, owner },
    locate: (path) => owner.locate?.(['$env', name, ...path]),
  };
}

function callLayerHook(
  { result, settings: { api } }: Run,
  layer: Layer,
  name: 'preprocessor' | 'validator',
  hook: (parameters: LifecycleParams) => unknown,
  { value }: Admitted,
): Task<unknown> {
  const { dirname, filepath, parent } = layer;
  const context = parent
    ? `\ninvalid nested config: ${filepath ?? layer.name}`
    : foundIn(filepath ?? (name === 'preprocessor' ? dirname : undefined));
  return callUser({ who: `The ${name}`, layer, context }, () =>
    hook({ value, config: parent ? result : value, dirname, api, filepath }),
  );
}

/** A top config that is a function is called like a preset without options. */
export function callConfig(run: Run, layer: Layer, config: unknown): Task<unknown> {
  const parameters = { options: {}, dirname: layer.dirname, api: run.settings.api };
  return callUser({ who: 'The config', layer, context: foundIn(layer.filepath) }, () =>
    callIfFunction(config, parameters),
  );
}

export function* postProcess(run: Run, top: Layer, config: BasicConfig): Task<BasicConfig> {
  const { postProcessor, api } = run.settings;
  if (!postProcessor) return config;
  const { dirname, filepath } = top;
  return yield* callUser({ who: 'The postProcessor', layer: top, context: foundIn(dirname) }, () =>
    postProcessor({ value: config, config, dirname, api, filepath }),
  );
}
