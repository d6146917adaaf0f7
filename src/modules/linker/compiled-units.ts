// The files that we run ourselves.
import { isBuiltin } from 'node:module';
import { dirname } from 'node:path';
import { pathToFileURL } from 'node:url';
import { compileFunction } from 'node:vm';
import { getOwn, type PlainObject } from '../../core/values';
import type { Compiled } from '../compile/compiled';
import { classOf, decorate, unwrap } from './helpers';
import { Unit, ValueUnit, type Binding } from './unit';

/** A compiled file, and how its code reaches other files. */
export interface Program {
  filepath: string;
  suffix: string;
  compiled: Compiled;
  /** Whether it gets TypeScript's extras. */
  isLoose: boolean;
  require: NodeJS.Require;
  import: (specifier: unknown) => Promise<unknown>;
  resolve: (specifier: string) => string;
}

/** TypeScript may use what CommonJS has beside what an ES module has. */
function start(program: Program, module: { exports: unknown }, more?: object): unknown {
  const { filepath, suffix, compiled, require, resolve } = program;
  const folder = dirname(filepath);
  const url = pathToFileURL(filepath).href + suffix;
  const commonJs = {
    exports: module.exports,
    require,
    module,
    __filename: filepath,
    __dirname: folder,
  };
  const given = {
    ...((program.isLoose || compiled.kind === 'script') && commonJs),
    __meta: { __proto__: null, dirname: folder, filename: filepath, resolve, url },
    __import: program.import,
    __unwrap: unwrap,
    __decorate: decorate,
    __classOf: classOf,
    ...more,
  };
  // A CommonJS file may declare any of these names itself, so they go in a scope around it.
  const outer = compileFunction(`return function () {${compiled.code}\n}`, Object.keys(given), {
    filename: filepath,
  });
  const body = Reflect.apply(outer, undefined, Object.values(given)) as () => unknown;
  return body.call(module.exports);
}

/** An error about the import on `line` of a file, with a stack that leads there. */
export function atImport<E extends Error>(error: E, filepath: string, line: number): E {
  return Object.assign(error, { stack: `${String(error)}\n    at ${filepath}:${line}:1` });
}

function exportOf(builtIn: PlainObject, name: string | null): unknown {
  if (name === null) return { ...builtIn, default: builtIn };
  return name === 'default' ? builtIn : builtIn[name];
}

export class ScriptUnit extends ValueUnit {
  readonly #module = { exports: {} as unknown, id: this.id, filename: this.id, parent: {} };

  constructor(readonly program: Program) {
    super(program.filepath);
  }

  get exported(): unknown {
    return this.#module.exports;
  }

  run(): undefined {
    const { require } = this.program;
    start(
      this.program,
      Object.assign(this.#module, { require, paths: require.resolve.paths('any') }),
    );
  }
}

/** An ES module. Its dependencies are in the order of its imports. */
export class ModuleUnit extends Unit {
  readonly #untouched = {};
  readonly #module = { exports: this.#untouched as unknown };
  readonly #own = new Map<string, Binding>();
  readonly #imports: Record<string, Binding> = {};
  readonly #body: Generator | AsyncGenerator;
  /** An async generator reaches its first stop a moment after it is started. */
  readonly ready: unknown;

  constructor(readonly program: Program) {
    super(program.filepath);
    const { imports, exports, waits } = program.compiled;
    this.waits = waits;
    const __imports = this.#imports;
    imports.forEach(({ specifier, locals }, index) => {
      const builtIn = isBuiltin(specifier) && (process.getBuiltinModule(specifier) as PlainObject);
      for (const [local, name] of locals) {
        // In a cycle, one of its functions may be called before it has run.
        __imports[local] = builtIn
          ? () => exportOf(builtIn, name)
          : () => this.#needed(index, name)();
      }
    });
    const __export = (bindings: Binding[]) =>
      exports.forEach(([name], index) => this.#own.set(name, bindings[index] as Binding));
    const body = start(program, this.#module, { __imports, __export }) as () => Generator;
    this.#body = body();
    this.ready = this.#body.next();
  }

  /** TypeScript that has no `export` may have set `module.exports`, or used `export =`. */
  get #isCommonJs(): boolean {
    return this.#module.exports !== this.#untouched || Object.keys(this.#untouched).length > 0;
  }

  get exported(): unknown {
    return this.#isCommonJs && !this.#own.has('default') ? this.#module.exports : this.namespace;
  }

  run(): Promise<unknown> | undefined {
    const { compiled, isLoose } = this.program;
    compiled.imports.forEach(({ locals, passesOn }, index) => {
      for (const [local, name] of locals) this.#imports[local] = this.#needed(index, name);
      const given = () => this.dependencies[index]?.names() ?? [];
      // In TypeScript, a name that is only passed on may be a type.
      for (const [, name] of passesOn)
        if (!isLoose || (name !== null && given().includes(name))) this.#needed(index, name);
    });
    const step = this.#body.next();
    return this.waits ? (step as Promise<unknown>) : undefined;
  }

  names(seen = new Set<Unit>()): string[] {
    if (seen.has(this)) return [];
    seen.add(this);
    const others = this.program.compiled.imports.flatMap(({ passesOn, exportsAll }, index) => {
      const all = exportsAll ? (this.dependencies[index]?.names(seen) ?? []) : [];
      return [...passesOn.map(([name]) => name), ...all.filter((name) => name !== 'default')];
    });
    const commonJs = this.#isCommonJs
      ? ['default', ...Object.keys(Object(this.#module.exports) as object)]
      : [];
    return [...new Set([...this.#own.keys(), ...others, ...commonJs])];
  }

  binding(name: string, asked: [Unit, string][] = []): Binding | undefined {
    const own = this.#own.get(name);
    if (own || asked.some(([unit, other]) => unit === this && other === name)) return own;
    asked.push([this, name]);
    const { compiled } = this.program;
    for (const [index, { passesOn }] of compiled.imports.entries()) {
      const passed = passesOn.find(([exported]) => exported === name);
      if (passed) return this.#imported(index, passed[1], asked);
    }
    const [first, ...others] = this.dependencies.flatMap((unit, index) => {
      if (!compiled.imports[index]?.exportsAll || name === 'default') return [];
      return (
        ((unit instanceof ModuleUnit || unit.names().includes(name)) &&
          unit.binding(name, asked)) ||
        []
      );
    });
    // A name that two `export *` give for different things is given by neither.
    if (first) return others.every((other) => other() === first()) ? first : undefined;
    if (!this.#isCommonJs) return undefined;
    return () => (name === 'default' ? this.#module.exports : getOwn(this.#module.exports, name));
  }

  #imported(index: number, name: string | null, asked?: [Unit, string][]): Binding | undefined {
    const unit = this.dependencies[index] as Unit;
    return name === null ? () => unit.namespace : unit.binding(name, asked);
  }

  #needed(index: number, name: string | null): Binding {
    const binding = this.#imported(index, name);
    if (binding) return binding;
    const { specifier, line = 1 } = this.program.compiled.imports[index] ?? {};
    const problem = this.dependencies[index]?.names().includes(name ?? '')
      ? `gets "${name}" from more than one "export *", so it exports none of them`
      : `has no export named "${name}"`;
    throw atImport(new SyntaxError(`"${specifier}" ${problem}.`), this.id, line);
  }
}
