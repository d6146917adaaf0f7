// Stylelint's config, as presetry options.
import { createRequire } from 'node:module';
import { join } from 'node:path';

const isOptions = (value) => typeof value === 'object' && value !== null && !Array.isArray(value);

/** Stylelint keeps a rule as `[primary, secondary]`, or as `null` when it is off. */
function normalizeRule({ value }) {
  const list = Array.isArray(value) ? value : [value];
  const [primary, secondary] = list;
  if (list.length > 0 && (primary === null || primary === undefined)) return null;
  // Any other list, such as `['px', 'em']`, is itself the primary option.
  const isPair = list.length === 2 && !isOptions(primary) && isOptions(secondary);
  return isPair || list.length === 1 ? list : [list];
}

/** Stylelint puts all that a config extends, for this file too, beneath the config's own settings. */
function invoke(config) {
  if (!config.overrides?.some((section) => section.extends)) return config;
  const { overrides, ...own } = config;
  const parts = [own, ...overrides].map(({ files, extends: presets, ...rest }) => [
    { files, extends: presets },
    { files, ...rest },
  ]);
  return [
    ...parts.map(([below]) => below).filter((below) => below.extends),
    ...parts.map(([, above]) => above),
  ];
}

const toPath = (id, dirname) =>
  typeof id === 'string' ? createRequire(join(dirname, 'config')).resolve(id) : id;
const modules = {
  preprocessor: ({ value, dirname }) => [value].flat().map((id) => toPath(id, dirname)),
  processor: 'arrayUnique',
};

export default {
  name: 'stylelint',
  presets: 'extends',
  plugins: false,
  sections: true,
  processor: 'replace',
  invoke,
  overrides: {
    extends: { resolve: { prefix: false }, inline: true, invoke },
    rules: { processor: 'mergeShallow', overrides: { '*': { preprocessor: normalizeRule } } },
    plugins: modules,
    processors: modules,
    customSyntax: {
      preprocessor: ({ value, dirname }) => (value[0] === '.' ? toPath(value, dirname) : value),
    },
    ignoreFiles: { preprocessor: ({ value }) => [value].flat(), path: 'file' },
  },
};
