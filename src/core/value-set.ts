import { isContainer, isEqual } from './values';

/** Text that equal values share, and that unequal ones mostly do not. */
function fingerprint(value: unknown, depth: number): string {
  if (!isContainer(value)) {
    return typeof value === 'string' || typeof value === 'number' ? String(value) : typeof value;
  }
  if (depth === 0) return '';
  return Object.keys(value)
    .sort()
    .map((key) => `${key}:${fingerprint(value[key], depth - 1)}`)
    .join();
}

/** A set in which deeply equal values are the same value. */
export class ValueSet {
  readonly #buckets = new Map<string, unknown[]>();

  constructor(values: Iterable<unknown> = []) {
    for (const value of values) this.add(value);
  }

  has(value: unknown): boolean {
    return this.#buckets.get(fingerprint(value, 3))?.some((item) => isEqual(item, value)) ?? false;
  }

  /** Returns whether the value is new. */
  add(value: unknown): boolean {
    const key = fingerprint(value, 3);
    const bucket = this.#buckets.get(key) ?? [];
    if (bucket.some((item) => isEqual(item, value))) return false;
    bucket.push(value);
    this.#buckets.set(key, bucket);
    return true;
  }
}
