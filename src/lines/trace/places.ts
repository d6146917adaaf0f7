// Answers where a key of a traced config was set.
import type { Place } from '../../core/origin';
import type { Path } from '../../core/paths';
import { normalize } from '../../core/scan';
import { getOwn, isArray } from '../../core/values';
import { readCode } from '../../modules/source';
import { isInert } from '../peek';
import { recording } from './recorder';
import type { Spot, TracedFile } from './sites';
import { setterOf, startOf } from './spots';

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
    const start = isInert(value) ? startOf(value) : undefined;
    return start && placeOf(start);
  }
  const setter = setterOf(holder, isArray(holder) ? (value as string) : key);
  if ('from' in setter) return isArray(setter.from) ? undefined : untraced(setter.from, setter.key);
  // Code that was not traced has set it since.
  return setter.literal && setter.literal.value !== value ? undefined : placeOf(setter);
}

export function tracedPlace(root: unknown, path: Path, untraced: Untraced): Place | undefined {
  const steps: [holder: object, key: string, value: unknown][] = [];
  // A getter on the way may build its object only now.
  recording.count++;
  try {
    let value = root;
    for (const key of path.map(String)) {
      // A layer's paths leave out its markers.
      for (const marker of ['$replace', '$add'])
        if (getOwn(value, key) === undefined) value = getOwn(value, marker) ?? value;
      if (!isInert(value) || !Object.hasOwn(value, key)) return undefined;
      steps.push([value, key, (value = getOwn(value, key))]);
    }
  } catch {
    return undefined;
  } finally {
    recording.count--;
  }
  // An item with no place of its own, such as a number, has that of its list.
  for (const step of steps.toReversed()) {
    const place = placeOfKey(...step, untraced);
    if (place ?? !isArray(step[0])) return place;
    if (isInert(step[2])) return undefined;
  }
  return undefined;
}
