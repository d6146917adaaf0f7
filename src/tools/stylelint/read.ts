// Stylelint's config.
import { dirname } from 'node:path';
import { from } from '../../index';
import { ignoredByFiles } from '../ignored';
import { isMatch, isMatchOfNameOrPath, pathFrom, withGroups } from '../project';
import {
  fileStatus,
  type IgnoredBy,
  type Match,
  type Options,
  type Overrides,
  type Result,
  type Settings,
  type Setup,
  type ToolReader,
} from '../tool';
import { isObject, listOf, NO_CONVENTIONS } from '../values';

const CODE = ['.js', '.ts', '.cjs', '.mjs'];
const ENDS = ['', '.json', '.yaml', '.yml', ...CODE];
const PLACES = [
  'package.json',
  ...['.stylelintrc', '.config/stylelintrc'].flatMap((name) => ENDS.map((end) => name + end)),
  ...CODE.map((end) => `stylelint.config${end}`),
];

/** A section applies if any of its patterns matches. So `!a` takes nothing back: it matches all but `a`. */
const match: Match = ({ section, file, root }) =>
  section.files === undefined ||
  listOf<unknown>(section.files).some((it) =>
    isMatchOfNameOrPath(withGroups(String(it)), pathFrom(root, file)),
  );

/** The pattern of `ignoreFiles` that leaves a file out. They are absolute by now. */
function ignoredByKey(file: string, result: Result): IgnoredBy | false {
  const patterns = listOf<string>(result.get('ignoreFiles') as string[]);
  const root = dirname(result.filepath ?? file);
  const index = patterns.findLastIndex((it) =>
    isMatch(withGroups(pathFrom(root, it.replace(/^!/, ''))), pathFrom(root, file)),
  );
  const pattern = patterns[index];
  if (!pattern || pattern[0] === '!') return false;
  const { filepath, line, usedAt } =
    result.explain(['ignoreFiles', index]).origins.find((it) => it.line) ?? {};
  const written = filepath ? pathFrom(dirname(filepath), pattern) : pattern;
  return { pattern: written, filepath, line, usedAt };
}

/** The rules whose first option is a list are named so, in Stylelint and in its plugins. Some lists are maps. */
const takesList = (name: string, item: unknown) =>
  name.endsWith('order') || (name.endsWith('-list') && (!isObject(item) || item instanceof RegExp));

/** Stylelint keeps a rule as `[primary, secondary]`, or as `null` when it is off. */
export function normalizeRule(name: string, value: unknown): unknown {
  if (!Array.isArray(value)) return value === null || value === undefined ? null : [value];
  const [primary, secondary] = value as unknown[];
  if (value.length > 0 && (primary === null || primary === undefined)) return null;
  if (value.length === 1)
    return Array.isArray(primary) || !takesList(name, primary) ? value : [value];
  const isPair =
    value.length === 2 && isObject(secondary) && !(isObject(primary) && name.endsWith('order'));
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

/** Its command takes whatever it is given, and people give it style sheets, and what a section names. */
const isMatched = (file: string, { layers }: Result) =>
  /\.(?:p?css|s[ac]ss|less|sss)$/i.test(file) ||
  layers.some(({ files }) => listOf<unknown>(files).some((it) => !String(it).endsWith('*')));

/** A `customSyntax` for all files may find styles in these. */
const MAY_HOLD_STYLES = /\.(?:vue|svelte|astro|x?html?|xml|svg|php|mdx?|styl|wxss|[cm]?[jt]sx?)$/i;

export function read({ cwd, config }: Setup): ToolReader {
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

  const options: Options = {
    name: 'stylelint',
    sources: [config ? from.file(config) : from.search({ places: PLACES })],
    ...NO_CONVENTIONS,
    presets: 'extends',
    sections: { match, label: 'name' },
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
            Object.entries(value as Settings).map(([name, it]) => [name, normalizeRule(name, it)]),
          ),
      },
      plugins: modules,
      processors: modules,
      ignoreFiles: { preprocessor: ({ value }) => listOf<unknown>(value), path: 'file' },
    },
  };
  const byIgnoreFile = ignoredByFiles(cwd, ['.stylelintignore']);

  return {
    optionsFor: () => options,
    statusOf(file, result) {
      const isOnlyIfNamed =
        !isMatched(file, result) &&
        result.get('customSyntax') !== undefined &&
        MAY_HOLD_STYLES.test(file);
      const ignored = byIgnoreFile(file) || ignoredByKey(file, result);
      return { ...fileStatus(ignored, isOnlyIfNamed || isMatched(file, result)), isOnlyIfNamed };
    },
  };
}
