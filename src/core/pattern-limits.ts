// A pattern becomes a regular expression, which can take years over a short name.
import type { Context, Script } from 'node:vm';
import type { Minimatch, MinimatchOptions } from 'minimatch';
import { codeOf } from './errors';
import { MAX_PATTERN_LENGTH, refusePattern } from './limits';

const MAX_ALTERNATIVES = 1000;
const MAX_MILLISECONDS = 1000;
/** Below this many ways to try, a match cannot take long. */
const FEW_WAYS = 1e7;

let clock: { context: Context; script: Script } | undefined;

/** Only `vm` can interrupt a regular expression. */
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

export interface GuardedPattern {
  matcher: Minimatch;
  /** Runs `test`, which matches the pattern against `path`, and stops it if it takes too long. */
  inTime: (path: string, test: () => boolean) => boolean;
}

/** Compiles `glob` within the limits. `written` is what its author would recognise. */
export function guardedPattern(
  { Minimatch, braceExpand }: typeof import('minimatch'),
  written: string,
  glob: string,
  given: MinimatchOptions,
): GuardedPattern {
  if (written.length > MAX_PATTERN_LENGTH)
    refusePattern(written, `is longer than ${MAX_PATTERN_LENGTH} characters`);
  const options = { ...given, braceExpandMax: MAX_ALTERNATIVES + 1 };
  const compile = () => {
    if (braceExpand(glob, options).length > MAX_ALTERNATIVES)
      refusePattern(written, 'has more than 1,000 alternatives');
    return new Minimatch(glob, options);
  };
  // Groups that repeat, and long runs of groups, have no bound. Each `*` may end anywhere.
  const isUnbounded = /[*+!]\(/.test(glob) || glob.split(/[({|]/).length > 12;
  const matcher = isUnbounded ? withinTime(written, compile) : compile();
  const stars = matcher.globParts.flat().map((part) => part.split(/\*+/).length - 1);
  const mostStars = stars.reduce((a, b) => Math.max(a, b), 1);
  const longestQuickPath = isUnbounded ? 0 : FEW_WAYS ** (1 / mostStars);
  return {
    matcher,
    inTime: (path, test) => (path.length > longestQuickPath ? withinTime(written, test) : test()),
  };
}
