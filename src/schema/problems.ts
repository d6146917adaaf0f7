// Turns what a schema library refuses into paths and sentences that a config author can act on.
import { getAt, type Path } from '../core/paths';
import { getOwn, isArray, isObject, kindOf } from '../core/values';

export interface SchemaIssue {
  readonly message: string;
  readonly path?: readonly (PropertyKey | { readonly key: PropertyKey })[] | undefined;
}

export interface Problem {
  path: Path;
  message: string;
  /** The schema has no such key. */
  isUnknown?: boolean;
}

function pathOf(issue: SchemaIssue): Path {
  return Array.from(issue.path ?? [], (step) => {
    const key = isObject(step) ? step.key : step;
    return typeof key === 'number' ? key : String(key);
  });
}

/** What each member of a union refuses, with paths from the union. Zod itself says only "Invalid input". */
function membersOf(issue: SchemaIssue): SchemaIssue[][] {
  if (issue.message !== 'Invalid input') return [];
  const [ofZod4, ofZod3] = [getOwn(issue, 'errors'), getOwn(issue, 'unionErrors')];
  if (isArray(ofZod4)) return ofZod4 as SchemaIssue[][];
  const depth = pathOf(issue).length;
  return ((ofZod3 ?? []) as { issues: SchemaIssue[] }[]).map(({ issues }) =>
    issues.map((it) => ({ ...it, path: pathOf(it).slice(depth) })),
  );
}

/** The values that an enum or a literal would take. */
function choicesOf(issue: SchemaIssue): unknown[] | undefined {
  const choices = getOwn(issue, 'values') ?? getOwn(issue, 'options');
  if (isArray(choices)) return choices;
  return getOwn(issue, 'code') === 'invalid_literal' ? [getOwn(issue, 'expected')] : undefined;
}

const KINDS: Record<string, string> = {
  array: 'a list',
  tuple: 'a list',
  object: 'an object',
  record: 'an object',
  string: 'a string',
  int: 'a whole number',
  number: 'a number',
  boolean: 'true or false',
};

/** What a member would need, if it refuses the value as a whole and not some part of it. */
function needsOf(issues: SchemaIssue[]): string[] | undefined {
  const whole = issues.find((it) => pathOf(it).length === 0);
  if (!whole) return undefined;
  const inner = membersOf(whole).map(needsOf);
  if (inner.length > 0) return inner.includes(undefined) ? undefined : (inner.flat() as string[]);
  const expected = getOwn(whole, 'code') === 'invalid_type' && String(getOwn(whole, 'expected'));
  if (expected) return [KINDS[expected] ?? expected];
  return choicesOf(whole)?.map((it) => (typeof it === 'string' ? `"${it}"` : String(it)));
}

/** Whether a member refuses a key that tells the members apart, as `type: "file"` does. */
const isOtherVariant = (issues: SchemaIssue[]) =>
  issues.some((it) => pathOf(it).length === 1 && choicesOf(it)?.length === 1);

function inWords(items: string[]): string {
  return new Intl.ListFormat('en-GB', { type: 'disjunction' }).format(new Set(items));
}

/** Follows the member that was evidently meant. Failing that, it says what each would need. */
function problemsOfUnion(members: SchemaIssue[][], value: unknown): Problem[] {
  const ofThisKind = members.filter((issues) => !needsOf(issues));
  if (ofThisKind.length === 0) {
    const needs = inWords(members.flatMap((issues) => needsOf(issues) ?? []));
    // The value itself may be secret, and "a string" would be no news beside a choice of words.
    const isTelling = value !== undefined && !(typeof value === 'string' && needs.includes('"'));
    const found = isTelling ? `, but it is ${kindOf(value)}` : '';
    return [{ path: [], message: `Expected ${needs}${found}` }];
  }
  const named = ofThisKind.filter((issues) => !isOtherVariant(issues));
  const each = (named.length > 0 ? named : ofThisKind).map((issues) => problemsOf(issues, value));
  const fewest = Math.min(...each.map(({ length }) => length));
  const closest = each.filter(({ length }) => length === fewest);
  const texts = new Set(
    closest.map((problems) =>
      problems
        .map(({ path, message }) => [path.join('.'), message].filter(Boolean).join(': '))
        .join(', and '),
    ),
  );
  if (texts.size === 1) return closest[0] as Problem[];
  return [{ path: [], message: `It fits none of its forms. Either ${[...texts].join('; or ')}` }];
}

/** Valibot lists what all members refuse side by side. Those with a path are of a member of the right kind. */
function issuesInside(issue: SchemaIssue): SchemaIssue[] {
  const inner = getOwn(issue, 'type') === 'union' && getOwn(issue, 'issues');
  if (!isArray(inner) || !issue.message.startsWith('Invalid type: Expected')) return [];
  return (inner as SchemaIssue[]).filter((it) => pathOf(it).length > 0);
}

export function problemsOf(issues: readonly SchemaIssue[], value: unknown): Problem[] {
  return Array.from(issues).flatMap((issue): Problem[] => {
    const path = pathOf(issue);
    const inside = issuesInside(issue).map((it) => [it]);
    const members = inside.length > 0 ? inside : membersOf(issue);
    if (members.length > 0)
      return problemsOfUnion(members, getAt(value, path)).map((it) => ({
        ...it,
        path: [...path, ...it.path],
      }));
    // Zod reports unknown keys on their parent. Each is where its author would look.
    const keys = getOwn(issue, 'keys');
    const paths =
      isArray(keys) && keys.length > 0 ? keys.map((key) => [...path, String(key)]) : [path];
    const isUnknown = isArray(keys) || getOwn(issue, 'expected') === 'never';
    return paths.map((at) => ({ path: at, message: issue.message, isUnknown }));
  });
}
