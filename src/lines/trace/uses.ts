// Where the project's own code puts a value to use: as an item of a list, in a spread, or in a call.
import { isArray, isPlainObject } from '../../core/values';
import { isInert, peek } from '../peek';
import type { Spot } from './sites';

export interface Use {
  value: unknown;
  spot: Spot | undefined;
  /** What the project's code made the value of: the items of its list, or what went into its call. */
  parts?: Use[];
}

/** The lists that the project's code wrote, and all that its calls gave. `call` is the place of one. */
const made = new WeakMap<object, { parts: Use[]; call?: Spot }>();

export const isMade = (value: unknown) => isInert(value) && made.has(value);

export const callThatGave = (value: unknown) =>
  isInert(value) ? made.get(value)?.call : undefined;

/** A use of `value` at `spot`, with what is known of the value just now. */
export function useOf(value: unknown, spot: Spot | undefined): Use {
  const { parts, call = spot } = (isInert(value) && made.get(value)) || {};
  return { value, spot: call, parts };
}

export function noteList(list: object, parts: Use[]): void {
  made.set(list, { parts });
}

/** `receiver` is the object whose `method` was called. */
export function noteCall(
  result: unknown,
  call: Spot,
  inputs: Use[],
  receiver: unknown,
  method?: string,
): void {
  const own = isInert(receiver) ? made.get(receiver) : undefined;
  if (own && (method === 'push' || method === 'unshift')) {
    const parts = method === 'push' ? [...own.parts, ...inputs] : [...inputs, ...own.parts];
    return void made.set(receiver as object, { ...own, parts });
  }
  if (!isInert(result)) return;
  const known = made.get(result);
  // A function of the project's own has given a list, whose items have their places.
  if (known && !known.call) return;
  // A builder gives itself back, as in `compose(a).append(b)`.
  const isChained =
    known && !isArray(result) && (result === receiver || result === inputs[0]?.value);
  if (isChained)
    made.set(result, {
      ...known,
      parts: [...known.parts, ...inputs.filter((it) => it.value !== result)],
    });
  else
    made.set(result, {
      call,
      parts: isArray(receiver) ? [useOf(receiver, call), ...inputs] : inputs,
    });
}

export function noteAwait(result: unknown, promise: unknown): void {
  const known = isInert(promise) ? made.get(promise) : undefined;
  if (known && isInert(result) && !made.has(result)) made.set(result, known);
}

/** The project's lists that an entry holds, such as the one under `extends`. */
function listsIn(entry: object): Use[] {
  return Object.keys(entry)
    .map((key) => peek(entry, key))
    .flatMap((value) => (isArray(value) && made.has(value) ? useOf(value, undefined) : []));
}

const DEPTH = 12;

function textsIn({ value, spot, parts }: Use, depth = 0): Use[] {
  if (typeof value === 'string') return [{ value, spot }];
  const inner = parts ?? (isInert(value) && isPlainObject(value) ? listsIn(value) : []);
  return depth < DEPTH ? inner.flatMap((it) => textsIn(it, depth + 1)) : [];
}

/** A preset may be listed by a text, as in `extends: ['js/recommended']`. Its entry is then named after that. */
function spotOfName(entry: unknown, use: Use): Spot | undefined {
  const name = isInert(entry) && peek(entry, 'name');
  if (typeof name !== 'string' || !name.includes(' > ')) return undefined;
  const [only, other] = textsIn(use).filter(({ value }) => name.includes(` > ${String(value)}`));
  return other ? undefined : only?.spot;
}

/**
 * The place of each entry that `holds`, in the order that flattening gives them. A call may make new
 * entries of those that went in. They keep their places only if just as many come out.
 */
export function spotsIn(
  use: Use,
  holds: (entry: object) => boolean,
  depth = 0,
): (Spot | undefined)[] {
  const { value, spot, parts = [] } = use;
  if (!isInert(value) || depth > DEPTH) return [];
  const within = (all: Use[]) => all.flatMap((it) => spotsIn(it, holds, depth + 1));
  const ofParts = within(parts);
  if (isArray(value)) {
    const spotOf = (item: unknown) =>
      (isInert(item) && holds(item) && spotOfName(item, use)) || spot;
    const ofItems = within(value.map((item) => ({ value: item, spot: spotOf(item) })));
    return ofItems.length === ofParts.length ? ofParts : ofItems;
  }
  // A promise does not show what it will give.
  if (!isPlainObject(value)) return ofParts;
  const own = holds(value) ? [ofParts.length === 1 ? ofParts[0] : spot] : [];
  return [...within(listsIn(value)), ...own];
}
