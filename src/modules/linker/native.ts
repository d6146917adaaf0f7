// The modules of a graph that Node runs, so that the tool and the config share one copy of each.
import { createRequire } from 'node:module';
import { pathToFileURL } from 'node:url';
import { codeOf } from '../../core/errors';
import { readText } from '../../disk/read-text';
import { importUrl } from '../esm';
import {
  hooksReachRequire,
  importFrom,
  linkOnly,
  namespaceOf,
  requireUrl,
  runHelper,
  sourceRewriter,
} from '../host';
import { ValueUnit } from './unit';

/** A CommonJS file, or a built-in module. */
export class RequiredUnit extends ValueUnit {
  exported: unknown;

  constructor(
    id: string,
    readonly importer: string,
  ) {
    super(id);
  }

  run(): undefined {
    this.exported = createRequire(this.importer)(this.id);
  }
}

/** Node warns of an ES module in a package with no "type" when that is imported, though not when it is required. */
function withoutTypelessWarning(step: () => void): void {
  const emitWarning = Reflect.get(process, 'emitWarning');
  process.emitWarning = (warning: string | Error, ...more: unknown[]) => {
    if (codeOf(more[0]) !== 'MODULE_TYPELESS_PACKAGE_JSON')
      Reflect.apply(emitWarning, process, [warning, ...more]);
  };
  try {
    step();
  } finally {
    process.emitWarning = emitWarning;
  }
}

export class ImportedUnit extends ValueUnit {
  exported: unknown;

  /** `ownUrl` is for a copy that is not the one which the whole process shares. */
  constructor(
    id: string,
    readonly importer: string,
    readonly ownUrl?: string,
  ) {
    super(id);
  }

  get #url(): string {
    return this.ownUrl ?? pathToFileURL(this.id).href;
  }

  /** Whether it needs a hook that only `import()` would call. */
  get needsImport(): boolean {
    return (this.ownUrl ?? sourceRewriter.current) !== undefined && !hooksReachRequire;
  }

  /** Node refuses to require a graph that waits before it runs any of it. */
  wouldWait(): boolean {
    try {
      withoutTypelessWarning(() => runHelper(linkOnly(this.#url)));
    } catch (error) {
      return codeOf(error) === 'ERR_REQUIRE_ASYNC_MODULE';
    }
    return false;
  }

  /** `require` keeps the order of the graph. `import()` has the last word. */
  run(mayWait: boolean): Promise<unknown> | undefined {
    const { id, importer, ownUrl } = this;
    try {
      if (!mayWait || !this.needsImport) {
        this.exported = ownUrl ? requireUrl(ownUrl) : namespaceOf(id, createRequire(importer)(id));
        return undefined;
      }
    } catch (error) {
      if (!mayWait) throw error;
    }
    return importUrl(this.#url, importFrom(importer)).then((all) => (this.exported = all));
  }
}

/** A specifier that names no file. One of the process's hooks may still understand it. */
export class UnknownUnit extends ValueUnit {
  exported: unknown;

  constructor(
    id: string,
    readonly importer: string,
    readonly error: Error,
  ) {
    super(id);
  }

  run(mayWait: boolean): Promise<unknown> {
    if (!mayWait) throw this.error;
    return importFrom(this.importer)(this.id).then(
      (all) => (this.exported = all),
      (error: unknown) => {
        throw String(codeOf(error)).startsWith('ERR_') ? this.error : error;
      },
    );
  }
}

export class JsonUnit extends ValueUnit {
  exported: unknown;

  run(): undefined {
    try {
      this.exported = JSON.parse(readText(this.id).text);
    } catch (cause) {
      throw new SyntaxError(`${this.id} is not valid JSON.`, { cause });
    }
  }
}
