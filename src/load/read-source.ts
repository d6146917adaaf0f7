import { resolve } from 'node:path';
import { fail } from '../core/errors';
import { topLayer } from '../core/layer';
import { settle, type Task } from '../core/task';
import { getOwn, isObject, toArray } from '../core/values';
import { callConfig } from '../lifecycle/hooks';
import type { Pending } from '../lifecycle/stages';
import type { OwnLayer, Source, SourceContext, SourceLayer, SourceLayers } from '../sources/source';
import { fileLayer } from './context';
import type { Load } from './plan';

export function isTask(value: unknown): value is Task<SourceLayers> {
  return isObject(value) && value[Symbol.toStringTag] === 'Generator';
}

function refuseLayers({ name }: Source): never {
  fail('INVALID_OPTION', `The source "${name}" must return layers: { value, filepath? }.`);
}

/** A generator returns its layers. One that yields them would confuse the driver. */
function checked(task: Task<SourceLayers>, source: Source): Task<SourceLayers> {
  const next = task.next.bind(task);
  task.next = (sent) => {
    const step = next(sent);
    return step.done || typeof getOwn(step.value, 'async') === 'function'
      ? step
      : refuseLayers(source);
  };
  return task;
}

export function* readSource(source: Source, context: SourceContext): Task<SourceLayer[]> {
  const reading = source.read(context);
  const found = yield* isTask(reading)
    ? checked(reading, source)
    : settle(reading, `The source "${source.name}"`);
  return toArray(found).flatMap((given) => {
    if (!given) return [];
    return isObject(given) && 'value' in given ? given : refuseLayers(source);
  });
}

/** A source's layer, ready for the walk. */
export function* toPending(
  { run, cwd, journal }: Load,
  from: string,
  given: OwnLayer,
): Task<Pending> {
  const { value, source = from, name, locate, remarks } = given;
  const { convertsText, overlays, refusesEntries, patches } = given;
  const filepath = given.filepath && resolve(cwd, given.filepath);
  if (filepath) journal.files.add(filepath);
  const layer = {
    ...(filepath ? fileLayer(source, filepath) : topLayer(source, cwd)),
    ...{ name, locate, remarks, convertsText, overlays, refusesEntries, patches },
  };
  return { layer, value: yield* callConfig(run, layer, value) };
}
