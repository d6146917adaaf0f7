// The function that traced code calls. It never runs any of that code's getters, and changes no value.
import { isArray, isContainer, isPlainObject } from '../../core/values';
import { isInert, peek } from '../peek';
import { noteListing, setterOfComputed, settersByOrder } from './copies';
import { sites, type Site, type Spot } from './sites';
import { setLiteral, setterOf, settersOf } from './spots';

/** The texts of a list count as its keys. */
const keysOf = (source: object) =>
  isArray(source) ? source.filter((it) => typeof it === 'string') : Object.keys(source);

function copyKeys(source: unknown, target: object): void {
  if (!isInert(source)) return;
  const setters = settersOf(target);
  for (const key of keysOf(source)) setters.set(key, setterOf(source, key));
}

function noteLiteral(object: object, site: Extract<Site, { kind: 'literal' }>): void {
  const { spot, members } = site;
  if (members.every((member) => 'key' in member)) return setLiteral(object, site);
  setLiteral(object, { spot, members: [] });
  const setters = settersOf(object);
  for (const member of members) {
    if ('key' in member) {
      setters.set(member.key, member.spot);
      continue;
    }
    const isKnown = member.site.values.length > 0;
    const operand = member.site.values.pop();
    if (member.spot && typeof operand === 'string')
      setters.set(operand, setterOfComputed(operand, peek(object, operand), member.spot));
    // A spread that cannot be looked into may have set any key.
    else if (
      !member.spot &&
      (!isKnown || (typeof operand === 'object' && operand && !isInert(operand)))
    )
      setters.clear();
    else if (!member.spot) copyKeys(operand, object);
  }
}

/** Stands in for `target` on the left of one assignment, and so learns the key and the value. */
function watchAssignment(target: unknown, spot: Spot): unknown {
  if (!isInert(target) || !isPlainObject(target) || !Object.isExtensible(target)) return target;
  return new Proxy(
    {},
    {
      get: (_, key) => target[key],
      set(_, key, value) {
        if (typeof key === 'string')
          settersOf(target).set(key, spot.computed ? setterOfComputed(key, value, spot) : spot);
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

function note(site: Site, [first, ...others]: unknown[]): void {
  const [second, third] = others;
  if (site.kind === 'operand') site.values.push(first);
  else if (site.kind === 'listing') noteListing(first, site.spot);
  else if (site.kind === 'built') noteBuilt(first, site.spot);
  else if (site.kind === 'clone') noteClone(first, site.source.values.pop());
  else if (site.kind === 'export' && isInert(second))
    settersOf(second).set(site.key as string, site.spot);
  else if (site.kind === 'assign' && isInert(first))
    for (const source of others) copyKeys(source, first);
  else if (site.kind === 'define' && isInert(first) && typeof second === 'string') {
    // Babel's helper takes the value itself, in place of a descriptor.
    const value = isInert(third) && Object.hasOwn(third, 'value') ? peek(third, 'value') : third;
    settersOf(first).set(second, setterOfComputed(second, value, site.spot));
  }
}

/** How many traced loads, or questions about one, are under way. At other times nothing is noted. */
export const recording = { count: 0 };

export function record(value: unknown, number: number): unknown {
  const site = sites[number];
  if (recording.count === 0 || !site) return value;
  if (site.kind === 'assignment') return watchAssignment(value, site.spot);
  try {
    if (site.kind === 'literal') noteLiteral(value as object, site);
    else note(site, value as unknown[]);
  } catch {
    // Listing the exports of a module that has not run yet throws. The keys then have no lines.
  }
  return value;
}
