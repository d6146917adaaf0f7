// Prettier's config. One that is only a name lists that preset.
import { join, resolve } from 'node:path';
import { from } from '../index';
import { editorconfig } from './editorconfig';
import { ignoredByFiles } from './ignored';
import { importInstalled, matchGroups } from './project';
import type { Question, Settings, Tool } from './tool';

interface Prettier {
  resolveConfig(file: string, options: object): Promise<Settings | null>;
}

const CODE = ['js', 'ts', 'mjs', 'mts', 'cjs', 'cts'];
const PLACES = [
  'package.json',
  '.prettierrc',
  ...['json', 'yml', 'yaml', 'json5'].map((end) => `.prettierrc.${end}`),
  ...CODE.flatMap((end) => [`.prettierrc.${end}`, `prettier.config.${end}`]),
  '.prettierrc.toml',
];

export function prettier(question: Question): Tool {
  const { cwd, file } = question;
  // With no file, what counts is what holds for a name that nothing singles out.
  const subject = file ?? join(cwd, '_');
  return {
    options: {
      name: 'prettier',
      sources: [editorconfig(subject), from.search({ places: PLACES })],
      plugins: false,
      markers: false,
      sections: { ignores: 'excludeFiles', match: matchGroups('excludeFiles') },
      processor: 'replace',
      // A section keeps its settings under `options`.
      preprocessor({ value }) {
        const { options, ...rest } = value as Settings;
        delete rest.$schema;
        return { ...rest, ...(options as Settings) };
      },
      overrides: {
        presets: { resolve: { prefix: false } },
        plugins: {
          items: {
            preprocessor: ({ value, dirname, root = dirname }): unknown =>
              typeof value === 'string' && value[0] === '.' ? resolve(root, value) : value,
          },
        },
      },
    },
    ignored: () => ignoredByFiles(question, ['.gitignore', '.prettierignore']),
    async ask() {
      const tool = file ? await importInstalled<Prettier>('prettier', cwd) : undefined;
      return tool && { ...(await tool.resolveConfig(subject, { editorconfig: true })) };
    },
  };
}
