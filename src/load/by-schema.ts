// What the tool's schema has to say about merging: its defaults, and where it takes a boolean for a list.
import { copy } from '../core/copy';
import { topLayer, type Marker } from '../core/layer';
import { getAt, nest, type Path } from '../core/paths';
import { getOwn, isArray, isContainer, isPlainObject, type PlainObject } from '../core/values';
import { LayerRecord } from '../explain/history';
import type { Override } from '../lifecycle/options';
import defer * as pathKeys from '../lifecycle/paths';
import type { Run } from '../lifecycle/run';
import type { Settings } from '../lifecycle/settings';
import type { Draft } from '../lifecycle/stages';
import { keepsItems } from '../processors/replay';
import { processorsAlong, ruleFor } from '../processors/rules';
import { PROCESSORS } from '../processors/table';
import { knownAt } from '../schema/known';
import { describe, type StandardSchema } from '../schema/standard-schema';

function defaultIn(schema: StandardSchema, path: Path): unknown {
  let node = describe(schema);
  let found: unknown;
  for (const key of path) {
    node = node?.at(key);
    found = node?.keyword('default') ?? getOwn(found, key);
  }
  return found;
}

/** A marker acts on the schema's default at `path` as on any other, so that joins the lowest layer. */
export function adoptDefault(
  settings: Settings,
  schema: { of: StandardSchema; cwd: string },
  records: LayerRecord[],
  path: Path,
): void {
  const old = records[0]?.layer.source === 'defaults' ? records[0] : undefined;
  if (settings.specialKeys.includes(String(path[0])) || getAt(old?.written, path) !== undefined)
    return;
  const found = defaultIn(schema.of, path);
  if (!isContainer(found)) return;

  const layer = old?.layer ?? topLayer('defaults', schema.cwd);
  const added = nest(path, copy(found));
  if (settings.hasPaths) new pathKeys.LayerPaths(settings, layer, true).apply(added);
  const value = PROCESSORS.overlay(added, copy(old?.written)) as PlainObject;
  records.splice(0, old ? 1 : 0, new LayerRecord({ layer }, () => value));
  records.forEach((record, index) => (record.index = index));
}

/** The schema's `output`, with absolute paths in what it has filled in. */
export function withAbsoluteDefaults(
  settings: Settings,
  cwd: string,
  input: unknown,
  output: unknown,
): unknown {
  const paths = new pathKeys.LayerPaths(settings, topLayer('defaults', cwd), true);
  function visit(given: unknown, made: unknown, rule: Override): unknown {
    if (given === undefined) return paths.apply(copy(made), rule);
    const { items, overrides } = rule;
    if (isArray(made) && items)
      return made.map((item, index) => visit(getOwn(given, index), item, items));
    if (!isPlainObject(made) || !overrides) return made;
    const entries = Object.keys(made).flatMap((key) => {
      const own = ruleFor(overrides, key);
      return (own.path ?? own.items ?? own.overrides)
        ? [[key, visit(getOwn(given, key), made[key], own)] as const]
        : [];
    });
    const whole = { ...made, ...Object.fromEntries(entries) };
    return Object.isFrozen(made) ? Object.freeze(whole) : whole;
  }
  return visit(input, output, { overrides: settings.overrides });
}

/** A boolean takes the place of an inherited list, and is not added to it, where the schema allows one. */
export function listsGivingWay({ result, settings }: Run, { layer, value }: Draft): Marker[] {
  const markers: Marker[] = [];
  const seen = new Set<unknown>();
  function visit(inherited: unknown, own: unknown, path: Path): void {
    if (isPlainObject(inherited) && isPlainObject(own) && !seen.has(own)) {
      seen.add(own);
      for (const key of Object.keys(own)) visit(getOwn(inherited, key), own[key], [...path, key]);
    }
    if (typeof own !== 'boolean' || !isArray(inherited) || !settings.declared) return;
    const combine = processorsAlong(settings, layer, path).findLast(Boolean);
    const appends = typeof combine === 'function' && keepsItems(combine, []);
    if (appends && knownAt(settings.declared, path).types().includes('boolean'))
      markers.push({ action: 'replace', path });
  }
  visit(result, value, []);
  return markers;
}
