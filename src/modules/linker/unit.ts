// One file of a module graph: what it exports, and how to run it.
import { dirname } from 'node:path';
import { pathToFileURL } from 'node:url';
import { compileFunction } from 'node:vm';
import { getOwn, type PlainObject } from '../../core/values';

/** One statement that names another module. In each pair, `null` stands for its whole namespace. */
export interface Import {
  specifier: string;
  line: number;
  hasAttributes: boolean;
  locals: [local: string, imported: string | null][];
  passesOn: [exported: string, imported: string | null][];
  exportsAll?: boolean;
}

export interface Compiled {
  code: string;
  /** `lowered` is an ES module that has been compiled to CommonJS. */
  kind: 'module' | 'script' | 'lowered';
  imports: Import[];
  exports: [name: string, local: string][];
  /** Whether it has an `await` at its top level. */
  waits: boolean;
  /** Whether it uses `require` or `__dirname`, which Node does not give to an ES module. */
  usesCommonJs: boolean;
}

/** The exports of transpiled CommonJS modules that a default import has handed out. */
const transpiled = new WeakSet<object>();

/**
 * To Node, the default import of a transpiled module is all its exports. Where that can be of no use
 * (a call, a spread, a member that is missing), TypeScript's authors mean its `default`.
 */
function use(value: unknown, member?: string): unknown {
  if (!transpiled.has(value as object)) return value;
  const exports = value as PlainObject;
  return member !== undefined && member in exports ? exports : exports.default;
}

export abstract class Unit {
  dependencies: Unit[] = [];
  waits = false;
  #namespace: PlainObject | undefined;

  constructor(readonly id: string) {}

  /** Runs it, once its dependencies have run. It returns a promise if it has to be waited for. */
  abstract run(mayWait: boolean): Promise<unknown> | undefined;
  abstract names(seen?: Set<Unit>): string[];
  abstract read(name: string, seen?: Set<Unit>): unknown;
  /** Whether it is sure not to export `name`. */
  abstract lacks(name: string): boolean;
  /** What `require` gives for it. */
  abstract get exported(): unknown;

  get namespace(): PlainObject {
    if (this.#namespace) return this.#namespace;
    const namespace = Object.create(null, {
      [Symbol.toStringTag]: { value: 'Module' },
    }) as PlainObject;
    for (const name of this.names().sort()) {
      Object.defineProperty(namespace, name, { get: () => this.read(name), enumerable: true });
    }
    return (this.#namespace = namespace);
  }
}

/** A module whose exports are one value: a CommonJS or JSON file, or anything that Node ran. */
export abstract class ValueUnit extends Unit {
  /** Whether that value holds the exports of an ES module. */
  abstract get isEs(): boolean;

  names(): string[] {
    const keys = Object.keys(Object(this.exported) as object).filter(
      (key) => key !== '__esModule' || !this.isEs,
    );
    return [...new Set(this.isEs ? keys : ['default', ...keys])];
  }

  read(name: string): unknown {
    const exports = this.exported as PlainObject | undefined;
    if (this.isEs) return exports?.[name];
    if (getOwn(exports, '__esModule') && getOwn(exports, 'default') != null)
      transpiled.add(exports as object);
    return name === 'default' ? exports : (use(exports, name) as PlainObject | undefined)?.[name];
  }

  lacks(name: string): boolean {
    return this.isEs && !(name in (this.exported as object));
  }
}

/** How the code of a file reaches other files. */
export interface Reach {
  require: NodeJS.Require;
  import: (specifier: string) => Promise<unknown>;
  resolve: (specifier: string) => string;
}

/** TypeScript may use what CommonJS has beside what an ES module has, so both are always given. */
function start(
  filepath: string,
  code: string,
  reach: Reach,
  module: { exports: unknown },
  more: object = {},
): unknown {
  const meta = {
    url: pathToFileURL(filepath).href,
    filename: filepath,
    dirname: dirname(filepath),
    resolve: reach.resolve,
  };
  const given = {
    exports: module.exports,
    require: reach.require,
    module,
    __filename: filepath,
    __dirname: meta.dirname,
    __meta: meta,
    __import: reach.import,
    __use: (value: unknown) => use(value),
    __member: ([name]: string[], value: unknown) => use(value, name),
    ...more,
  };
  // A CommonJS file may declare any of these names itself, so they go in a scope around it.
  const outer = compileFunction(`return function () {${code}\n}`, Object.keys(given), {
    filename: filepath,
  });
  return (Reflect.apply(outer, undefined, Object.values(given)) as () => unknown).call(
    module.exports,
  );
}

/** A CommonJS file that we run. */
export class ScriptUnit extends ValueUnit {
  readonly #module = { exports: {} as unknown, id: this.id, filename: this.id };

  constructor(
    filepath: string,
    readonly compiled: Compiled,
    readonly reach: Reach,
  ) {
    super(filepath);
  }

  get isEs(): boolean {
    return this.compiled.kind === 'lowered' && Boolean(getOwn(this.exported, '__esModule'));
  }

  get exported(): unknown {
    return this.#module.exports;
  }

  run(): undefined {
    Object.assign(this.#module, {
      require: this.reach.require,
      paths: this.reach.require.resolve.paths('any'),
    });
    start(this.id, this.compiled.code, this.reach, this.#module);
  }
}

/** An ES module that we run. Its dependencies are in the order of its imports. */
export class ModuleUnit extends Unit {
  readonly #untouched = {};
  readonly #module = { exports: this.#untouched as unknown };
  readonly #getters = new Map<string, () => unknown>();
  readonly #body: Generator | AsyncGenerator;
  /** An async generator reaches its first stop a moment after it is started. */
  readonly ready: unknown;

  constructor(
    filepath: string,
    readonly compiled: Compiled,
    reach: Reach,
  ) {
    super(filepath);
    const { code, imports, exports, waits } = compiled;
    this.waits = waits;
    const scope = Object.create(null) as object;
    imports.forEach(({ locals }, index) => {
      for (const [local, name] of locals)
        Object.defineProperty(scope, local, { get: () => this.#from(index, name) });
    });
    const __export = (getters: (() => unknown)[]) =>
      exports.forEach(([name], index) => this.#getters.set(name, getters[index] as () => unknown));
    this.#body = (
      start(filepath, code, reach, this.#module, { __scope: scope, __export }) as () => Generator
    )();
    this.ready = this.#body.next();
  }

  /** TypeScript that has no `export` may have set `module.exports`, or used `export =`. */
  get #isCommonJs(): boolean {
    return this.#module.exports !== this.#untouched || Object.keys(this.#untouched).length > 0;
  }

  get exported(): unknown {
    return this.#isCommonJs && !this.#getters.has('default')
      ? this.#module.exports
      : this.namespace;
  }

  run(): Promise<unknown> | undefined {
    const exportedLocals = new Set(this.compiled.exports.map(([, local]) => local));
    this.compiled.imports.forEach(({ specifier, locals, line }, index) => {
      for (const [local, name] of locals) {
        // A name that is only passed on may be a type.
        if (name === null || exportedLocals.has(local) || !this.dependencies[index]?.lacks(name))
          continue;
        const error = new SyntaxError(`"${specifier}" has no export named "${name}".`);
        error.stack = `${String(error)}\n    at ${this.id}:${line}:1`;
        throw error;
      }
    });
    const step = this.#body.next();
    return this.waits ? (step as Promise<unknown>) : undefined;
  }

  names(seen = new Set<Unit>()): string[] {
    if (seen.has(this)) return [];
    seen.add(this);
    const others = this.compiled.imports.flatMap(({ passesOn, exportsAll }, index) => {
      const all = exportsAll ? (this.dependencies[index]?.names(seen) ?? []) : [];
      return [...passesOn.map(([name]) => name), ...all.filter((name) => name !== 'default')];
    });
    const commonJs = this.#isCommonJs
      ? ['default', ...Object.keys(Object(this.#module.exports) as object)]
      : [];
    return [...new Set([...this.#getters.keys(), ...others, ...commonJs])];
  }

  read(name: string, seen = new Set<Unit>()): unknown {
    const getter = this.#getters.get(name);
    if (getter) return getter();
    seen.add(this);
    const { imports } = this.compiled;
    for (const [index, { passesOn }] of imports.entries()) {
      const passed = passesOn.find(([exported]) => exported === name);
      if (passed) return this.#from(index, passed[1]);
    }
    const giver = this.dependencies.find(
      (unit, index) =>
        imports[index]?.exportsAll &&
        name !== 'default' &&
        unit.names(new Set(seen)).includes(name),
    );
    if (giver) return giver.read(name, seen);
    return name === 'default' ? this.#module.exports : getOwn(this.#module.exports, name);
  }

  lacks(name: string): boolean {
    return !this.#getters.has(name) && !this.#isCommonJs && !this.names().includes(name);
  }

  #from(index: number, name: string | null): unknown {
    const unit = this.dependencies[index] as Unit;
    return name === null ? unit.namespace : unit.read(name);
  }
}
