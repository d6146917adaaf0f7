// Stylelint's config.
import { ignoredByFiles } from './ignored';
import { importInstalled, matchGroups } from './project';
import { isObject, listOf, type Overrides, type Question, type Settings, type Tool } from './tool';

interface Stylelint {
  resolveConfig(file: string, options: object): Promise<{ rules?: Settings } | undefined>;
}

/** The rules whose first option is a list are named so, in Stylelint and in its plugins. */
const TAKES_A_LIST = /-list$|order$/;

/** Stylelint keeps a rule as `[primary, secondary]`, or as `null` when it is off. */
function normalizeRule(name: string, value: unknown): unknown {
  if (!Array.isArray(value)) return value === null || value === undefined ? null : [value];
  const [primary, secondary] = value as unknown[];
  if (value.length > 0 && (primary === null || primary === undefined)) return null;
  if (value.length === 1)
    return Array.isArray(primary) || !TAKES_A_LIST.test(name) ? value : [value];
  const isPair =
    value.length === 2 && isObject(secondary) && !(isObject(primary) && TAKES_A_LIST.test(name));
  return isPair ? value : [value];
}

/** Stylelint puts all that a config extends, for this file too, beneath the config's own settings. */
function withPresetsFirst(config: Settings): unknown {
  const { overrides, ...own } = config;
  const sections = listOf(overrides as Settings[]);
  if (!sections.some((section) => section.extends)) return config;
  const parts = [own, ...sections].map(({ files, extends: presets, ...rest }) => ({
    below: { files, extends: presets },
    above: { files, ...rest },
  }));
  return [
    ...parts.map(({ below }) => below).filter((below) => below.extends),
    ...parts.map(({ above }) => above),
  ];
}

export function stylelint(question: Question): Tool {
  const { cwd, file } = question;
  const extending = new Set<string | undefined>();
  const modules: Overrides[string] = {
    preprocessor: ({ value }) => listOf<unknown>(value),
    path: 'module',
    resolve: { prefix: false, prefer: 'import' },
    // Stylelint drops a repeat, but not one between a config and what it extends.
    processor({ value, current, filepath }) {
      const all = [...listOf<unknown>(current), ...listOf<unknown>(value)];
      return extending.has(filepath) ? all : [...new Set(all)];
    },
  };
  function invoke(config: Settings, { filepath }: { filepath?: string }): unknown {
    if (config.extends) extending.add(filepath);
    return withPresetsFirst(config);
  }

  return {
    options: {
      name: 'stylelint',
      presets: 'extends',
      plugins: false,
      markers: false,
      sections: { match: matchGroups('ignores'), label: 'name' },
      processor: 'replace',
      invoke,
      overrides: {
        extends: {
          resolve: { prefix: false, prefer: 'import', fallback: cwd },
          inline: true,
          invoke,
        },
        rules: {
          processor: 'mergeShallow',
          preprocessor: ({ value }) =>
            Object.fromEntries(
              Object.entries(value as Settings).map(([name, it]) => [
                name,
                normalizeRule(name, it),
              ]),
            ),
        },
        plugins: modules,
        processors: modules,
        ignoreFiles: { preprocessor: ({ value }) => listOf<unknown>(value), path: 'file' },
      },
    },
    prefix: 'rules',
    topKeys: 'extends plugins overrides customSyntax ignoreFiles defaultSeverity fix cache'.split(
      ' ',
    ),
    usualSpelling: ([key, name], value) =>
      key === 'rules' && name ? normalizeRule(String(name), value) : value,
    ignored: () => ignoredByFiles(question, ['.stylelintignore']),
    async ask() {
      const tool = file ? await importInstalled<Stylelint>('stylelint', cwd) : undefined;
      return tool && { ...(await tool.resolveConfig(file as string, { cwd }))?.rules };
    },
  };
}
