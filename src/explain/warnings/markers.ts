// Keys that were meant as `$replace`, `$remove`, `$add` or `$env`, and have been taken as data.
import type { KnownKey } from '../../core/known-key';
import { placeIn } from '../../core/layer';
import { closeTo } from '../../core/near-miss';
import { formatPath, type Path } from '../../core/paths';
import { isArray, isContainer, isPlainObject, type PlainObject } from '../../core/values';
import { isPublished, type CheckInput, type Finding } from './check';

const MARKERS = ['$replace', '$remove', '$add'];

export const USUAL_ENVS = ['production', 'development', 'test', 'staging'];

function isEnvSections(
  { envName, declared }: CheckInput,
  key: string,
  layer: PlainObject,
): boolean {
  const value = layer[key];
  if (envName === undefined || !isPlainObject(value) || !/^\$?env(?:s|ironments?)?$|^\$/i.test(key))
    return false;
  const isSetting = (name: string) => Object.hasOwn(layer, name) || declared?.keys().includes(name);
  if (!/env/i.test(key)) return closeTo(key, ['$env']).length > 0;
  return Object.entries(value).some(
    ([name, section]) =>
      [envName, ...USUAL_ENVS].includes(name) &&
      isPlainObject(section) &&
      (key[0] === '$' || Object.keys(section).some(isSetting)),
  );
}

function problemWith(
  input: CheckInput,
  holder: PlainObject,
  path: Path,
  known?: KnownKey,
): string | undefined {
  const key = String(path.at(-1));
  if (known?.keys().includes(key) || (path.length === 1 && input.isNamed(path))) return undefined;
  if (path.length === 1 && isEnvSections(input, key, holder))
    return `"${key}" is an ordinary key, and does not depend on the environment. Did you mean "$env"?`;
  if (!input.hasMarkers) return undefined;

  const isList = known?.types().join() === 'array';
  if (key === '$add') {
    // A tool that takes objects there may have an `$add` of its own.
    const isStray = Object.keys(holder).length === 1 && path.every((it) => typeof it === 'string');
    if (!isList && !(isStray && !known?.types().length)) return undefined;
    return isArray(holder[key])
      ? `$add finds no list to add to at "${formatPath(path.slice(0, -1))}", and is taken as data. Write the list itself.`
      : '$add takes a list, and this one is taken as data. Put its value in brackets.';
  }
  const [meant] =
    key[0] === '$' ? closeTo(key, MARKERS) : isList ? closeTo(`$${key}`, MARKERS) : [];
  // `$and` belongs to a database's queries, not to us.
  const isSlip =
    meant && meant !== key && (meant !== '$add' || isList || /^\$(?:ad|addd?)$/i.test(key));
  return isSlip
    ? `"${key}" is no marker, and is taken as data. Did you mean "${meant}"?`
    : undefined;
}

export function* misspeltMarkers(input: CheckInput): Generator<Finding> {
  for (const { layer, prepared } of input.history.records) {
    if (isPublished(layer) || layer.source === 'defaults') continue;
    const seen = new Set<unknown>();
    const waiting: [unknown, Path, KnownKey?][] = [[prepared, [], input.declared]];
    for (const [value, at, known] of waiting) {
      if (!isContainer(value) || seen.has(value)) continue;
      seen.add(value);
      for (const name of Object.keys(value)) {
        const key = isArray(value) ? Number(name) : name;
        const path = [...at, key];
        const isSuspect = /^\$|^(?:env|add|re[mp])/i.test(name);
        const message = isSuspect && problemWith(input, value, path, known);
        if (message) yield { ...placeIn(layer, path), path, message };
        else if (isContainer(value[key])) waiting.push([value[key], path, known?.at(key)]);
      }
    }
  }
}
