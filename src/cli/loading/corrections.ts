// The installed tool has the last word on each value. presetry's reading gives the lines.
import { isDeepStrictEqual } from 'node:util';
import { formatPath, getAt, parsePath, startsWith } from '../../core/paths';
import { getOwn, isPlainObject, type PlainObject, setOwn } from '../../core/values';
import { differences } from '../../explain/differences';
import type { Explanation, Origin, Path } from '../../index';
import type { Answer, Result, Tool } from '../../tools/tool';
import { winnerOf, withoutHooks } from '../showing/parts';
import { placeOf } from '../showing/show-origin';
import { toData } from '../showing/show-value';

export const spelt = (tool: Tool, path: Path, value: unknown) =>
  value === undefined ? value : tool.usualSpelling(path, value);

/** Whether two values are printed alike, in the tool's usual spelling. */
export function isSpeltAlike(tool: Tool, path: Path, one: unknown, other: unknown): boolean {
  const [a, b] = [one, other].map((it) => toData(spelt(tool, path, it)));
  return isDeepStrictEqual(a, b);
}

function isSame(tool: Tool, path: Path, ours: unknown, theirs: unknown): boolean {
  return tool.isSame(path, ours, theirs) || isSpeltAlike(tool, path, ours, theirs);
}

/** The paths at which the tool has another value than we do. */
function* disagreements(
  tool: Tool,
  ours: unknown,
  theirs: unknown,
  path: Path,
): Generator<Path, void, void> {
  const sides = [ours, theirs].filter((it) => it !== undefined);
  if (isSame(tool, path, ours, theirs)) return;
  if (!sides.every(isPlainObject)) return yield path;
  for (const key of Object.keys({ ...(ours as object), ...(theirs as object) }))
    yield* disagreements(tool, getOwn(ours, key), getOwn(theirs, key), [...path, key]);
}

export function correctionsFor(tool: Tool, config: unknown, { written }: Answer): Path[] {
  return Object.keys(written).flatMap((key) => [
    ...disagreements(tool, getOwn(config, key), written[key], [key]),
  ]);
}

function withValue(root: unknown, [key, ...rest]: Path, value: unknown): unknown {
  if (key === undefined) return value;
  const copy: PlainObject = { ...(root as object) };
  const inner = withValue(getOwn(root, key), rest, value);
  if (inner === undefined) delete copy[key];
  else setOwn(copy, key, inner);
  return copy;
}

export interface Corrected {
  name: string;
  tool: Tool;
  ours: Result;
  answer: Pick<Answer, 'written' | 'inForce' | 'causeOf'>;
  corrections: Path[];
  /** Our reading with every section applied, in which a line may be found that we took not to apply. */
  allSections?: Result;
}

/** The origins of a value that the tool has otherwise. It has a line if just one line gives such a value. */
function correctedOrigins(
  { name, tool, ours, allSections = ours }: Corrected,
  path: Path,
  value: unknown,
): Origin[] {
  const layersOf = (result: Result) => withoutHooks(result.explain(path).origins);
  const own = layersOf(ours);
  // A function gives the value when the tool calls it.
  if (typeof own.at(-1)?.value === 'function') return own;
  for (const origin of own) origin.overridden = true;
  if (value === undefined) return own;

  const items = (it: unknown) => [toData(it)].flat(2);
  const gives = (it: Origin) =>
    isSame(tool, path, it.value, value) || isDeepStrictEqual(items(it.value), items(value));
  const [giver, other] = layersOf(allSections).filter(gives);
  if (!giver || other)
    return [...own, { source: 'installed', name, chain: [], value, overridden: false }];
  const known = own.find((it) => placeOf(it) === placeOf(giver));
  if (!known) return [...own, { ...giver, overridden: false }];
  known.overridden = false;
  return own;
}

/** `ours`, with the tool's values. A key that is asked for by name gets its value in force. */
export function withCorrections(all: Corrected): Result {
  const { name, ours, answer, corrections } = all;
  const config = corrections.reduce(
    (so, path) => withValue(so, path, getAt(answer.written, path)),
    ours.config,
  );

  /** The origin of a value that is in force, though no layer wrote it. */
  function unwritten(path: Path, value: unknown): Origin {
    const cause = answer.causeOf?.(path);
    const origin = { chain: [], value, overridden: false };
    if (!cause) return { source: 'default', name, ...origin };
    if (!('key' in cause)) return { source: 'implied', ...cause, ...origin };
    const { filepath, line, column, usedAt, chain = [] } = winnerOf(explain(cause.key)) ?? {};
    const implier = formatPath(cause.key.slice(all.tool.prefix ? 1 : 0));
    return { source: 'implied', name: implier, filepath, line, column, usedAt, ...origin, chain };
  }

  function explain(given: Parameters<Result['explain']>[0]): Explanation {
    const known = [parsePath(given, config), parsePath(given, answer.inForce)].find(
      (it) => getAt(config, it) !== undefined || getAt(answer.inForce, it) !== undefined,
    );
    const own = ours.explain(known ?? given);
    const { path } = own;
    for (const origin of own.origins) delete origin.hook;
    const value = getAt(config, path);
    const isCorrected = corrections.some((it) => startsWith(path, it));
    const origins = isCorrected ? correctedOrigins(all, path, value) : own.origins;
    const inForce = getAt(answer.inForce, path);
    if (value != null || inForce == null) return { path, value, origins };
    const earlier = withoutHooks(origins).map((it) => Object.assign(it, { overridden: true }));
    return { path, value: inForce, origins: [...earlier, unwritten(path, inForce)] };
  }

  const diff: Result['diff'] = (before) =>
    corrections.length === 0
      ? ours.diff(before)
      : [...differences(before, config)].map((path) => ({
          path,
          before: getAt(before, path),
          after: getAt(config, path),
          origin: winnerOf(explain(path)),
        }));
  const toJSON = () => ({ ...ours.toJSON(), config });
  const own = Object.getOwnPropertyDescriptors({ config, explain, diff, toJSON });
  // `layers` and `warnings` are worked out when they are first read, so they are not copied.
  return Object.create(ours, own) as Result;
}
