import { copy, survey } from './copy';
import { isArray, isPlainObject, setOwn, type PlainObject } from './values';

const [LIST, OBJECT] = [Symbol('list'), Symbol('object')];

function write(value: unknown, tape: unknown[]): void {
  if (isArray(value)) {
    tape.push(LIST, value.length);
    for (let index = 0; index < value.length; index++) write(value[index], tape);
  } else if (isPlainObject(value)) {
    tape.push(OBJECT);
    for (const key in value) {
      const item = value[key];
      if (!Object.prototype.hasOwnProperty.call(value, key)) continue;
      tape.push(key);
      if (typeof item === 'object') write(item, tape);
      else tape.push(item);
    }
    tape.push(undefined);
  } else tape.push(value);
}

function read(next: () => unknown): unknown {
  const first = next();
  if (first === LIST) return Array.from({ length: next() as number }, () => read(next));
  if (first !== OBJECT) return first;
  const object: PlainObject = {};
  for (let key; (key = next()) !== undefined;) setOwn(object, key as string, read(next));
  return object;
}

/**
 * Keeps `value` as it is now, and gives a function that returns it. Most snapshots are never read,
 * so one is a flat list until it is: that is several times cheaper to make than a copy.
 */
export function snapshot<T>(value: T, shape = survey(value)): () => T {
  const tape: unknown[] = [];
  let kept: T | undefined;
  if (shape.isTree) write(value, tape);
  else kept = copy(value, shape);
  return () => {
    let at = 0;
    kept ??= read(() => tape[at++]) as T;
    tape.length = 0;
    return kept;
  };
}
