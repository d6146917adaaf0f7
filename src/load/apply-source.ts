import { resolve } from 'node:path';
import { fail } from '../core/errors';
import type { Layer } from '../core/layer';
import { settle, type Task } from '../core/task';
import { getOwn, isObject, toArray } from '../core/values';
import { callConfig } from '../lifecycle/hooks';
import { applyLayer } from '../lifecycle/walk';
import type { Source, SourceContext, SourceLayers } from '../sources/source';
import { folderOf } from './context';
import type { Journal } from './journal';

export function checkSource(source: unknown): asserts source is Source {
  if (isObject(source) && typeof source.name === 'string' && typeof source.read === 'function')
    return;
  const hint = typeof source === 'function' ? ' Call it: from.env(), not from.env.' : '';
  fail(
    'INVALID_OPTION',
    `Each of "sources" must be an object with a name and a read function.${hint}`,
  );
}

function isTask(value: unknown): value is Task<SourceLayers> {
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

/** Reads one source and applies its layers. */
export function* applySource(
  { run, files }: Journal,
  source: Source,
  context: SourceContext,
): Task<void> {
  const reading = source.read(context);
  const found = yield* isTask(reading)
    ? checked(reading, source)
    : settle(reading, `The source "${source.name}"`);

  for (const given of toArray(found)) {
    if (!given) continue;
    if (!isObject(given) || !('value' in given)) refuseLayers(source);
    const { value, name, locate, convertsText, overlays, refusesEntries } = given;
    const filepath = given.filepath && resolve(context.cwd, given.filepath);
    const layer: Layer = {
      source: given.source ?? source.name,
      dirname: filepath ? folderOf(filepath) : context.cwd,
      ...{ name, filepath, locate, convertsText, overlays, refusesEntries },
    };
    if (filepath) files.add(filepath);
    yield* applyLayer(run, layer, yield* callConfig(run, layer, value));
  }
}
