// The JSON Schema of a tool's config files: its own keys, and those that presetry adds.
import { getOwn, isPlainObject, type PlainObject, withoutUndefined } from '../../core/values';
import type { Load } from '../../load/plan';
import { SchemaNode } from '../../schema/json-schema';
import { withParts } from '../../sources/read-source';
import { anyOf, LIST, listOf, mapValues, PartialSchema, pointerTo } from './partial';
import { toolSchema } from './tool';

const TEXT = { type: 'string' };

/** The keys that the engine acts on itself. */
function ownKeys({ settings, sources }: Load): PlainObject {
  const { presets, plugins, sections, envName } = settings;
  const keys: PlainObject = { $schema: TEXT };
  for (const kind of [presets, plugins]) {
    if (!kind) continue;
    const id = kind.inline ? anyOf(TEXT, { type: 'object' }) : TEXT;
    const entry = anyOf(id, { ...LIST, minItems: 1, maxItems: 3 }, { enum: [false, null] });
    const entries = anyOf(id, listOf(entry), { enum: [false, null] });
    const forList = kind === plugins && {
      $remove: listOf(TEXT),
      $add: listOf(entry),
      ...(kind.callLast && { $order: listOf(TEXT) }),
    };
    const marker = settings.markers && {
      type: 'object',
      properties: { $replace: entries, ...forList },
      additionalProperties: false,
    };
    keys[kind.key] = {
      description: `The ${kind.noun}s to use: each a name, or [name, options].`,
      ...anyOf(...entries.anyOf, marker),
    };
  }
  const orEmpty = (schema: unknown) => anyOf(schema, { type: 'null' });
  if (envName !== undefined)
    keys.$env = {
      description: 'Settings for some environments, by their name.',
      ...orEmpty({
        type: 'object',
        additionalProperties: orEmpty({ $ref: '#', type: 'object' }),
      }),
    };
  if (sections)
    keys[sections.key] = {
      description: 'Settings for some files.',
      ...orEmpty(listOf({ $ref: '#/$defs/presetrySection' })),
    };
  if (settings.markers) keys.$replace = { $ref: '#', type: 'object' };
  if (sources.flatMap(withParts).some(({ options }) => getOwn(options?.given, 'cascade')))
    keys.root = {
      type: 'boolean',
      description: 'Whether to leave out the configs in the folders above.',
    };
  return keys;
}

/** The keys of the top level, with those of each branch of a union or an intersection side by side. */
function topOf(source: PlainObject): PlainObject {
  const root = new SchemaNode(source);
  const objects = root.forms.filter((form) => form.type === 'object');
  const oneOrAny = (nodes: unknown[]) => (nodes.length > 1 ? anyOf(...nodes) : nodes[0]);
  const named = (key: string) =>
    getOwn(source.properties, key) && !source.anyOf && !source.oneOf
      ? getOwn(source.properties, key)
      : oneOrAny(root.at(key).nodes.filter(Boolean));
  const extra = objects.map((form) => form.additionalProperties ?? true).filter(Boolean);
  return withoutUndefined({
    type: 'object',
    description: root.keyword('description'),
    properties: Object.fromEntries(root.keys().map((key) => [key, named(key)])),
    patternProperties: root.keyword('patternProperties'),
    additionalProperties:
      objects.length === 0 || extra.includes(true) ? undefined : (oneOrAny(extra) ?? false),
    $defs: source.$defs,
    definitions: source.definitions,
  });
}

/** Gives each old key the schema of the new one. */
function addOldKeys(top: PlainObject, source: PlainObject, { renames = [] }: Load): void {
  for (const { from, to } of renames.toReversed()) {
    const now = to.reduce((node, key) => node.at(key), new SchemaNode(source, [top]));
    let holder = top;
    for (const [depth, key] of from.entries()) {
      const properties = { ...(holder.properties as PlainObject) };
      holder.properties = properties;
      const known = getOwn(properties, key) as PlainObject | undefined;
      const old = {
        ...(now.nodes.find(isPlainObject) as object),
        default: undefined,
        deprecated: true,
        description: `Renamed to "${to.join('.')}".`,
      };
      if (depth < from.length - 1)
        holder = properties[key] = {
          ...(known ?? {
            type: 'object',
            additionalProperties: top.additionalProperties === false ? false : undefined,
          }),
        };
      else properties[key] = known ? anyOf(known, old) : old;
    }
  }
}

export function fileSchema(load: Load): PlainObject {
  const { settings, options } = load;
  const source = toolSchema(load) ?? { type: 'object' };
  const { presets, sections } = settings;
  const top = topOf(source);
  addOldKeys(top, source, load);
  const config = new PartialSchema(load, source).part(top, {
    at: [],
    path: [],
    settings: { overrides: settings.overrides },
  }) as PlainObject;
  const properties = { ...(config.properties as object), ...ownKeys(load) };
  const patterns = sections?.match ? {} : anyOf(TEXT, listOf(TEXT));
  const section = sections && {
    ...config,
    $defs: undefined,
    definitions: undefined,
    ...(config.patternProperties !== undefined && {
      patternProperties: mapValues(config.patternProperties, (_, key) => ({
        $ref: pointerTo(['patternProperties', key]),
      })),
    }),
    properties: {
      ...mapValues(properties, (_, key) => ({ $ref: pointerTo(['properties', key]) })),
      [sections.files]: { description: 'The files that this section is for.', ...patterns },
      [sections.ignores]: { description: 'The files that it leaves out.', ...patterns },
      ...(sections.label !== undefined && { [sections.label]: TEXT }),
    },
  };
  // A file may also be a list of sections, or the name of one preset.
  const types = ['object', ...(sections ? ['array'] : []), ...(presets ? ['string'] : [])];
  return {
    $schema: 'https://json-schema.org/draft/2020-12/schema',
    title: `The config of ${options.name}`,
    ...config,
    type: types.length > 1 ? types : 'object',
    properties,
    ...(section && {
      items: { $ref: '#/$defs/presetrySection' },
      $defs: { ...(config.$defs as object), presetrySection: anyOf(section, { const: false }) },
    }),
  };
}
