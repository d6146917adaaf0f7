// One line of a .gitignore. Nothing here backtracks without bound, so no pattern can hang it.
import { MAX_PATTERN_LENGTH, refusePattern } from '../../core/limits';
import type { Position } from '../../core/origin';
import { withoutUndefined } from '../../core/values';
import type { Ignored } from './options';

export type Whereabouts = () => { filepath?: string } & Partial<Position>;

/** Stands for any number of characters, or of names. */
const ANY = Symbol('any');

type Step<Item> = typeof ANY | ((item: Item) => boolean);

/** Only the latest `ANY` is ever tried again, so the work is at most the product of the lengths. */
function matchesAll<Item>(steps: Step<Item>[], items: ArrayLike<Item>): boolean {
  let at = 0;
  let lastAny = -1;
  let resumeAt = 0;
  for (let index = 0; index < items.length;) {
    const step = steps[at];
    if (step === ANY) {
      lastAny = at++;
      resumeAt = index;
    } else if (step?.(items[index] as Item)) {
      at++;
      index++;
    } else if (lastAny === -1) return false;
    else {
      at = lastAny + 1;
      index = ++resumeAt;
    }
  }
  while (steps[at] === ANY) at++;
  return at === steps.length;
}

// prettier-ignore
const CLASSES: Record<string, RegExp> = {
  alnum: /[a-z\d]/i, alpha: /[a-z]/i, blank: /[ \t]/, cntrl: /[^ -~\x80-\xff]/, digit: /\d/, graph: /[!-~]/,
  lower: /[a-z]/, print: /[ -~]/, punct: /(?![a-z\d])[!-~]/i, space: /[ \t\n\r]/, upper: /[A-Z]/, xdigit: /[\da-f]/i,
};

/** git compares bytes, so `?` does not match `é`. */
const asBytes = (text: string) =>
  /[^ -~]/.test(text) ? Buffer.from(text).toString('latin1') : text;

function setOf(written: string): Step<string> {
  const [, not, body = ''] = /^\[([!^]?)([^]*)\]$/.exec(written) ?? [];
  const members = [...body.matchAll(/\[:(\w*):\]|\\?([^])(?:-\\?([^]))?/g)];
  return (char) =>
    members.some(([, name, from = '', to = from]) =>
      name === undefined
        ? char === from || (char >= from && char <= to)
        : CLASSES[name]?.test(char),
    ) === !not;
}

const TOKEN = /\*+|\[[!^]?(?:\[:\w*:\]|\\[^]|[^\\])(?:\[:\w*:\]|\\[^]|[^\\\]])*\]|\\?[^]/g;

/** A slash inside a set separates nothing. */
function partsOf(pattern: string): string[] {
  if (!pattern.includes('[')) return pattern.split('/');
  return (pattern.match(TOKEN) ?? [])
    .map((token) => (token === '/' ? '\0' : token))
    .join('')
    .split('\0');
}

/** The test for one name of a path. It is made when it is first needed, as most never are. */
function nameTest(part: string): (name: string) => boolean {
  if (!/[*?[\\]/.test(part)) return (name) => name === part;
  let steps: Step<string>[] | undefined;
  const toStep = (token: string): Step<string> => {
    if (token[0] === '*') return ANY;
    if (token === '?') return () => true;
    // A set that is never closed, and a final backslash, match nothing.
    if (token === '[' || token === '\\') return () => false;
    return token[0] === '[' ? setOf(token) : (char) => char === token.at(-1);
  };
  return (name) =>
    matchesAll((steps ??= (asBytes(part).match(TOKEN) ?? []).map(toStep)), asBytes(name));
}

export class Rule {
  readonly takesBack: boolean;
  readonly isForFolders: boolean;
  /** Plain text that the last name must start and end with. This turns most names away at once. */
  readonly start: string;
  readonly end: string;
  /** For the folders on the way; absent for a pattern that matches at any depth. */
  readonly #above: Step<string>[] | undefined;
  readonly #last: (name: string) => boolean;
  #ignored: Ignored | undefined;

  constructor(
    readonly pattern: string,
    readonly whereabouts: Whereabouts,
  ) {
    this.takesBack = pattern[0] === '!';
    this.isForFolders = pattern.endsWith('/');
    const body = pattern.slice(this.takesBack ? 1 : 0, this.isForFolders ? -1 : undefined);
    const parts = partsOf(body.replace(/^\//, ''));
    const isAny = (part: string) => /^\*\*+$/.test(part);
    // `a/**` is everything inside `a`, at any depth.
    const last = isAny(parts.at(-1) ?? '') ? '*' : (parts.pop() as string);
    this.#above = body.includes('/')
      ? parts.map((part) => (isAny(part) ? ANY : nameTest(part)))
      : undefined;
    this.#last = nameTest(last);
    this.start = /^[^*?[\\]*/.exec(last)?.[0] ?? '';
    this.end = last.slice(Math.max(...[...'*?[]\\'].map((char) => last.lastIndexOf(char))) + 1);
  }

  get isAnchored(): boolean {
    return this.#above !== undefined;
  }

  /** Whether it can match something in the folder that has these names, from the folder of the pattern. */
  reaches(names: readonly string[]): boolean {
    return !this.#above || matchesAll(this.#above, names);
  }

  matches(name: string): boolean {
    return name.endsWith(this.end) && name.startsWith(this.start) && this.#last(name);
  }

  get ignored(): Ignored {
    const { filepath, line } = this.#ignored ?? this.whereabouts();
    return (this.#ignored ??= withoutUndefined({ pattern: this.pattern, filepath, line }));
  }
}

/** The rule on one line, unless that is blank or a comment. */
export function ruleOf(line: string, whereabouts: Whereabouts): Rule[] {
  if (line[0] === '#') return [];
  if (line.length > MAX_PATTERN_LENGTH)
    refusePattern(line, `is longer than ${MAX_PATTERN_LENGTH} characters`, whereabouts());
  // Spaces at the end count only after a backslash.
  const pattern = /^(?:\\[^]|[^\\ ]| +(?=[^ ])|\\$)*/.exec(line)?.[0] ?? '';
  return pattern === '' ? [] : [new Rule(pattern, whereabouts)];
}
