import type { Minimatch } from 'minimatch';
import { codeOf } from '../../core/errors';
import { MAX_PATTERN_LENGTH, refusePattern } from '../../core/limits';
import { isNegated } from '../../core/paths';
import { pathFrom, withSlashes } from '../../disk/inside';
import { minimatch } from '../../packages';

const MAX_ALTERNATIVES = 1000;
const MAX_MILLISECONDS = 1000;
/** Below this many ways to try, a match cannot take long. */
const FEW_WAYS = 1e7;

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

/** A regular expression can take years over a short name. Only `vm` can interrupt one. */
function withinTime<T>(pattern: string, step: () => T): T {
  const vm = process.getBuiltinModule('node:vm');
  try {
    clock ??= { context: vm.createContext(), script: new vm.Script('step()') };
    clock.context.step = step;
    return clock.script.runInContext(clock.context, { timeout: MAX_MILLISECONDS }) as T;
  } catch (error) {
    if (codeOf(error) !== 'ERR_SCRIPT_EXECUTION_TIMEOUT') throw error;
    refusePattern(pattern, 'takes more than a second to match');
  }
}
let clock: { context: import('node:vm').Context; script: import('node:vm').Script } | undefined;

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
  /** The longest path that is sure to be quick to match. */
  readonly #safeLength: number;
  /** Plain text that a path must end with, and must hold. This turns most files away at once. */
  readonly #end: string;
  readonly #word: string;
  readonly #isAbsolute: boolean;

  constructor(
    readonly written: string,
    matchBase: boolean,
  ) {
    if (written.length > MAX_PATTERN_LENGTH)
      refusePattern(written, `is longer than ${MAX_PATTERN_LENGTH} characters`);
    this.takesBack = isNegated(written);
    const pattern = written.slice(this.takesBack ? 1 : 0);
    const glob = pattern.replace(/^(?:\.\/)+/, '').replace(/\/$/, '/**');
    const options = {
      dot: true,
      nocomment: true,
      nonegate: true,
      matchBase: matchBase && glob === pattern,
      braceExpandMax: MAX_ALTERNATIVES + 1,
      platform: 'linux' as const,
    };
    this.#end = /\w*$/.exec(glob)?.[0] ?? '';
    const words = /^[^{([]*/.exec(glob)?.[0].match(/\w+/g) ?? [];
    this.#word = glob.includes('..') ? '' : (words.at(-1) ?? '');
    this.#isAbsolute = /^(?:[a-z]:)?\//i.test(glob);
    const { Minimatch, braceExpand } = minimatch();
    const compile = () => {
      if (braceExpand(glob, options).length > MAX_ALTERNATIVES)
        refusePattern(written, 'has more than 1,000 alternatives');
      return new Minimatch(glob, options);
    };
    // Groups that repeat, and long runs of groups, have no bound. Each `*` may end anywhere.
    const isUnbounded = /[*+!]\(/.test(glob) || glob.split(/[({|]/).length > 12;
    this.#matcher = isUnbounded ? withinTime(written, compile) : compile();
    this.#alternatives = alternativesOf(this.#matcher, glob);
    const stars = this.#matcher.globParts.flat().map((part) => part.split(/\*+/).length - 1);
    this.#safeLength = isUnbounded
      ? 0
      : FEW_WAYS ** (1 / stars.reduce((a, b) => Math.max(a, b), 1));
  }

  match({ path, file }: Target): boolean {
    if (!path.endsWith(this.#end)) return false;
    if (!this.#isAbsolute) return path.includes(this.#word) && this.#test(path);
    // A leading slash is root, as in .gitignore, or else the start of an absolute path.
    return this.#test(`/${path}`) || this.#test(withSlashes(file));
  }

  #test(path: string): boolean {
    if (path.length > this.#safeLength) return withinTime(this.written, () => this.#testNow(path));
    return this.#testNow(path);
  }

  #testNow(path: string): boolean {
    const matcher = this.#matcher;
    const names = namesOf(path);
    for (const parts of this.#alternatives) {
      let asked = names;
      if (parts.length === 1 && matcher.options.matchBase) asked = names.slice(-1);
      // A pattern that starts with `**/` is for any folder, outside root too.
      else if (names[0] === '..' && typeof parts[0] === 'symbol')
        asked = names.filter((name) => name !== '..');
      if (matcher.matchOne(asked, parts)) return true;
    }
    return false;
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
