// One file of a module graph: what it exports, and how to run it.
import { getOwn, type PlainObject } from '../../core/values';
import { transpiled, unwrap } from './helpers';

/** Reads an export as it is at this moment. */
export type Binding = () => unknown;

export abstract class Unit {
  dependencies: Unit[] = [];
  waits = false;
  #namespace: PlainObject | undefined;

  /** `id` is a file, a built-in module, or else a specifier that only a hook may understand. */
  constructor(readonly id: string) {}

  /** Runs it, once its dependencies have run. It returns a promise if it has to be waited for. */
  abstract run(mayWait: boolean): Promise<unknown> | undefined;
  abstract names(seen?: Set<Unit>): string[];
  /** Gives nothing for a name that it is sure not to export. `asked` guards against cycles. */
  abstract binding(name: string, asked?: [Unit, string][]): Binding | undefined;
  /** What `require` gives for it, or for an ES module, its namespace. */
  abstract get exported(): unknown;

  get namespace(): PlainObject {
    if (this.#namespace) return this.#namespace;
    const namespace = Object.create(null, {
      [Symbol.toStringTag]: { value: 'Module' },
    }) as PlainObject;
    for (const name of this.names().sort()) {
      const get = this.binding(name);
      if (get) Object.defineProperty(namespace, name, { get, enumerable: true });
    }
    return (this.#namespace = namespace);
  }
}

/** A module whose exports are one value: a CommonJS or JSON file, or anything that Node ran. */
export abstract class ValueUnit extends Unit {
  /** Whether that value holds the exports of an ES module. */
  get isEs(): boolean {
    return getOwn(this.exported, Symbol.toStringTag) === 'Module';
  }

  names(): string[] {
    const keys = Object.keys(Object(this.exported) as object);
    return this.isEs
      ? keys.filter((key) => key !== '__esModule')
      : [...new Set(['default', ...keys])];
  }

  binding(name: string): Binding | undefined {
    const exports = this.exported as PlainObject | undefined;
    if (this.isEs) return name in (exports as object) ? () => exports?.[name] : undefined;
    if (getOwn(exports, '__esModule') && getOwn(exports, 'default') != null)
      transpiled.add(exports as object);
    if (name === 'default') return () => this.exported;
    return () => (unwrap(this.exported, name) as PlainObject | undefined)?.[name];
  }
}
