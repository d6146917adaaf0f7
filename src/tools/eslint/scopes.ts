// In a flat config, a rule may go only where its plugin is, and where the language is one that it knows.
import { getAt } from '../../core/paths';
import type { Path } from '../../index';
import type { Result, Scope, Settings } from '../tool';
import { isRulePath, listOf } from '../values';

/** `a/rule` is of the plugin `a`, and `@scope/name/rule` of `@scope/name`. ESLint's own rules have none. */
const pluginOf = (rule: string) =>
  rule.includes('/')
    ? rule.slice(0, rule[0] === '@' ? rule.lastIndexOf('/') : rule.indexOf('/'))
    : undefined;

const languageOf = ({ language }: Settings) =>
  typeof language === 'string' && language !== '@/js' ? language : undefined;

const hasTypes = (config: Settings) =>
  ['project', 'projectService', 'programs'].some((key) =>
    getAt(config, ['languageOptions', 'parserOptions', key]),
  );

/** The patterns of the entries that pass `test`. Nothing, if one of them is for all files. */
function patternsWhere(
  { layers }: Result,
  test: (entry: Settings) => unknown,
): Omit<Scope, 'takes'> {
  const entries = layers.filter(({ value }) => test(value));
  const all = (key: 'files' | 'ignores') => entries.flatMap((it) => listOf<unknown>(it[key]));
  const distinct = (patterns: unknown[]) => [
    ...new Map(patterns.map((it) => [String(it), it])).values(),
  ];
  // What one entry ignores, another may take.
  const ignores = distinct(all('ignores')).filter((it) =>
    entries.every((entry) => listOf<unknown>(entry.ignores).includes(it)),
  );
  const isForAll = entries.length === 0 || entries.some(({ files }) => files === undefined);
  return {
    files: isForAll ? undefined : distinct(all('files')),
    ignores: ignores.length > 0 ? ignores : undefined,
  };
}

export function scopesFor(path: Path, all: Result, asked: Settings | undefined): Scope[] {
  if (!isRulePath(path)) return [];
  const plugin = pluginOf(String(path[1]));
  const hasPlugin = (config: Settings) =>
    plugin === undefined || getAt(config, ['plugins', plugin]) !== undefined;
  const isOfPlugin = (config: Settings) =>
    plugin !== undefined && languageOf(config)?.startsWith(`${plugin}/`) === true;
  if (all.layers.some(({ value }) => isOfPlugin(value)))
    return [{ ...patternsWhere(all, isOfPlugin), takes: isOfPlugin }];

  // Who asks for a file of another language knows that the rule is for that too.
  const isForeign = (config: Settings) =>
    ![undefined, asked && languageOf(asked)].includes(languageOf(config));
  const foreign = patternsWhere(all, isForeign).files?.flat() ?? [];
  function scopeOf(
    { files, ignores = [] }: Omit<Scope, 'takes'>,
    test: (config: Settings) => boolean,
  ): Scope {
    const without = [...ignores, ...foreign];
    return {
      files,
      ignores: without.length > 0 ? without : undefined,
      takes: (it) => test(it) && hasPlugin(it) && !isForeign(it),
    };
  }
  const widest = scopeOf(plugin ? patternsWhere(all, hasPlugin) : {}, () => true);
  // Only starting a rule shows that it needs types.
  const typed = patternsWhere(all, hasTypes);
  return plugin && typed.files ? [widest, scopeOf(typed, hasTypes)] : [widest];
}
