import { pathToFileURL } from 'node:url';
import { codeOf } from '../core/errors';
import { pause, type Task } from '../core/task';
import { getOwn } from '../core/values';
import { importFrom, linkOnly, namespaceOf, WAITS } from './host';
import { underWay } from './imports-under-way';
import { withoutStrays } from './stray-rejections';

/** `import()`, of which other calls know. They cannot wait for its end, as the module may never finish. */
export function importUrl(url: string, load = importFrom(process.execPath)) {
  let linked: Promise<unknown> | undefined;
  const end = () => underWay.delete(whenLinked);
  const whenLinked = (): Promise<unknown> =>
    (linked ??= load(`data:text/javascript,${encodeURIComponent(linkOnly(url))}`).then(end, end));
  underWay.add(whenLinked);
  return withoutStrays(load(url)).finally(end);
}

/** Has Node run an ES module: by `import()` wherever we may wait for that. */
export function* runEsm(url: () => string, viaRequire: () => unknown): Task<unknown> {
  const viaImport = () => importUrl(url());
  try {
    return yield* pause(WAITS, viaImport, viaRequire);
  } catch (error) {
    // Node refuses a graph that waits before it runs any of it. Only the sync API gets here.
    if (codeOf(error) !== 'ERR_REQUIRE_ASYNC_MODULE') throw error;
    return yield* pause(WAITS, viaImport);
  }
}

/** Runs the copy of an ES module that the whole process shares. */
export function runSharedEsm(load: NodeJS.Require, filepath: string): Task<unknown> {
  return runEsm(
    () => pathToFileURL(filepath).href,
    // As `import()` would, unless the module has no default export and one for `require` alone.
    () => {
      const required: unknown = load(filepath);
      const namespace = namespaceOf(filepath, required);
      if (namespace === required || getOwn(namespace, 'default') === undefined) return required;
      // The next call must not take this for the module's export. Node still runs the module only once.
      delete load.cache[filepath];
      return namespace;
    },
  );
}
