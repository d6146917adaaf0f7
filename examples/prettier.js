// Prettier's config, as presetry options. A config that is only a name lists that preset.
import { resolve } from 'node:path';
import { from } from 'presetry';

const CODE = ['js', 'ts', 'mjs', 'mts', 'cjs', 'cts'];
const places = [
  'package.json',
  '.prettierrc',
  ...['json', 'yml', 'yaml', 'json5'].map((end) => `.prettierrc.${end}`),
  ...CODE.flatMap((end) => [`.prettierrc.${end}`, `prettier.config.${end}`]),
  '.prettierrc.toml',
];

export default {
  name: 'prettier',
  sources: [from.search({ places })],
  plugins: false,
  sections: { ignores: 'excludeFiles' },
  processor: 'replace',
  // A section keeps its settings under `options`.
  preprocessor({ value: { options, ...rest } }) {
    delete rest.$schema;
    return { ...rest, ...options };
  },
  overrides: {
    presets: { resolve: { prefix: false } },
    plugins: {
      preprocessor: ({ value, root }) =>
        value.map((id) => (id[0] === '.' ? resolve(root, id) : id)),
    },
  },
};
