import { placeIn } from '../../core/layer';
import { closeTo } from '../../core/near-miss';
import { formatPath, getAt, type Path } from '../../core/paths';
import { isArray, isPlainObject, toArray } from '../../core/values';
import { missingFrom } from '../../processors/markers/act';
import type { LayerRecord } from '../history';
import { isPublished, type CheckInput, type Finding } from './check';

function adviceOn({ history, show }: CheckInput, path: Path, item: unknown): string {
  const schema = history.stages.find(({ source }) => source === 'schema');
  const isIn = (config: unknown) => missingFrom(config, path, [item]).length === 0;
  if (schema && !isIn(schema.before) && isIn(schema.after))
    return 'It is a default of the schema, which is filled in later. Write the whole value instead.';
  const left = getAt(history.folded, path);
  const names = (isPlainObject(left) ? Object.keys(left) : toArray(left)).filter(
    (it) => typeof it === 'string',
  );
  const [meant] = typeof item === 'string' && !names.includes(item) ? closeTo(item, names) : [];
  return meant ? `Did you mean ${show(meant, path)}?` : 'No earlier layer has it.';
}

function* removalsOfNothing(
  input: CheckInput,
  { layer, markers, plugins }: LayerRecord,
): Generator<Finding> {
  const { history, defaults, show } = input;
  for (const marker of markers) {
    const { path } = marker;
    if (marker.action === 'replace' && path.length === 1 && path[0] === input.presetsKey) {
      const message = `$replace does nothing at "${path[0]}": the presets of lower configs have been applied already. Replace the keys that they set, or put the whole config under $replace.`;
      yield { ...placeIn(layer, path), path, message };
    }
    if (marker.action !== 'remove' || (path.length === 1 && path[0] === history.pluginsKey))
      continue;
    const where = path.length > 0 ? `"${formatPath(path)}"` : 'the top level';
    for (const item of missingFrom(defaults, path, marker.missed ?? [])) {
      const message = `$remove finds no ${show(item, path)} at ${where}. ${adviceOn(input, path, item)}`;
      yield { ...placeIn(layer, path.length > 0 ? path : ['$remove']), path, message };
    }
  }
  for (const { index, name } of layer.unordered ?? []) {
    const path = [history.pluginsKey ?? '', '$order', index];
    yield {
      ...placeIn(layer, path),
      path,
      message: `$order names "${name}", which is not among the plugins.`,
    };
  }
  for (const { action, earlier, name, path, labels = [] } of plugins) {
    if (action !== 'remove' || earlier) continue;
    yield {
      ...placeIn(layer, path),
      path,
      message:
        labels.length > 0
          ? `The plugin "${name}" is listed only with a label: ${labels.join(', ')}. Turn each off as ["${name}", false, "${labels[0]}"].`
          : `There is no plugin "${name}" to remove. No earlier layer lists it.`,
    };
  }
}

function* switchesThatDoNothing(
  { presetsKey, history }: CheckInput,
  { layer, prepared, presets, plugins }: LayerRecord,
): Generator<Finding> {
  for (const key of [presetsKey, history.pluginsKey]) {
    const list = key && prepared[key];
    if (!key || !isArray(list)) continue;
    for (const [index, entry] of list.entries()) {
      if (!isArray(entry) || entry[1] !== false || typeof entry[0] !== 'string') continue;
      const hasWorked =
        key === presetsKey
          ? !presets.some(
              ({ name, layer }) => name === entry[0] && layer?.identity?.options === false,
            )
          : plugins.some(({ action, path }) => action === 'remove' && path[1] === index);
      if (hasWorked) continue;
      const advice =
        key === presetsKey ? 'Take it off the list' : `Use ${key}: { $remove: ["${entry[0]}"] }`;
      const message = `In this tool, false does not turn "${entry[0]}" off: it is applied, with false as its options. ${advice}.`;
      yield { ...placeIn(layer, [key, index]), path: [key, index], message };
    }
  }
}

export function* withoutEffect(input: CheckInput): Generator<Finding> {
  for (const record of input.history.records) {
    if (isPublished(record.layer)) continue;
    yield* removalsOfNothing(input, record);
    yield* switchesThatDoNothing(input, record);
  }
}
