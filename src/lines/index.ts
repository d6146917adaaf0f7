// Gives the layers of JavaScript and TypeScript files their lines. It loads when one is first asked for.
import type { Layer } from '../core/layer';
import { runtimeRequire } from '../core/lazy';
import type { Path } from '../core/paths';
import { isThenable } from '../core/task';
import { isObject } from '../core/values';
import type { Document } from '../formats/document';
import { locate as locateFile } from '../modules/locate';
import { readCode } from '../modules/source';
import { followMoves } from './moves';
import { Files, locatorOf } from './reader';

type Locate = NonNullable<Layer['locate']>;

/** For the settings of each call, or of each loader until it is cleared. */
const filesByOwner = new WeakMap<object, Files>();

function filesOf(owner: object): Files {
  const files =
    filesByOwner.get(owner) ??
    new Files({
      read: (filepath) => readCode(filepath).text,
      resolve: (specifier, importer, kind) =>
        locateFile({ specifier, importer, kind, isLoose: true })?.filepath ?? '',
    });
  filesByOwner.set(owner, files);
  return files;
}

/** How deep a tool's `lookup` may have reached into an export: `default.configs.recommended`. */
const DEPTH = 3;

/** The keys that lead from `whole` to `part`, which is the very same object. */
function pathTo(part: unknown, whole: unknown): Path | undefined {
  let level: [Path, unknown][] = [[[], whole]];
  for (let depth = 0; depth <= DEPTH && isObject(part); depth++) {
    const found = level.find(([, value]) => value === part);
    if (found) return found[0];
    // A getter may load more code, so it is left alone.
    level = level.flatMap(([at, value]) =>
      Object.entries(isObject(value) ? Object.getOwnPropertyDescriptors(value) : {}).map(
        ([key, property]): [Path, unknown] => [[...at, key], property.value],
      ),
    );
  }
  return undefined;
}

/** The lines of a value that a tool's `lookup` took from a module. */
function linesOfPart(files: Files, filepath: string, part: unknown): Locate {
  const whole: unknown = runtimeRequire().cache[filepath]?.exports;
  const start = pathTo(part, whole);
  const locate = start && locatorOf(files.wholeOf(filepath), whole);
  return (path) => start && locate?.([...start, ...path]);
}

/** The lines of `made`, which is what a module gave, or what a call or the tool's `invoke` made of that. */
export function linesOf(
  owner: object,
  { module, value, isLookedUp }: Document,
  made: unknown,
): Layer['locate'] {
  const [files, filepath] = [filesOf(owner), module as string];
  const isCalled = typeof value === 'function' || isThenable(value);
  const find = isLookedUp
    ? linesOfPart(files, filepath, value)
    : locatorOf(files.configOf(filepath), isCalled ? made : value);
  const locate: Locate = (path) => {
    const place = find(path);
    // The layer knows its own file, and by the name that it was found under.
    return place?.filepath === filepath ? { line: place.line, column: place.column } : place;
  };
  return isCalled || made === value
    ? locate
    : followMoves(
        locate,
        () => value,
        () => made,
      );
}
