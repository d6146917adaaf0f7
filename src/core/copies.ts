// A tool's `invoke` may copy an object of the config. The copy's keys were set where the original's were.
const originals = new WeakMap<object, object>();

export function noteCopy<T extends object>(copy: T, original: object): T {
  if (copy !== original) originals.set(copy, original);
  return copy;
}

export const originalOf = (object: object) => originals.get(object) ?? object;
