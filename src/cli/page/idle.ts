import { isDeepStrictEqual } from 'node:util';
import type { Explanation, Origin } from '../../index';
import { placeOf } from '../show-origin';
import { toLine } from '../show-value';
import { isPublished } from './excerpts';

const isOwn = ({ source, filepath }: Origin) =>
  (source === 'file' || source === 'preset') && filepath !== undefined && !isPublished(filepath);

/** Whether `other` applies on every run, and to every file, that `own` does. */
function alwaysMeets(own: Origin, other: Origin): boolean {
  return (
    /^(?:file|preset|defaults|values)$/.test(other.source) &&
    (other.env === undefined || other.env === own.env) &&
    (other.files === undefined || isDeepStrictEqual(other.files, own.files))
  );
}

/** The lines of the user's own files that could go without changing this value, each with the reason. */
export function* idleLines({ value, origins }: Explanation): Generator<[Origin, string]> {
  for (const [index, own] of origins.entries()) {
    // A masked value looks the same as any other.
    if (!isOwn(own) || own.value === undefined || own.action || toLine(own.value).includes('[masked]')) continue;
    const [before, after] = [origins[index - 1], origins[index + 1]];
    const isRepeat = (a: Origin | undefined, b: Origin | undefined) =>
      a !== undefined && b !== undefined && !b.action && isDeepStrictEqual(a.value, b.value) && alwaysMeets(b, a) &&
      // Lists that add up give the value twice.
      (!Array.isArray(b.value) || b.overridden || isDeepStrictEqual(b.value, value));

    if (isRepeat(before, own)) yield [own, `repeats what ${placeOf(before as Origin)} gives`];
    else if (own.overridden && own.chain.length === 0 && after && alwaysMeets(own, after) && !isRepeat(own, after) && typeof own.value !== 'object')
      yield [own, `is always overridden by ${placeOf(after)}`];
  }
}
