import type { KnownKey, ValueType } from '../core/known-key';
import { getAt } from '../core/paths';
import { getOwn, isArray, isObject, toArray, type PlainObject } from '../core/values';

type ValueOf = (key: string) => unknown;

/** What a `$ref` points to. A library may leave a slash in a name as it is. */
function follow(root: unknown, ref: string): unknown {
  const decode = (key: string) =>
    key.replace(
      /(?:%[\da-f]{2})+/gi,
      (bytes) => new URLSearchParams(`k=${bytes}`).get('k') ?? bytes,
    );
  const keys = ref
    .split('/')
    .slice(1)
    .map((key) => decode(key).replaceAll('~1', '/').replaceAll('~0', '~'));
  const [group = '', ...name] = keys;
  return getAt(root, keys) ?? getAt(root, [group, name.join('/')]);
}

function typeOf(value: unknown): string {
  if (value === null) return 'null';
  return isArray(value) ? 'array' : typeof value;
}

function matchesPattern(pattern: string, key: string): boolean {
  try {
    return new RegExp(pattern, 'u').test(key);
  } catch {
    return false;
  }
}

/** One place in a JSON Schema, as all the alternatives that may describe it. */
export class SchemaNode implements KnownKey {
  readonly hasSchema = true;
  /** With references followed and unions spread out. */
  readonly forms: PlainObject[] = [];

  /** With `valueOf`, it leaves out the branches of a union that an object with those values is not. */
  constructor(
    readonly root: unknown,
    readonly nodes: readonly unknown[] = [root],
    valueOf?: ValueOf,
  ) {
    const add = (node: unknown): void => {
      if (!isObject(node) || this.forms.includes(node)) return;
      this.forms.push(node);
      if (typeof node.$ref === 'string') add(follow(root, node.$ref));
      toArray(node.allOf ?? []).forEach(add);
      for (const branches of [node.anyOf, node.oneOf, [node.then, node.else]]) {
        const all = toArray(branches ?? []);
        const possible = valueOf
          ? all.filter((branch) => new SchemaNode(root, [branch]).#admits(valueOf))
          : all;
        (possible.length > 0 ? possible : all).forEach(add);
      }
    };
    nodes.forEach(add);
  }

  /** The values of `enum` and `const`. */
  static choicesOf(form: PlainObject): unknown[] | undefined {
    if ('const' in form) return [form.const];
    return isArray(form.enum) ? form.enum : undefined;
  }

  /** Whether each key that may have only some values has one of them, as it is or as text. */
  #admits(valueOf: ValueOf): boolean {
    return this.keys().every((key) => {
      const value = valueOf(key);
      const forms = value === undefined ? [] : this.at(key).#typedForms();
      const allows = (form: PlainObject) =>
        SchemaNode.choicesOf(form)?.some((it) => it === value || JSON.stringify(it) === value) ??
        true;
      return forms.length === 0 || forms.some(allows);
    });
  }

  #typedForms(): PlainObject[] {
    return this.forms.filter((form) => form.type !== undefined || SchemaNode.choicesOf(form));
  }

  /** A member of a union that JSON Schema cannot express may well accept the text itself. */
  #hasOpenMember(): boolean {
    return this.forms.some((form) => Object.keys(form).length === 0);
  }

  types(): ValueType[] {
    const names = this.forms.flatMap(
      (form) => SchemaNode.choicesOf(form)?.map(typeOf) ?? toArray(form.type ?? []),
    );
    const types = [...new Set(names.map((name) => (name === 'integer' ? 'number' : name)))];
    return (
      this.#hasOpenMember() && types.length > 0 ? [...types, 'string'] : types
    ) as ValueType[];
  }

  texts(): string[] | undefined {
    const isOpen = (form: PlainObject) =>
      !SchemaNode.choicesOf(form) && toArray(form.type).includes('string');
    if (this.#hasOpenMember() || this.forms.some(isOpen)) return undefined;
    return this.forms
      .flatMap((form) => SchemaNode.choicesOf(form) ?? [])
      .filter((it) => typeof it === 'string');
  }

  keys(): string[] {
    return [...new Set(this.forms.flatMap((form) => Object.keys(form.properties ?? {})))];
  }

  /** A keyword such as `description`, from the first form that has it. */
  keyword(name: string): unknown {
    return this.forms.find((form) => name in form)?.[name];
  }

  /** In a union, every branch has to say so. */
  isDeprecated(): boolean {
    const typed = this.#typedForms();
    return (
      this.forms.some((form) => form.deprecated === true && !typed.includes(form)) ||
      (typed.some((form) => form.deprecated === true) &&
        typed.every((form) => form.deprecated === true || form.type === 'null'))
    );
  }

  narrow(valueOf: ValueOf): SchemaNode {
    return this.forms.length > 1 ? new SchemaNode(this.root, this.nodes, valueOf) : this;
  }

  at(key: string | number): SchemaNode {
    const inner = this.forms.flatMap((form) => {
      if (typeof key === 'number' && isArray(form.items))
        return [form.items[key] ?? form.additionalItems];
      if (typeof key === 'number') return [getOwn(form.prefixItems, key) ?? form.items];
      const patterns = Object.entries((form.patternProperties ?? {}) as PlainObject).filter(
        ([it]) => matchesPattern(it, key),
      );
      const named = [getOwn(form.properties, key), ...patterns.map(([, schema]) => schema)].filter(
        (it) => it !== undefined,
      );
      return named.length > 0 ? named : [form.additionalProperties];
    });
    return new SchemaNode(this.root, inner);
  }
}
