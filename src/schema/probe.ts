import { copy } from '../core/copy';
import { getAt, type Path } from '../core/paths';
import { isThenable } from '../core/task';
import { isContainer, setOwn } from '../core/values';
import type { StandardSchema } from './standard-schema';

/** Offers the schema a value that no type takes. One that reads the key refuses it. */
export function readsKey(schema: StandardSchema, config: unknown, path: Path): boolean | undefined {
  const probe = copy(config);
  const parent = getAt(probe, path.slice(0, -1));
  if (!isContainer(parent)) return undefined;
  setOwn(parent, path.at(-1) as string, Symbol('probe'));
  try {
    const verdict = schema['~standard'].validate(probe);
    if (!isThenable(verdict)) return Boolean(verdict.issues);
    void verdict.then(undefined, () => {});
    return undefined;
  } catch {
    return true;
  }
}
