import { copy } from '../core/copy';
import { fail } from '../core/errors';
import type { KnownKey } from '../core/known-key';
import type { Remark } from '../core/layer';
import { formatPath, splitPath, type Path } from '../core/paths';
import { getOwn, isArray, isPlainObject } from '../core/values';
import { knownAt } from '../schema/known';
import { toBoolean } from '../schema/text';
import type { Assignment } from './text-layer';
import { knownPath } from './variables';

export interface FlagRules {
  known: KnownKey;
  alias: Readonly<Record<string, string>>;
  configFlag: string | false;
  /** Gathers what there is to say of flags that do not do what they seem to. */
  remarks?: Remark[];
}

const isFlag = (arg: string) => /^-(?![\d.]|$)/.test(arg);

function pathOf(key: string, { alias, known, configFlag }: FlagRules): Path {
  const target = (getOwn(alias, key) as string | undefined) ?? key;
  return target === configFlag ? [target] : knownPath(target, known);
}

function typesAt(path: Path, { known, configFlag }: FlagRules): readonly string[] {
  return path.length === 1 && path[0] === configFlag ? ['string'] : knownAt(known, path).types();
}

/** `-abc` is `-a -b -c`, unless `abc` is an alias itself. In `-ap80`, `80` is the value of `-p`. */
function splitCluster(arg: string, rules: FlagRules): string[] {
  const [, letters = ''] = /^-([a-z][^=]*)/i.exec(arg) ?? [];
  if (letters.length < 2 || Object.hasOwn(rules.alias, letters)) return [arg];
  const isKnown = (key: string) =>
    Object.hasOwn(rules.alias, key) || typesAt(pathOf(key, rules), rules).length > 0;
  if (isKnown(letters.replace(/^no-/, '')) && ![...letters].every(isKnown)) {
    const message = `-${letters} has one dash, so each letter is a flag. Did you mean --${letters}?`;
    rules.remarks?.push({
      kind: 'flag',
      message,
      paths: [...letters].map((it) => pathOf(it, rules)),
    });
  }
  const flags: string[] = [];
  for (let at = 1; at < arg.length; at++) {
    const [letter, rest] = [arg.charAt(at), arg.slice(at + 1)];
    const types = typesAt(pathOf(letter, rules), rules);
    const needsValue = types.length > 0 && !types.includes('boolean');
    if (rest !== '' && (needsValue || !/^[a-z]/i.test(rest))) {
      return [...flags, `-${letter}=${rest.replace(/^=/, '')}`];
    }
    flags.push(`-${letter}`);
  }
  return flags;
}

/** Each flag in `args`, in order. Whether one takes the next argument depends on its known type. */
export function readFlags(given: readonly string[], rules: FlagRules): Assignment[] {
  const end = given.indexOf('--');
  const args = given
    .slice(0, end === -1 ? undefined : end)
    .flatMap((arg) => splitCluster(arg, rules));
  const flags: Assignment[] = [];

  for (let index = 0; index < args.length; index++) {
    const arg = args[index] as string;
    if (!isFlag(arg)) continue;
    const [, name = '', key = '', attached] = /^(--?([^=]*))(?:=(.*))?$/s.exec(arg) ?? [];
    if (splitPath(key).includes('')) fail('INVALID_VALUE', `The flag ${name} has an empty key.`);

    let path = pathOf(key, rules);
    const opposite =
      key.startsWith('no-') && typesAt(path, rules).length === 0
        ? pathOf(key.slice('no-'.length), rules)
        : undefined;
    if (opposite && attached !== undefined && typesAt(opposite, rules).includes('boolean')) {
      const isOff = toBoolean(attached);
      if (isOff === undefined)
        fail('INVALID_VALUE', `The flag ${name} takes true or false, or no value.`, {
          path: opposite,
        });
      flags.push({ name, path: opposite, value: !isOff });
      continue;
    }
    const isNegated = opposite !== undefined && attached === undefined;
    if (isNegated) path = opposite;
    const types = typesAt(path, rules);
    const maySwitch = types.length === 0 || types.includes('boolean');
    const isSwitch =
      maySwitch && types.length > 0 && types.every((type) => /boolean|null/.test(type));
    const next = args[index + 1];
    const takesNext =
      next !== undefined &&
      !isNegated &&
      (isSwitch ? /^(?:true|false)$/.test(next) : !isFlag(next));

    if (
      isSwitch &&
      !isNegated &&
      !takesNext &&
      attached === undefined &&
      /^(?:no|off|false|0)$/i.test(next ?? '')
    ) {
      const message = `${name} ${next} turns "${formatPath(path)}" on, as "${next}" is no part of the flag. Write ${name}=false.`;
      rules.remarks?.push({ kind: 'flag', message, paths: [path] });
    }
    if (attached !== undefined) flags.push({ name, path, value: attached });
    else if (takesNext) flags.push({ name, path, value: args[++index] });
    else if (maySwitch) flags.push({ name, path, value: !isNegated });
    else {
      const problem = isNegated ? 'cannot be used, as that key is no switch' : 'needs a value';
      fail('INVALID_VALUE', `The flag ${name} ${problem}.`, { path });
    }
  }
  return flags;
}

/** The same, from what minimist, yargs or commander has parsed. */
export function readParsed(parsed: object, rules: FlagRules): Assignment[] {
  const leaves = (key: string, value: unknown, above: unknown[]): Assignment[] => {
    if (isPlainObject(value) && Object.keys(value).length > 0 && !above.includes(value)) {
      const inner = Object.entries(value);
      return inner.flatMap(([name, item]) => leaves(`${key}.${name}`, item, [...above, value]));
    }
    const flag = { name: `${key.length > 1 ? '--' : '-'}${key}`, path: pathOf(key, rules) };
    const isFiles = flag.path[0] === rules.configFlag && isArray(value);
    const values = isFiles ? value : value === undefined ? [] : [value];
    return values.map((item) => ({ ...flag, value: item }));
  };
  const flags = Object.entries(copy({ ...parsed }))
    .filter(([key]) => !['_', '$0', '--'].includes(key))
    .flatMap(([key, value]) => leaves(key, value, []));
  // Parsers give one flag under each of its spellings; that is no repeat.
  const isFile = ({ path }: Assignment) => path[0] === rules.configFlag;
  const identify = (flag: Assignment) => JSON.stringify([flag.path, isFile(flag) && flag.value]);
  return [...new Map(flags.map((flag) => [identify(flag), flag])).values()];
}
