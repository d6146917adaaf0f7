// commitlint's config.
import { basename } from 'node:path';
import { from } from '../../index';
import { fileStatus, type Options, type Settings, type Setup, type ToolReader } from '../tool';
import { isObject, NO_CONVENTIONS } from '../values';
import { commandFolder } from './ask';

const CODE = [
  ['.js', '.cjs', '.mjs'],
  ['.ts', '.cts', '.mts'],
];
const PLACES = [
  'package.json',
  'package.yaml',
  ...['', '.json', '.yaml', '.yml'].map((end) => `.commitlintrc${end}`),
  ...CODE.flatMap((ends) =>
    ['.commitlintrc', 'commitlint.config'].flatMap((name) => ends.map((end) => name + end)),
  ),
];

const select = ({ value, filepath }: { value: unknown; filepath: string }) =>
  basename(filepath).startsWith('package.')
    ? (isObject(value) && value.commitlint) || undefined
    : value;

/** A rule may be a function that gives it, at once or in a promise. Only the one that wins is run. */
async function settle(config: Settings): Promise<Settings> {
  if (!isObject(config.rules)) return config;
  const rules = { ...config.rules };
  for (const [name, rule] of Object.entries(rules))
    if (typeof rule === 'function') rules[name] = await (rule as () => unknown)();
  return { ...config, rules };
}

export function read({ config, installation }: Setup): ToolReader {
  const options: Options = {
    name: 'commitlint',
    sources: [
      config ? from.file(config, { select }) : from.search({ places: PLACES, start: '.', select }),
    ],
    ...NO_CONVENTIONS,
    presets: 'extends',
    // A rule is a list, and a later rule replaces it whole.
    processor: 'overlay',
    overrides: {
      // `@commitlint/config-conventional` is its own name; `lerna` is commitlint-config-lerna.
      extends: {
        resolve: {
          prefix: 'commitlint-config',
          org: '@commitlint',
          orgPrefix: 'config',
          strict: false,
          prefer: 'import',
          fallback: installation && commandFolder(installation),
        },
      },
      plugins: { processor: 'arrayPush' },
    },
  };
  return {
    optionsFor: () => options,
    statusOf: () => fileStatus(false),
    settle,
  };
}
