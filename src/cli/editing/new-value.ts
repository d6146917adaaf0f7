// The value that `set` is given: its type, and whether the tool would take it.
import { partsOf, rewrite } from '../../core/errors';
import { formatPath, getAt, INDEX, nest, startsWith } from '../../core/paths';
import { isArray, type PlainObject } from '../../core/values';
import { withChange } from '../../edit/change';
import { from, type Issue, loadConfig, type Path } from '../../index';
import type { Load } from '../../load/plan';
import { knownAt, knownFromAll, knownFromValue, UNKNOWN } from '../../schema/known';
import { redact } from '../../secrets/redact';
import { convertText } from '../../sources/convert';
import type { Options, Tool } from '../../tools/tool';

/** What is known of the keys, from the schema, the defaults and `config`, as a flag would find it. */
export function knownKeys(load: Load, config: unknown) {
  return load.journal.known(knownFromAll([load.declared ?? UNKNOWN, knownFromValue(config)]));
}

export function jsonOrText(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return text;
  }
}

export function maskedValue(value: unknown, path: Path, { journal: { mask } }: Load): unknown {
  mask?.learn(nest(path, value));
  return mask ? mask.value(value, path) : value;
}

export function valueOf(
  text: string,
  path: Path,
  config: unknown,
  load: Load,
  tool: Tool,
): unknown {
  const known = knownAt(knownKeys(load, config), path);
  if (!tool.hasOurConventions) {
    // A known tool has no schema to tell its types. A rule may be a lone word where it was a list.
    const value = jsonOrText(text);
    if (value !== text || path[0] === 'rules' || !known.types().includes('array')) return value;
  }
  const isMarker = load.settings.markers && /^\s*\{\s*"\$(?:replace|remove|add)"/.test(text);
  try {
    return convertText(text, isMarker ? knownFromValue({}) : known, path, () => ({}));
  } catch (error) {
    throw load.journal.mask ? redact(error, load.journal.mask) : error;
  }
}

const NAME = 'the command line';

/** Throws if the tool would refuse `value` at `path`. Whatever else is wrong with the config is passed over. */
export async function checkValue(
  path: Path,
  value: unknown,
  config: unknown,
  load: Load,
): Promise<void> {
  // An item is tried in its list.
  const depth = path.findIndex(
    (key, end) => INDEX.test(String(key)) && isArray(getAt(config, path.slice(0, end))),
  );
  const at = depth === -1 ? path : path.slice(0, depth);
  const whole =
    depth === -1
      ? value
      : getAt(withChange(nest(at, getAt(config, at)) as PlainObject, path, value), at);
  const replaces =
    load.settings.markers && isArray(whole) && !load.settings.specialKeys.includes(formatPath(at));
  const layer = from.values(nest(at, replaces ? { $replace: whole } : whole) as object, {
    name: NAME,
  });
  // Where the config does not load at all, the value is tried alone.
  const below = config === undefined ? [] : load.sources;
  const options: Options = {
    ...load.options,
    sources: [...below, layer],
    required: undefined,
    trace: false,
  };

  const error: unknown = await loadConfig(options).then(
    () => undefined,
    (thrown: unknown) => thrown,
  );
  const parts = partsOf(error);
  const isUnknown = (it: Path) =>
    knownAt(load.declared ?? UNKNOWN, it)
      .types()
      .join() !== 'object' && it.length > 0;
  const isAtKey = ({ path: it, origin }: Issue) =>
    startsWith(it, path)
      ? it.length === path.length || origin?.name === NAME
      : startsWith(path, it) && isUnknown(it) && origin?.name === NAME;
  if (error === undefined || parts?.issues?.some(isAtKey) === false) return;
  if (!parts?.issues) {
    // Text of another layer that fits no type has an error of its own, which hides the issues.
    const isOthers = below.length > 0 && parts?.path && !startsWith(parts.path, at);
    if (isOthers) return await checkValue(path, value, undefined, load);
    throw error as Error;
  }
  const entries = parts.issues.flatMap((issue, index) =>
    isAtKey(issue)
      ? `  - ${formatPath(issue.path)}: ${issue.message}${parts.remedies?.[index] ?? ''}`
      : [],
  );
  const reason = [`Nothing was written, as ${load.options.name} would refuse it:`, ...entries].join(
    '\n',
  );
  rewrite(error as Error, { ...parts, reason, issues: parts.issues.filter(isAtKey) });
  throw error as Error;
}
