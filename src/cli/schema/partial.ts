// Turns the JSON Schema of a final value into that of what one file may say: a part of it, or a marker.
import {
  getOwn,
  isArray,
  isPlainObject,
  type PlainObject,
  toArray,
  withoutUndefined,
} from '../../core/values';
import type { Path } from '../../index';
import type { Override } from '../../lifecycle/options';
import type { Load } from '../../load/plan';
import { SchemaNode } from '../../schema/json-schema';

/** Rules about a whole value, which other layers may help to meet. */
const ABOUT_THE_WHOLE =
  /^(?:required|min(?:Items|Properties|Contains)|contains|dependent\w+|if|then|else|not|\$id|\$schema)$/;
const NOTES = ['title', 'description', 'default', 'deprecated', 'examples'];

export const pointerTo = (at: Path) =>
  [
    '#',
    ...at.map((key) =>
      encodeURIComponent(String(key).replaceAll('~', '~0').replaceAll('/', '~1')).replaceAll(
        '%24',
        '$',
      ),
    ),
  ].join('/');

export const mapValues = (object: unknown, change: (value: unknown, key: string) => unknown) =>
  Object.fromEntries(
    Object.entries(object as PlainObject).map(([key, it]) => [key, change(it, key)]),
  );

/** A place in the new schema, the key in the config that it describes, and the tool's settings for that. */
interface Place {
  at: Path;
  path?: Path;
  settings?: Override;
}

export const LIST = { type: 'array' };
export const listOf = (items: unknown) => ({ type: 'array', items });
export const anyOf = (...forms: unknown[]) => ({ anyOf: forms.filter(Boolean) });

export class PartialSchema {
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
}
