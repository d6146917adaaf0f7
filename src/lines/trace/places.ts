// Answers where a key of a traced config was set.
import { originalOf } from '../../core/copies';
import type { Place } from '../../core/origin';
import type { Path } from '../../core/paths';
import { normalize } from '../../core/scan';
import { getOwn, isArray } from '../../core/values';
import { readCode } from '../../modules/source';
import { isInert, peek } from '../peek';
import { endOf } from './copies';
import { recording } from './recorder';
import { isOwn, type Spot, type TracedFile } from './sites';
import { isSameSetter, setterOf, startOf } from './spots';
import { callThatGave, isMade, spotsIn, useOf } from './uses';

const verdicts = new WeakMap<TracedFile, boolean>();

/** A hook such as @babel/register may have compiled the file before we saw it. */
function isAsOnDisk(file: TracedFile): boolean {
  try {
    if (!verdicts.has(file))
      verdicts.set(
        file,
        normalize(file.text).endsWith(readCode(file.filepath).text.replace(/^#!/, '')),
      );
  } catch {
    return false;
  }
  return verdicts.get(file) as boolean;
}

function placeOf({ file, line, column, computed }: Spot): Place | undefined {
  return isAsOnDisk(file)
    ? { filepath: file.filepath, line, column, ...(computed && { computed }) }
    : undefined;
}

/** Finds a key of an object that no traced code made, by reading the module that exports it. */
export type Untraced = (object: object, key: string) => Place | undefined;

function placeOfKey(
  holder: object,
  key: string,
  value: unknown,
  untraced: Untraced,
): Place | undefined {
  if (isArray(holder) && typeof value !== 'string') {
    const start = isInert(value) ? startOf(originalOf(value)) : undefined;
    return start && placeOf(start);
  }
  const setter = setterOf(holder, isArray(holder) ? (value as string) : key);
  if ('from' in setter) return isArray(setter.from) ? undefined : untraced(setter.from, setter.key);
  // Code that was not traced has set it since.
  return setter.literal && setter.literal.value !== value ? undefined : placeOf(setter);
}

type Step = [holder: object, key: string, value: unknown];

/** The way down to a key, or nothing if the key is not there. */
function stepsTo(root: unknown, path: Path): Step[] {
  const steps: Step[] = [];
  // A getter on the way may build its object only now.
  recording.count++;
  try {
    let value = root;
    for (const key of path.map(String)) {
      // A layer's paths leave out its markers.
      for (const marker of ['$replace', '$add'])
        if (getOwn(value, key) === undefined) value = getOwn(value, marker) ?? value;
      if (!isInert(value) || !Object.hasOwn(value, key)) return [];
      steps.push([value, key, (value = getOwn(value, key))]);
    }
  } catch {
    return [];
  } finally {
    recording.count--;
  }
  return steps;
}

export function tracedPlace(root: unknown, path: Path, untraced: Untraced): Place | undefined {
  const steps = stepsTo(root, path);
  // An item with no place of its own, such as a number, has that of its list.
  for (const [holder, key, value] of steps.toReversed()) {
    const place = placeOfKey(isArray(holder) ? holder : originalOf(holder), key, value, untraced);
    const isWrapped = place && isArray(holder) && isOnlyWrapping(value);
    if (isWrapped) return tracedUse(root, root, path) ?? place;
    if (place ?? !isArray(holder)) return place;
    if (isInert(value)) return undefined;
  }
  return undefined;
}

/** Whether a package's helper made an entry of nothing but the project's own lists and objects. */
function isOnlyWrapping(value: unknown): boolean {
  const entry = isInert(value) ? originalOf(value) : {};
  const inner = Object.keys(entry)
    .map((key) => peek(entry, key))
    .filter(isInert);
  const isOfProject = (it: object) => startOf(it)?.file.owner === '';
  return !isOfProject(entry) && inner.length > 0 && inner.every(isOfProject);
}

/** Gives a test of whether an entry has the very setting that `steps` lead to from `own`. */
function holderTest(own: object, steps: Step[]): (entry: object) => boolean {
  const firstList = steps.findIndex(([holder]) => isArray(holder));
  const keyed = firstList === -1 ? steps : steps.slice(0, firstList);
  const [holder, key] = keyed.at(-1) ?? [];
  // A tool's `invoke` may have put the entry under a key of its own.
  const isWrapped = holder === own && !Object.hasOwn(originalOf(own), key ?? '');
  if (!holder || key === undefined || isWrapped) {
    const start = startOf(originalOf(own));
    return (entry) =>
      originalOf(entry) === originalOf(own) ||
      (start !== undefined && startOf(originalOf(entry)) === start);
  }
  const setter = setterOf(originalOf(holder), key);
  const end = endOf(key);
  return (entry) => {
    const found = keyed
      .slice(0, -1)
      .reduce<unknown>((at, [, name]) => (isInert(at) ? peek(at, name) : undefined), entry);
    if (!isInert(found)) return false;
    // The key may have been given another prefix since.
    const names = Object.hasOwn(found, key)
      ? [key]
      : Object.keys(found).filter((it) => it.endsWith(end) && endOf(it) === end);
    return names.some((name) => isSameSetter(setterOf(originalOf(found), name), setter));
  };
}

/** Where the project's code put the item of a list. `source` is what the list was made of. */
function useOfItem([list, index, item]: Step, below: Step[], source: unknown): Spot | undefined {
  const use = useOf([originalOf(list), source].find(isMade), undefined);
  if (!isInert(item) || !isArray(list)) return use.spot;
  const holds = holderTest(item, below);
  const holders = list.flatMap((it, at) => (isInert(it) && holds(it) ? String(at) : []));
  const spots = spotsIn(use, holds);
  return (spots.length === holders.length && spots[holders.indexOf(index)]) || use.spot;
}

/** The nearest place in the project's own files that brought in a key of `root`, which was made of `exported`. */
export function tracedUse(root: unknown, exported: unknown, path: Path): Place | undefined {
  const steps = stepsTo(root, path);
  for (let depth = steps.length - 1; depth >= 0; depth--) {
    const step = steps[depth] as Step;
    const [holder, key, value] = step;
    const setter =
      isArray(holder) && typeof value !== 'string'
        ? undefined
        : setterOf(originalOf(holder), isArray(holder) ? (value as string) : key);
    const spot = setter
      ? (setter.used?.at ?? ('file' in setter && isOwn(setter) ? setter : undefined))
      : useOfItem(step, steps.slice(depth + 1), depth === 0 ? exported : undefined);
    if (spot) return placeOf(spot);
  }
  const call = callThatGave(exported) ?? callThatGave(root);
  return call && placeOf(call);
}
