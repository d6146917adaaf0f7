import { pathToFileURL } from 'node:url';
import { codeOf } from '../core/errors';
import { pause, type Task } from '../core/task';
import { getOwn } from '../core/values';
import { hostLacksEsm, isEsm, namespaceOf, WAITS } from './host';

/** Modules that are being imported, by any call in this process. */
const importing = new Set<string>();

/** Gives what `import()` would, unless the module has no default export and one for `require` alone. */
function requireEsm(load: NodeJS.Require, filepath: string): unknown {
  const required: unknown = load(filepath);
  const namespace = namespaceOf(filepath, required);
  if (namespace === required || getOwn(namespace, 'default') === undefined) return required;
  // The next call must not take this for the module's export. Node still runs the module only once.
  delete load.cache[filepath];
  return namespace;
}

/** Has Node run a JavaScript file: an ES module by `import()` wherever we may wait for that. */
export function* loadWithNode(load: NodeJS.Require, filepath: string, text: string): Task<unknown> {
  if (!isEsm(filepath, text)) return load(filepath) as unknown;
  if (hostLacksEsm)
    return yield* (require('./linker') as typeof import('./linker')).shared.load(filepath);

  const viaImport = (): Promise<unknown> => {
    importing.add(filepath);
    return import(pathToFileURL(filepath).href).finally(() => importing.delete(filepath));
  };
  // `require` fails inside Node while an import of the same module is under way.
  if (importing.has(filepath)) return yield* pause(WAITS, viaImport);
  try {
    return yield* pause(WAITS, viaImport, () => requireEsm(load, filepath));
  } catch (error) {
    // Node refuses a graph that waits before it runs any of it. Only the sync API gets here.
    if (codeOf(error) !== 'ERR_REQUIRE_ASYNC_MODULE') throw error;
    return yield* pause(WAITS, viaImport);
  }
}
