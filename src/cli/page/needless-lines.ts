import { isDeepStrictEqual } from 'node:util';
import { isInPackage } from '../../core/layer';
import type { Explanation, Origin } from '../../index';
import { placeOf } from '../show-origin';
import { toLine } from '../show-value';

const isOwn = ({ source, filepath }: Origin) =>
  (source === 'file' || source === 'preset') && filepath !== undefined && !isInPackage(filepath);

/** Whether `other` applies on every run, and to every file, that `own` does. */
function alwaysMeets(own: Origin, other: Origin): boolean {
  return (
    /^(?:file|preset|defaults|values)$/.test(other.source) &&
    (other.env === undefined || other.env === own.env) &&
    (other.files === undefined || isDeepStrictEqual(other.files, own.files))
  );
}

/** Whether `later` says again what `earlier` did, and `final` has it only once. */
function repeats(earlier: Origin, later: Origin, final: unknown): boolean {
  const [item] = [later.value].flat();
  const isAddedUp =
    Array.isArray(final) && final.filter((it) => isDeepStrictEqual(it, item)).length > 1;
  return (
    !later.action &&
    !isAddedUp &&
    isDeepStrictEqual(earlier.value, later.value) &&
    alwaysMeets(later, earlier)
  );
}

/** The lines of the user's own files that could go without changing this value, each with the reason. */
export function* needlessLines({ value, origins }: Explanation): Generator<[Origin, string]> {
  for (const [index, own] of origins.entries()) {
    // A masked value looks the same as any other.
    if (!isOwn(own) || own.value === undefined || toLine(own.value).includes('[masked]')) continue;
    const [before, after] = [origins[index - 1], origins[index + 1]];
    // A processor of the tool's own may make anything of a value that seems overridden.
    if (own.overridden && origins.at(-1)?.name === 'processor') continue;

    if (before && repeats(before, own, value)) yield [own, `repeats what ${placeOf(before)} gives`];
    // A preset of the project may serve other configs too, so only a top config's line is needless here.
    else if (
      after &&
      own.overridden &&
      own.chain.length === 0 &&
      alwaysMeets(own, after) &&
      !repeats(own, after, value)
    )
      yield [own, `is always overridden by ${placeOf(after)}`];
  }
}
