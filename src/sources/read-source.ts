import { fail } from '../core/errors';
import { settle, type Task } from '../core/task';
import { getOwn, isObject, toArray } from '../core/values';
import type { OwnSource, Source, SourceContext, SourceLayer, SourceLayers } from './source';

function checkSource(source: unknown): asserts source is Source {
  if (isObject(source) && typeof source.name === 'string' && typeof source.read === 'function')
    return;
  const hint = typeof source === 'function' ? ' Call it: from.env(), not from.env.' : '';
  fail(
    'INVALID_OPTION',
    `Each of "sources" must be an object with a name and a read function.${hint}`,
  );
}

export function checkedSources(list: readonly unknown[]): OwnSource[] {
  return list.flatMap((source) => (source ? (checkSource(source), [source]) : []));
}

/** A source, and all that it is made of. */
export const withParts = (source: OwnSource): OwnSource[] => [
  source,
  ...(source.parts?.flatMap(withParts) ?? []),
];

export function* prepareSources(sources: readonly Source[], context: SourceContext): Task<void> {
  for (const source of sources) {
    const preparing: unknown = source.prepare?.(context);
    if (isTask(preparing)) yield* preparing;
  }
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
