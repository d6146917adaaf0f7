import { isDeepStrictEqual } from 'node:util';
import { isInPackage } from '../../core/layer';
import type { Explanation, Origin } from '../../index';
import type { Result } from '../commands/command';
import { placeOf } from '../showing/show-origin';
import { toLine } from '../showing/show-value';

/** A value without a line, or a computed one, may come from a package that the user's file only loads. */
const isOwn = ({ source, filepath, line, computed }: Origin) =>
  (source === 'file' || source === 'preset') &&
  filepath !== undefined &&
  !isInPackage(filepath) &&
  line !== undefined &&
  !computed;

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
export function* needlessLines(
  { path, value, origins }: Explanation,
  withAllSections?: Result,
): Generator<[Origin, string]> {
  if (origins.length < 2 || !origins.some(isOwn)) return;
  // A line may be there for other files, to undo what a section that lies before it gives them.
  const allPlaces = (withAllSections?.explain(path).origins ?? origins).map(placeOf);
  const placesBefore = new Map(allPlaces.map((place, index) => [place, allPlaces[index - 1]]));

  // One line may apply twice, and be needed for one of the two.
  const uses = new Map<string, number>();
  for (const place of origins.map(placeOf)) uses.set(place, (uses.get(place) ?? 0) + 1);
  for (const [index, own] of origins.entries()) {
    // A masked value looks the same as any other.
    if (!isOwn(own) || own.value === undefined || toLine(own.value).includes('[masked]')) continue;
    if (uses.get(placeOf(own)) !== 1) continue;
    const [before, after] = [origins[index - 1], origins[index + 1]];
    // A processor of the tool's own may make anything of a value that seems overridden.
    if (own.overridden && origins.at(-1)?.name === 'processor') continue;

    if (before && placesBefore.get(placeOf(own)) === placeOf(before) && repeats(before, own, value))
      yield [own, `repeats what ${placeOf(before)} gives`];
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
