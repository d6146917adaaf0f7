import { isContainer } from './values';

/** Whether a value has a function or an instance in it, which no data file could give. */
export function holdsCode(value: unknown, depth = 0): boolean {
  if (!isContainer(value))
    return typeof value === 'function' || (typeof value === 'object' && value !== null);
  return depth > 10 || Object.values(value).some((it) => holdsCode(it, depth + 1));
}
