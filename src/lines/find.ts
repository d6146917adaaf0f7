// Gives the layers of JavaScript and TypeScript files their lines. It loads when one is first asked for.
import { isInPackage, type Layer } from '../core/layer';
import { runtimeRequire } from '../core/lazy';
import type { Place } from '../core/origin';
import { getAt, type Path } from '../core/paths';
import { isThenable, type Task } from '../core/task';
import { isArray, isContainer, isObject, withoutUndefined } from '../core/values';
import type { Document } from '../formats/document';
import { locate as locateFile } from '../modules/locate';
import { readCode } from '../modules/source';
import { followMoves } from './moves';
import defer * as looking from './peek';
import { Files, locatorOf } from './reader';
import type { Untraced } from './trace/places';
import defer * as tracer from './trace';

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
  for (let depth = 0; depth <= DEPTH && typeof part === 'object'; depth++) {
    const found = level.find(([, value]) => value === part);
    if (found) return found[0];
    // A getter may load more code, so it is left alone.
    const hasKeys = (value: unknown) => isObject(value) || typeof value === 'function';
    level = level.flatMap(([at, value]) =>
      Object.entries(hasKeys(value) ? Object.getOwnPropertyDescriptors(value) : {}).map(
        ([key, property]): [Path, unknown] => [[...at, key], property.value],
      ),
    );
  }
  return undefined;
}

/** The lines of a value that a tool's `lookup` took from a module. */
function linesOfPart(files: Files, filepath: string, part: unknown, namespace: unknown): Locate {
  const whole: unknown = namespace ?? runtimeRequire().cache[filepath]?.exports;
  const start = pathTo(part, whole);
  const locate = start && locatorOf(files.wholeOf(filepath), whole);
  return (path) => start && locate?.([...start, ...path]);
}

/** The objects that loaded modules export, at a little depth: those of JSON files, and of code that ran untraced. */
function exportedObjects(): Map<unknown, [filepath: string, at: Path][]> {
  const found = new Map<unknown, [string, Path][]>();
  function add(value: unknown, filepath: string, at: Path, depth: number): void {
    if (!looking.isInert(value) || !isContainer(value) || (found.get(value)?.length ?? 0) > 2)
      return;
    found.set(value, [...(found.get(value) ?? []), [filepath, at]]);
    if (depth > 0)
      for (const key of Object.keys(value))
        add(looking.peek(value, key), filepath, [...at, key], depth - 1);
  }
  for (const [filepath, module] of Object.entries(runtimeRequire().cache))
    if (module?.loaded)
      add(module.exports, filepath, [], filepath.endsWith('.json') ? 2 * DEPTH : DEPTH);
  return found;
}

const exportedByOwner = new WeakMap<object, ReturnType<typeof exportedObjects>>();

function untracedFinder(owner: object): Untraced {
  return (object, key) => {
    if (!exportedByOwner.has(owner)) exportedByOwner.set(owner, exportedObjects());
    for (const [filepath, at] of exportedByOwner.get(owner)?.get(object) ?? []) {
      const place = locatorOf(
        filesOf(owner).wholeOf(filepath),
        runtimeRequire().cache[filepath]?.exports,
      )([...at, key]);
      if (place) return place;
    }
    return undefined;
  };
}

function linesOf(
  owner: { trace?: boolean },
  { module, value, isLookedUp, namespace }: Document,
  made: unknown,
): Layer['locate'] {
  const [files, filepath] = [filesOf(owner), module as string];
  const isCalled = typeof value === 'function' || isThenable(value);
  const given = isCalled ? made : value;
  const traced = (root: unknown, path: Path) =>
    owner.trace ? tracer.tracedPlace(root, path, untracedFinder(owner)) : undefined;
  let read: Locate | undefined;
  const inGiven: Locate = (path) =>
    traced(given, path) ??
    (read ??= isLookedUp
      ? linesOfPart(files, filepath, value, namespace)
      : locatorOf(files.configOf(filepath), given))(path);
  const inMade =
    made === given
      ? inGiven
      : followMoves(
          inGiven,
          () => given,
          () => made,
        );

  /** Where this file, if it is the project's, brings in what a package wrote. At worst, that is its export. */
  function useOf(path: Path, place: Place | undefined): Place['usedAt'] {
    if (isInPackage(filepath) || !isInPackage(place?.filepath ?? '')) return undefined;
    const found =
      (owner.trace ? tracer.tracedUse(made, value, path) : undefined) ?? files.exportOf(filepath);
    const { filepath: own, line, column } = found ?? {};
    return own && line && column ? { filepath: own, line, column } : undefined;
  }

  /** A tool's `invoke` may put a whole section into a list of its own making. That has the section's line. */
  function ofWrapped(path: Path): Place | undefined {
    const list = made === given ? undefined : getAt(made, path);
    const isWrapped = isArray(list) && list.length === 1 && isObject(list[0]);
    return isWrapped && isArray(given) && given.includes(list[0])
      ? traced(made, [...path, 0])
      : undefined;
  }

  return (path) => {
    const place =
      (made === given ? undefined : traced(made, path)) ?? inMade?.(path) ?? ofWrapped(path);
    if (place?.filepath !== filepath) {
      const usedAt = useOf(path, place);
      return usedAt ? { ...place, usedAt } : place;
    }
    // The layer knows its own file, and by the name that it was found under.
    return withoutUndefined({ ...place, filepath: undefined });
  };
}

export const LINE_FINDER = { linesOf, tracing: <T>(task: Task<T>) => tracer.tracing(task) };
