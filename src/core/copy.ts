import defer * as graphs from './copy-graph';
import { MAX_DEPTH, MAX_VALUES } from './limits';
import { isArray, isPlainObject, keepModuleMark, setOwn, type PlainObject } from './values';

/** From this many keys, V8 fills a hash table faster than it derives a new shape for each key. */
const WIDE = 20;

/** What one look at a value found. */
export interface Survey {
  /** It is within the limits, and has no cycle and no symbol key, so the quick copy will do. */
  isTree: boolean;
  /** It may hold a key that starts with `$`. */
  hasDollarKey: boolean;
  values: number;
}

export function survey(root: unknown): Survey {
  const found = { isTree: true, hasDollarKey: false, values: 1 };
  found.isTree = visit(root, 0, found);
  found.hasDollarKey ||= !found.isTree;
  return found;
}

// Most calls end before V8 optimises the loops in this file, so they make no call for a scalar.
function visit(value: unknown, depth: number, found: Survey): boolean {
  if (isArray(value)) {
    if (depth === MAX_DEPTH || (found.values += value.length) > MAX_VALUES) return false;
    for (let index = 0; index < value.length; index++) {
      const item = value[index];
      if (typeof item === 'object' && !visit(item, depth + 1, found)) return false;
    }
  } else if (isPlainObject(value)) {
    if (depth === MAX_DEPTH || Object.getOwnPropertySymbols(value).length > 0) return false;
    for (const key in value) {
      const item = value[key];
      if (key[0] === '$') found.hasDollarKey = true;
      if (++found.values > MAX_VALUES) return false;
      if (typeof item === 'object' && !visit(item, depth + 1, found)) return false;
    }
  }
  return true;
}

/** The quick copy, for a part of a value that `survey` found to be a tree. */
export function copyTree(value: unknown): unknown {
  if (isArray(value)) {
    const list = new Array<unknown>(value.length);
    for (let index = 0; index < list.length; index++) {
      const item = value[index];
      list[index] = typeof item === 'object' ? copyTree(item) : item;
    }
    return list;
  }
  if (!isPlainObject(value)) return value;
  const keys = Object.keys(value);
  const object = (
    keys.length < WIDE ? {} : Object.setPrototypeOf(Object.create(null), Object.prototype)
  ) as PlainObject;
  for (let index = 0; index < keys.length; index++) {
    const key = keys[index] as string;
    const item = typeof value[key] === 'object' ? copyTree(value[key]) : value[key];
    if (key === '__proto__') setOwn(object, key, item);
    else object[key] = item;
    if (key === 'default') keepModuleMark(value, object);
  }
  return object;
}

/** Copies plain objects and arrays at every depth, within the limits; all else passes by reference. */
export function copy<T>(value: T, { isTree } = survey(value)): T {
  if (isTree) return copyTree(value) as T;
  return graphs.copyGraph(value);
}
