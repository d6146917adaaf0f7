import { checkArgument, checkOptions } from '../core/check-option';
import { fail, partsOf, rewrite } from '../core/errors';
import type { KnownKey } from '../core/known-key';
import type { Remark } from '../core/layer';
import { isArray, isEqual } from '../core/values';
import { knownAt } from '../schema/known';
import { withHome } from '../disk/files';
import { convertText } from './convert';
import { readFiles } from './file';
import { readFlags, readParsed } from './flags';
import type { OwnSource, Source } from './source';
import { textLayer, type Assignment } from './text-layer';

export interface ArgvOptions {
  /** Other names for flags: `{ p: 'db.port' }`. */
  alias?: Readonly<Record<string, string>>;
  /** The flag that names a config file, or `false` for none. Default: `'config'`. */
  configFlag?: string | false;
}

/** Repeats make a list. Where the key is known to hold one value, the last one wins. */
function joinRepeats(flags: readonly Assignment[], known: KnownKey): Assignment[] {
  const groups = new Map<string, Assignment[]>();
  for (const flag of flags) {
    const key = JSON.stringify(flag.path);
    groups.set(key, [...(groups.get(key) ?? []), flag]);
  }
  return [...groups.values()].map((group) => {
    const last = group.at(-1) as Assignment;
    const here = knownAt(known, last.path);
    const types = here.types();
    const isList =
      types.includes('array') || (types.length === 0 && typeof last.value === 'string');
    if (group.length === 1 || !isList) return last;
    const items = group.flatMap(({ name, path, value }) =>
      convertText(value, here, path, () => ({ name })),
    );
    return { ...last, value: items };
  });
}

/** Command-line flags, as words or already parsed. Default: the process's own. */
export function argv(args?: readonly string[] | object, options: ArgvOptions = {}): Source {
  if (args != null)
    checkArgument('from.argv(args)', args, isArray(args) ? 'a list of strings' : 'an object');
  const checked = checkOptions('from.argv', options, {
    alias: 'an object',
    configFlag: 'a string or false',
  });
  const alias = options.alias ?? {};
  for (const [name, key] of Object.entries(alias)) checkArgument(`alias.${name}`, key, 'a string');
  const configFlag = options.configFlag ?? 'config';
  const isConfig = ({ path }: Assignment) => path.length === 1 && path[0] === configFlag;

  const source: OwnSource = {
    name: 'argv',
    options: checked,
    nameFor(path, { known }) {
      const dotted = `--${path.join('.')}`;
      const setsIt = (flag: string) =>
        isEqual(readFlags([`${flag}=1`], { known, alias, configFlag })[0]?.path, path);
      return [dotted.replace(/(?<=[a-z\d])[A-Z]/g, (it) => `-${it.toLowerCase()}`), dotted].find(
        setsIt,
      );
    },
    *read(context) {
      const given = args ?? process.argv.slice(2);
      const remarks: Remark[] = [];
      const rules = { known: context.known, alias, configFlag, remarks };
      const flags = isArray(given) ? readFlags(given as string[], rules) : readParsed(given, rules);

      const layers = [];
      for (const { name, value } of flags.filter(isConfig)) {
        if (typeof value !== 'string' || !value)
          fail('INVALID_VALUE', `The flag ${name} needs a file.`);
        try {
          layers.push(...(yield* readFiles(context, [withHome(value)])));
        } catch (error) {
          const parts = partsOf(error);
          if (parts)
            rewrite(error as Error, { ...parts, reason: `${parts.reason} (from ${name})` });
          throw error;
        }
      }
      const settings = joinRepeats(
        flags.filter((flag) => !isConfig(flag)),
        context.known,
      );
      const layer = textLayer(settings, context.known);
      return [...layers, layer && { ...layer, remarks: () => remarks }];
    },
  };
  return source;
}
