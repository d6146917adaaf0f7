import { getAt } from '../core/paths';
import { getOwn, isArray, isObject, toArray, type PlainObject } from '../core/values';
import type { ValueType } from './known';
import type { KnownKey } from './known';

/** One place in a JSON Schema, as all the alternatives that may describe it. */
export class SchemaNode implements KnownKey {
  /** With references followed and unions spread out. */
  readonly forms: PlainObject[] = [];

  constructor(
    readonly root: unknown,
    nodes: readonly unknown[] = [root],
  ) {
    const add = (node: unknown): void => {
      if (!isObject(node) || this.forms.includes(node)) return;
      this.forms.push(node);
      if (typeof node.$ref === 'string') add(getAt(root, node.$ref.split('/').slice(1)));
      for (const key of ['anyOf', 'oneOf', 'allOf']) toArray(node[key] ?? []).forEach(add);
    };
    nodes.forEach(add);
  }

  /** The values of `enum` and `const`. */
  static choicesOf(form: PlainObject): unknown[] | undefined {
    if ('const' in form) return [form.const];
    return isArray(form.enum) ? form.enum : undefined;
  }

  types(): ValueType[] {
    const names = this.forms.flatMap((form) => {
      const ofChoices = SchemaNode.choicesOf(form)?.map((v) => (v === null ? 'null' : typeof v));
      return toArray(form.type ?? ofChoices ?? []);
    });
    const types = [...new Set(names.map((name) => (name === 'integer' ? 'number' : name)))];
    // A member of a union that JSON Schema cannot express may well accept the text itself.
    const hasOpenMember = this.forms.some((form) => Object.keys(form).length === 0);
    return (hasOpenMember && types.length > 0 ? [...types, 'string'] : types) as ValueType[];
  }

  keys(): string[] {
    return [...new Set(this.forms.flatMap((form) => Object.keys(form.properties ?? {})))];
  }

  at(key: string | number): SchemaNode {
    const inner = this.forms.map((form) =>
      typeof key === 'number'
        ? (getOwn(form.prefixItems, key) ?? form.items)
        : (getOwn(form.properties, key) ?? form.additionalProperties),
    );
    return new SchemaNode(this.root, inner);
  }
}
