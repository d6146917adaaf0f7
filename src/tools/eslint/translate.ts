// An eslintrc's settings under the names that a flat config has for them, so that the two can be compared.
import { runInNewContext } from 'node:vm';
import type { Path } from '../../index';
import { requireFrom } from '../installation';
import type { Settings } from '../tool';
import { isRulePath, listOf, remembering } from '../values';
import { pluginPackage } from './eslintrc';
import { withNames } from './names';
import { isFilledIn } from './rules';

interface Environment {
  globals?: Settings;
  parserOptions?: Settings;
}

/** ESLint's own environments, and those of the plugins, such as `jest/globals`. */
function environmentOf(name: string, cwd: string, eslintFolder: string): Environment {
  const [, plugin, own = name] = /^(.+)\/([^/]+)$/.exec(name) ?? [];
  if (plugin) {
    const { environments } = requireFrom(cwd)(pluginPackage(plugin)) as {
      environments?: Record<string, Environment>;
    };
    return environments?.[own] ?? {};
  }
  const { Legacy } = requireFrom(eslintFolder)('@eslint/eslintrc') as {
    Legacy: { environments: Map<string, Environment> };
  };
  return Legacy.environments.get(own) ?? {};
}

export function inFlatTerms(config: Settings, cwd: string, eslintFolder: string): Settings {
  const { rules, settings, parser, noInlineConfig, reportUnusedDisableDirectives } = config;
  const environments = Object.entries(config.env ?? {}).flatMap(([name, isOn]) =>
    isOn ? environmentOf(name, cwd, eslintFolder) : [],
  );
  const merged = (key: keyof Environment) =>
    Object.assign({}, ...environments.map((it) => it[key]), config[key]) as Settings;
  const { ecmaVersion = 5, sourceType = 'script', ...parserOptions } = merged('parserOptions');
  const plugins = listOf(config.plugins as string[]).map((name) => [name, name]);
  return withNames({
    rules,
    settings,
    plugins: Object.fromEntries(plugins),
    languageOptions: {
      ecmaVersion,
      sourceType,
      globals: merged('globals'),
      parser: typeof parser === 'string' ? (requireFrom(cwd)(parser) as unknown) : undefined,
      parserOptions,
    },
    linterOptions: { noInlineConfig, reportUnusedDisableDirectives },
  });
}

/** The language's own globals. An eslintrc has them from `env`, and a flat config from `ecmaVersion`. */
const builtIns = remembering(() => runInNewContext('globalThis') as object);
const isBuiltIn = (name: string) =>
  name in builtIns(undefined) && !/^(?:console|WebAssembly)$/.test(name);

export function isSameAcross(
  gap: 'versions' | 'kinds',
  path: Path,
  one: unknown,
  other: unknown,
): boolean {
  const [key, last, sides] = [path[0], String(path.at(-1)), [one, other]];
  // Each version spells out more of a rule's default options.
  if (isRulePath(path))
    return !sides.includes(undefined) && (isFilledIn(one, other) || isFilledIn(other, one));
  if (gap === 'versions') return false;
  if (key === 'plugins') return !sides.includes(undefined);
  if (key === 'linterOptions') return sides.every((it) => !it || it === 'off');
  // Under a flat config, `sourceType` says whether a file may return.
  if (last === 'globalReturn') return true;
  return path.at(-2) === 'globals' && sides.includes(undefined) && isBuiltIn(last);
}
