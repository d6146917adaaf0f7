// The modules of a graph that Node runs, so that the tool and the config share one copy of each.
import { createRequire } from 'node:module';
import { isAbsolute } from 'node:path';
import { pathToFileURL } from 'node:url';
import { codeOf } from '../../core/errors';
import { readText } from '../../core/read-text';
import { getOwn } from '../../core/values';
import { namespaceOf, runAs } from '../host';
import { ValueUnit } from './unit';

/** Node's own `import()`, with the process's hooks, as seen from `importer`. */
export function importFrom(importer: string, specifier: string): Promise<unknown> {
  const load = runAs(`${importer}.cjs`, 'module.exports = (id) => import(id)') as (
    id: string,
  ) => Promise<unknown>;
  return load(specifier);
}

export class NativeUnit extends ValueUnit {
  #exported: unknown;

  /** `id` is a file or a built-in module, or else a specifier that only a hook may understand. */
  constructor(
    id: string,
    readonly importer: string,
    readonly isEsm: () => boolean,
    readonly unresolved?: Error,
  ) {
    super(id);
  }

  get exported(): unknown {
    return this.#exported;
  }

  get isEs(): boolean {
    return getOwn(this.#exported, Symbol.toStringTag) === 'Module';
  }

  /**
   * Asks Node whether this module waits, without running it. Node refuses to require a graph that
   * waits before it runs any of it; any other graph stops at the first import, which throws.
   */
  wouldWait(): boolean {
    if (this.unresolved) throw this.unresolved;
    if (!isAbsolute(this.id) || !this.isEsm()) return false;
    const url = JSON.stringify(pathToFileURL(this.id).href);
    try {
      runAs(
        `${this.id}.probe.mjs`,
        `import 'data:text/javascript,throw Error()'; import ${url};`,
        'module',
      );
    } catch (error) {
      return codeOf(error) === 'ERR_REQUIRE_ASYNC_MODULE';
    }
    return false;
  }

  /** `require` keeps the order of the graph. `import()` has the last word on an ES module. */
  run(mayWait: boolean): Promise<unknown> | undefined {
    try {
      if (this.unresolved) throw this.unresolved;
      this.#exported = createRequire(this.importer)(this.id);
      if (!this.isEs && isAbsolute(this.id) && this.isEsm())
        this.#exported = namespaceOf(this.id, this.#exported);
      return undefined;
    } catch (error) {
      if (!mayWait || !(this.unresolved ?? this.isEsm())) throw error;
    }
    return importFrom(this.importer, this.unresolved ? this.id : pathToFileURL(this.id).href).then(
      (namespace) => (this.#exported = namespace),
      (error: unknown) => {
        throw this.unresolved && String(codeOf(error)).startsWith('ERR_') ? this.unresolved : error;
      },
    );
  }
}

export class JsonUnit extends ValueUnit {
  exported: unknown;
  readonly isEs = false;

  run(): undefined {
    try {
      this.exported = JSON.parse(readText(this.id).text);
    } catch (cause) {
      throw new SyntaxError(`${this.id} is not valid JSON.`, { cause });
    }
  }
}
