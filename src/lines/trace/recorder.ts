// What traced code calls as it runs. It notes who sets each key, and changes nothing.
import { isArray, isContainer, isPlainObject } from '../../core/values';
import { isInert, peek } from '../peek';
import { noteListing, setterOfComputed, settersByOrder } from './copies';
import {
  isOwn,
  PLAIN,
  siteAt,
  takeOperand,
  tracedFiles,
  type Input,
  type Site,
  type Spot,
  type TracedFile,
} from './sites';
import {
  copiedAt,
  setLiteral,
  setPlainLiteral,
  setterOf,
  settersOf,
  startOf,
  type Setter,
} from './spots';
import { noteAwait, noteCall, noteList, useOf, type Use } from './uses';

/** The texts of a list count as its keys. */
const keysOf = (source: object) =>
  isArray(source) ? source.filter((it) => typeof it === 'string') : Object.keys(source);

function copyKeys(source: unknown, target: object, spot?: Spot): void {
  if (!isInert(source)) return;
  const setters = settersOf(target);
  for (const key of keysOf(source)) {
    const setter = setterOf(source, key);
    setters.set(key, spot ? copiedAt(spot, setter) : setter);
  }
}

/** The use of each item of a list. `spreads` are the values that were spread into it. */
function partsOf(list: unknown[], items: Input[], spreads: unknown[]): Use[] {
  let index = 0;
  return items.map(({ spot, isSpread }) => {
    if (!isSpread) return useOf(list[index++], spot);
    const spread = spreads.shift();
    // What is no list takes the room that the other items leave.
    const length = isArray(spread) ? spread.length : list.length - items.length + 1;
    index += length;
    return useOf(isArray(spread) ? spread : list.slice(index - length, index), spot);
  });
}

function noteLiteral(object: object, site: Extract<Site, { kind: 'literal' }>): void {
  const { spot, members, items } = site;
  const operands = members.map((it) => ('key' in it ? [] : takeOperand(spot.file, it.operand)));
  if (items) noteList(object, partsOf(object as unknown[], items, operands.flat()));
  // A package's copy of an object starts where that object does.
  const [[first] = []] = operands;
  const isCopy = !isOwn(spot) && !isArray(object) && isInert(first);
  const { setters } = setLiteral(object, (isCopy && startOf(first)) || spot);
  members.forEach((member, index) => {
    const noted = operands[index] ?? [];
    const [operand] = noted;
    if ('key' in member) setters.set(member.key, member.spot);
    else if (!member.isSpread) {
      if (typeof operand === 'string')
        setters.set(operand, setterOfComputed(operand, peek(object, operand), member.spot));
    }
    // A spread that cannot be looked into may have set any key.
    else if (noted.length === 0 || (typeof operand === 'object' && operand && !isInert(operand)))
      setters.clear();
    else copyKeys(operand, object, member.spot);
  });
}

/** The key that a call of a helper such as `_defineProperty` is about to set. */
let announced: { target: object; key: string; value: unknown; setter: Setter } | undefined;

function noteComputed(target: object, key: string, value: unknown, spot: Spot): Setter {
  // The code inside that helper is not who sets the key.
  const isAnnounced =
    announced?.target === target && announced.key === key && Object.is(announced.value, value);
  const setter = (isAnnounced && announced?.setter) || setterOfComputed(key, value, spot);
  announced = undefined;
  settersOf(target).set(key, setter);
  return setter;
}

function noteDefinition(target: object, key: string, given: unknown, spot: Spot): void {
  // Most getters are the exports of a compiled module, and no copies.
  if (isInert(given) && Object.hasOwn(given, 'get') && !Object.hasOwn(given, 'set'))
    return void settersOf(target).set(key, spot);
  // Babel's helper takes the value itself, in place of a descriptor.
  const value = isInert(given) && Object.hasOwn(given, 'value') ? peek(given, 'value') : given;
  announced = { target, key, value, setter: noteComputed(target, key, value, spot) };
}

/** Stands in for `target` on the left of one assignment, and so learns the key and the value. */
function watchAssignment(target: unknown, spot: Spot): unknown {
  if (!isInert(target) || !isPlainObject(target) || !Object.isExtensible(target)) return target;
  return new Proxy(
    {},
    {
      get: (_, key) => target[key],
      set(_, key, value) {
        if (typeof key === 'string' && spot.computed) noteComputed(target, key, value, spot);
        else if (typeof key === 'string') settersOf(target).set(key, spot);
        return Reflect.set(target, key, value);
      },
    },
  );
}

function noteBuilt(object: unknown, spot: Spot): void {
  if (!isInert(object)) return;
  const inOrder = settersByOrder(object, spot);
  Object.keys(object).forEach((key, index) =>
    settersOf(object).set(key, inOrder?.[index] ?? setterOfComputed(key, peek(object, key), spot)),
  );
}

function noteClone(clone: unknown, source: unknown, seen = new Set<unknown>()): void {
  if (!isInert(source) || !isContainer(clone) || seen.has(clone)) return;
  seen.add(clone);
  copyKeys(source, clone);
  for (const key of Object.keys(clone)) noteClone(clone[key], peek(source, key), seen);
}

function note(file: TracedFile, site: Site, [first, ...others]: unknown[]): void {
  const [second, third] = others;
  const [source] = 'source' in site ? takeOperand(file, site.source) : [];
  switch (site.kind) {
    case 'operand':
      return void site.values.push(first);
    case 'listing':
      return noteListing(first, site.spot);
    case 'built':
      return noteBuilt(first, site.spot);
    case 'clone':
      return noteClone(first, source);
    case 'descriptors':
      return copyKeys(source, first as object);
    case 'await':
      return noteAwait(first, source);
    case 'call': {
      const inputs = site.inputs.map(({ operand = 0, spot }) =>
        useOf(takeOperand(file, operand)[0], spot),
      );
      return noteCall(first, site.spot, inputs, second, site.method);
    }
    case 'export':
      if (isInert(second)) settersOf(second).set(site.key as string, site.spot);
      return;
    case 'assign':
      if (isInert(first)) for (const it of others) copyKeys(it, first, site.spot);
      return;
    case 'define':
      if (isInert(first) && typeof second === 'string')
        noteDefinition(first, second, third, site.spot);
  }
}

/** How many traced loads, or questions about one, are under way. At other times nothing is noted. */
export const recording = { count: 0 };

export function record(value: unknown, id: string, number: number): unknown {
  const file = recording.count > 0 && tracedFiles.get(id);
  if (!file) return value;
  const found = file.sites[number];
  if (typeof found === 'string' && found[0] === PLAIN) {
    setPlainLiteral(value as object, file, number);
    return value;
  }
  const site = siteAt(file, number);
  if (site.kind === 'assignment') return watchAssignment(value, site.spot);
  try {
    if (site.kind === 'literal') noteLiteral(value as object, site);
    else note(file, site, value as unknown[]);
  } catch {
    // Listing the exports of a module that has not run yet throws. The keys then have no lines.
  }
  return value;
}
