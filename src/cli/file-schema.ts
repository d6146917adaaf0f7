// Turns the JSON Schema of a tool's final config into that of one file, which gives only a part of it.
import type { Path } from '../core/paths';
import {
  getOwn,
  isArray,
  isPlainObject,
  toArray,
  withoutUndefined,
  type PlainObject,
} from '../core/values';
import type { Override } from '../lifecycle/options';
import type { Load } from '../load/plan';
import { SchemaNode } from '../schema/json-schema';
import { withParts } from '../sources/read-source';
import { toolSchema } from './tool-schema';

/** Rules about a whole value, which other layers may help to meet. */
const ABOUT_THE_WHOLE =
  /^(?:required|min(?:Items|Properties|Contains)|contains|dependent\w+|if|then|else|not|\$id|\$schema)$/;
const NOTES = ['title', 'description', 'default', 'deprecated', 'examples'];

const pointerTo = (at: Path) =>
  [
    '#',
    ...at.map((key) =>
      encodeURIComponent(String(key).replaceAll('~', '~0').replaceAll('/', '~1')).replaceAll(
        '%24',
        '$',
      ),
    ),
  ].join('/');

const mapValues = (object: unknown, change: (value: unknown, key: string) => unknown) =>
  Object.fromEntries(
    Object.entries(object as PlainObject).map(([key, it]) => [key, change(it, key)]),
  );

/** A place in the new schema, the key in the config that it describes, and the tool's settings for that. */
interface Place {
  at: Path;
  path?: Path;
  settings?: Override;
}

const LIST = { type: 'array' };
const TEXT = { type: 'string' };
const listOf = (items: unknown) => ({ type: 'array', items });
const anyOf = (...forms: unknown[]) => ({ anyOf: forms.filter(Boolean) });

class FileSchema {
  readonly hasMarkers: boolean;

  constructor(
    readonly load: Load,
    readonly source: PlainObject,
  ) {
    this.hasMarkers = load.settings.markers;
  }

  /** `node` without what only the final config has to meet. */
  part(node: unknown, place: Place): unknown {
    if (isArray(node))
      return node.map((it, index) => this.part(it, { ...place, at: [...place.at, index] }));
    if (!isPlainObject(node)) return node;
    const { at, path, settings } = place;
    const result: PlainObject = {};
    for (const [keyword, value] of Object.entries(node)) {
      // With nothing required, several branches may fit.
      const name = keyword === 'oneOf' ? 'anyOf' : keyword;
      const inside = (key: string, ...steps: Path): Place => ({
        at: [...at, name, ...steps],
        path: path && [...path, key],
        settings: (getOwn(settings?.overrides, key) ?? getOwn(settings?.overrides, '*')) as
          Override | undefined,
      });
      if (
        ABOUT_THE_WHOLE.test(name) ||
        (/^(?:default|examples)$/.test(name) && this.holdsSecret(value, path))
      )
        continue;
      if (name === 'properties')
        result[name] = mapValues(value, (it, key) => this.key(it, inside(key, key)));
      else if (name === 'patternProperties')
        result[name] = mapValues(value, (it, key) => this.key(it, inside('*', key)));
      else if (name === '$defs' || name === 'definitions')
        result[name] = mapValues(value, (it, key) => this.part(it, { at: [...at, name, key] }));
      else if (name === 'additionalProperties') result[name] = this.key(value, inside('*'));
      else if (name === 'items' || name === 'prefixItems')
        result[name] =
          settings?.items?.preprocessor && name === 'items'
            ? {}
            : this.part(value, { at: [...at, name], path, settings: settings?.items });
      else if (name === 'anyOf' || name === 'allOf')
        result[name] = this.part(value, { ...place, at: [...at, name] });
      else if (name === 'propertyNames' && this.hasMarkers)
        result[name] = anyOf(value, { const: '$remove' });
      else result[name] = value;
    }
    if (this.hasMarkers && (toArray(node.type).includes('object') || node.properties))
      result.properties = {
        ...(result.properties as object),
        $remove: { ...LIST, description: 'Inherited keys to take away.' },
      };
    return result;
  }

  /** A schema that is shared may describe any key, so none of its defaults is safe in a tool with secrets. */
  holdsSecret(value: unknown, path: Path | undefined): boolean {
    const { mask } = this.load.journal;
    return (
      mask !== undefined &&
      (!path || JSON.stringify(mask.value(value, path)) !== JSON.stringify(value))
    );
  }

  /** What may be written for one key: a part of its value, or a marker. */
  key(node: unknown, place: Place): unknown {
    if (!isPlainObject(node)) return node;
    const { at, settings } = place;
    const plain = this.part(node, { ...place, at: [...at, 'anyOf', 0] }) as PlainObject;
    const notes = withoutUndefined(Object.fromEntries(NOTES.map((name) => [name, plain[name]])));
    for (const name of NOTES) delete plain[name];
    // The tool's preprocessor may take anything.
    if (settings?.preprocessor || Object.keys(plain).length === 0) return notes;

    const self = { $ref: pointerTo(at) };
    const described = new SchemaNode(this.source, [node]);
    const isList = described.types().includes('array');
    const takesOneItem =
      isList && /^array/.test(String(settings?.processor ?? this.load.settings.processor));
    const marker = this.hasMarkers && {
      type: 'object',
      properties: { $replace: self, ...(isList && { $remove: LIST, $add: { ...self, ...LIST } }) },
      additionalProperties: false,
      minProperties: 1,
    };
    const item =
      takesOneItem &&
      this.part(described.at(Infinity).nodes.find(Boolean) ?? {}, {
        at: [...at, 'anyOf', marker ? 2 : 1],
      });
    return { ...notes, ...anyOf(plain, marker, item) };
  }

  /** The keys that the engine acts on itself. */
  ownKeys(): PlainObject {
    const { presets, plugins, sections, envName } = this.load.settings;
    const keys: PlainObject = { $schema: TEXT };
    for (const kind of [presets, plugins]) {
      if (!kind) continue;
      const id = kind.inline ? anyOf(TEXT, { type: 'object' }) : TEXT;
      const entry = anyOf(id, { ...LIST, minItems: 1, maxItems: 3 }, { enum: [false, null] });
      const entries = anyOf(id, listOf(entry), { enum: [false, null] });
      const forList = kind === plugins && { $remove: listOf(TEXT), $add: listOf(entry) };
      const marker = this.hasMarkers && {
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
    if (this.hasMarkers) keys.$replace = { $ref: '#', type: 'object' };
    if (
      this.load.sources.flatMap(withParts).some(({ options }) => getOwn(options?.given, 'cascade'))
    )
      keys.root = {
        type: 'boolean',
        description: 'Whether to leave out the configs in the folders above.',
      };
    return keys;
  }

  /** The keys of the top level, with those of each branch of a union or an intersection side by side. */
  top(): PlainObject {
    const { source } = this;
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
  addOldKeys(top: PlainObject): void {
    for (const { from, to } of this.load.renames?.toReversed() ?? []) {
      const now = to.reduce((node, key) => node.at(key), new SchemaNode(this.source, [top]));
      let holder = top;
      for (const [depth, key] of from.entries()) {
        const properties = (holder.properties = {
          ...(holder.properties as PlainObject),
        }) as PlainObject;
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

  build(): PlainObject {
    const { settings, options } = this.load;
    const { presets, sections } = settings;
    const top = this.top();
    this.addOldKeys(top);
    const config = this.part(top, {
      at: [],
      path: [],
      settings: { overrides: settings.overrides },
    }) as PlainObject;
    const properties = { ...(config.properties as object), ...this.ownKeys() };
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
}

export function fileSchema(load: Load): PlainObject {
  return new FileSchema(load, toolSchema(load) ?? { type: 'object' }).build();
}
