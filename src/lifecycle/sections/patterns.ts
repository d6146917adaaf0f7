import type { Minimatch } from 'minimatch';
import { isNegated } from '../../core/paths';
import { guardedPattern, type GuardedPattern } from '../../core/pattern-limits';
import { pathFrom, withSlashes } from '../../disk/inside';
import { minimatch } from '../../packages';

/** A file, as patterns see it. */
export interface Target {
  root: string;
  file: string;
  /** From root, with slashes. */
  path: string;
}

/** The sections of a config are asked about one file in a row. */
let latest: Target | undefined;

export function targetOf(root: string, file: string): Target {
  if (latest?.file === file && latest.root === root) return latest;
  return (latest = { root, file, path: pathFrom(root, file) });
}

let split = { path: '', names: [''] };

function namesOf(path: string): string[] {
  if (split.path !== path) split = { path, names: path.split('/') };
  return split.names;
}

type Part = Minimatch['set'][number][number];

/** The alternatives of a pattern, in which each part also matches a name that is spelt like it: `[id]`. */
function alternativesOf(matcher: Minimatch, glob: string): Part[][] {
  const orItself = (part: Part, written = ''): Part => {
    if (typeof part === 'symbol' || !/[[({]/.test(written)) return part;
    const test = (name: string) =>
      name === written || (typeof part === 'string' ? name === part : part.test(name));
    return { test } as RegExp;
  };
  const expanded = matcher.set.map((parts, row) =>
    parts.map((part, at) => orItself(part, matcher.globParts[row]?.[at])),
  );
  if (!glob.includes('{')) return expanded;
  const unexpanded = glob
    .split('/')
    .map((it) => (it.includes('{') ? it : orItself(matcher.parse(it) || it, it)));
  return [...expanded, unexpanded];
}

class Pattern {
  readonly takesBack: boolean;
  readonly #matcher: Minimatch;
  readonly #alternatives: Part[][];
  readonly #inTime: GuardedPattern['inTime'];
  /** Plain text that a path must end with, and must hold. This turns most files away at once. */
  readonly #end: string;
  readonly #word: string;
  readonly #isAbsolute: boolean;

  constructor(
    readonly written: string,
    matchBase: boolean,
  ) {
    this.takesBack = isNegated(written);
    const pattern = written.slice(this.takesBack ? 1 : 0);
    const glob = pattern.replace(/^(?:\.\/)+/, '').replace(/\/$/, '/**');
    const options = {
      dot: true,
      nocomment: true,
      nonegate: true,
      matchBase: matchBase && glob === pattern,
      platform: 'linux' as const,
    };
    this.#end = /\w*$/.exec(glob)?.[0] ?? '';
    const words = /^[^{([]*/.exec(glob)?.[0].match(/\w+/g) ?? [];
    this.#word = glob.includes('..') ? '' : (words.at(-1) ?? '');
    this.#isAbsolute = /^(?:[a-z]:)?\//i.test(glob);
    const { matcher, inTime } = guardedPattern(minimatch(), written, glob, options);
    this.#matcher = matcher;
    this.#inTime = inTime;
    this.#alternatives = alternativesOf(matcher, glob);
  }

  match({ path, file }: Target): boolean {
    if (!path.endsWith(this.#end)) return false;
    if (!this.#isAbsolute) return path.includes(this.#word) && this.#test(path);
    // A leading slash is root, as in .gitignore, or else the start of an absolute path.
    return this.#test(`/${path}`) || this.#test(withSlashes(file));
  }

  #test(path: string): boolean {
    return this.#inTime(path, () => this.#testNow(path));
  }

  #testNow(path: string): boolean {
    const matcher = this.#matcher;
    return this.#alternatives.some((parts) => {
      // A pattern that starts with `**/` is for any folder, outside root too.
      const isAnywhere = typeof parts[0] === 'symbol';
      const isOfName = isAnywhere
        ? parts.length === 2
        : parts.length === 1 && matcher.options.matchBase;
      // Most patterns are like `**/*.ts`, and splitting the path would be most of what they cost.
      if (isOfName)
        return matcher.matchOne([path.slice(path.lastIndexOf('/') + 1)], parts.slice(-1));
      const names = namesOf(path);
      const isOutside = isAnywhere && names[0] === '..';
      return matcher.matchOne(isOutside ? names.filter((name) => name !== '..') : names, parts);
    });
  }
}

/** A list of patterns, in which the last one that matches decides. */
export class Patterns {
  #compiled: Pattern[] | undefined;

  constructor(
    readonly written: readonly string[],
    readonly matchBase: boolean,
    readonly startsWithAll: boolean,
  ) {}

  match(target: Target): boolean {
    this.#compiled ??= this.written.map((pattern) => new Pattern(pattern, this.matchBase));
    const last = this.#compiled.findLast((pattern) => pattern.match(target));
    return last ? !last.takesBack : this.startsWithAll;
  }
}
