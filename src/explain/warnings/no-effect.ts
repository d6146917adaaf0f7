import { placeIn } from '../../core/layer';
import { closeTo } from '../../core/near-miss';
import { formatPath, getAt, type Path } from '../../core/paths';
import { isArray, isPlainObject, toArray } from '../../core/values';
import { missingFrom } from '../../processors/markers/act';
import type { LayerRecord } from '../history';
import { isPublished, type Facts, type Finding } from './check';

function adviceOn({ history, show }: Facts, path: Path, item: unknown): string {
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

function* idleRemovals(facts: Facts, { layer, markers, plugins }: LayerRecord): Generator<Finding> {
  const { history, defaults, show } = facts;
  for (const marker of markers) {
    const { path } = marker;
    if (marker.action !== 'remove' || (path.length === 1 && path[0] === history.pluginsKey))
      continue;
    const where = path.length > 0 ? `"${formatPath(path)}"` : 'the top level';
    for (const item of missingFrom(defaults, path, marker.missed ?? [])) {
      const message = `$remove finds no ${show(item, path)} at ${where}. ${adviceOn(facts, path, item)}`;
      yield { ...placeIn(layer, path.length > 0 ? path : ['$remove']), path, message };
    }
  }
  for (const { action, earlier, name, path } of plugins) {
    if (action !== 'remove' || earlier) continue;
    yield {
      ...placeIn(layer, path),
      path,
      message: `There is no plugin "${name}" to remove. No earlier layer lists it.`,
    };
  }
}

function* idleSwitches(
  { presetsKey, history }: Facts,
  { layer, prepared }: LayerRecord,
): Generator<Finding> {
  for (const key of [presetsKey, history.pluginsKey]) {
    const list = key && prepared[key];
    if (!key || !isArray(list)) continue;
    for (const [index, entry] of list.entries()) {
      if (!isArray(entry) || entry[1] !== false || typeof entry[0] !== 'string') continue;
      const advice =
        key === presetsKey ? 'Take it off the list' : `Use ${key}: { $remove: ["${entry[0]}"] }`;
      const message = `In this tool, false does not turn "${entry[0]}" off: it is applied, with false as its options. ${advice}.`;
      yield { ...placeIn(layer, [key, index]), path: [key, index], message };
    }
  }
}

export function* withoutEffect(facts: Facts): Generator<Finding> {
  for (const record of facts.history.records) {
    if (isPublished(record.layer)) continue;
    yield* idleRemovals(facts, record);
    if (!facts.dedupes) yield* idleSwitches(facts, record);
  }
}
