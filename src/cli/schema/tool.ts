// All that a tool says of its keys, in its schema and its defaults, as one JSON Schema.
import { copy } from '../../core/copy';
import { getOwn, isArray, isPlainObject, type PlainObject, setOwn } from '../../core/values';
import type { Load } from '../../load/plan';
import { SchemaNode } from '../../schema/json-schema';
import { knownFromValue } from '../../schema/known';
import { describe } from '../../schema/standard-schema';
import { note } from '../showing/terminal';

function schemaOfValue(value: unknown): PlainObject {
  const known = knownFromValue(value);
  const [type] = known.types();
  const [item] = type === 'array' ? known.at(0).types() : [];
  return { ...(type && { type }), ...(item && { items: { type: item } }) };
}

/** Puts each default into `node`, which is a part of `root`, and adds the keys that only they have. */
function addDefaults(
  root: PlainObject,
  node: PlainObject,
  defaults: PlainObject,
  above: unknown[],
): void {
  const described = new SchemaNode(root, [node]);
  for (const [key, value] of Object.entries(defaults)) {
    if (value === undefined || above.includes(value)) continue;
    const properties = (node.properties ??= {}) as PlainObject;
    const { nodes, forms } = described.at(key);
    // The place may be shared with other keys, through a `$ref`, so it is described anew.
    const others = nodes.filter(isPlainObject);
    const inner =
      getOwn(properties, key) ??
      (forms.length === 0
        ? schemaOfValue(value)
        : others.length === 1
          ? others[0]
          : { anyOf: others });
    const own: PlainObject = copy({ ...(inner as PlainObject) });
    setOwn(properties, key, own);
    if (isPlainObject(value) && Object.keys(value).length > 0) {
      delete own.default;
      addDefaults(root, own, value, [...above, value]);
    } else own.default = value;
  }
}

/** `undefined` for a tool that says nothing of its keys. Paths among the defaults are as the tool wrote them. */
export function toolSchema(load: Load): PlainObject | undefined {
  const { schema, defaults } = load.options;
  const described = schema && describe(schema);
  if (schema && !described)
    note(
      `The schema of ${load.options.name} does not list its keys, so only its defaults are known.`,
    );
  if (!described && !defaults) return undefined;
  const root = copy({ ...((described?.root ?? { type: 'object' }) as PlainObject) });
  const own = Object.entries(defaults ?? {}).filter(
    ([key, value]) => !load.settings.specialKeys.includes(key) || !isArray(value),
  );
  addDefaults(root, root, Object.fromEntries(own), [defaults]);
  return root;
}
