// commitlint's config.
import { dirname } from 'node:path';
import { importInstalled, installed } from './project';
import type { Question, Settings, Tool } from './tool';

type Load = (seed: object, options: object) => Promise<{ rules: Settings }>;

/** A rule may be a function that gives it, at once or in a promise. */
async function settle([name, rule]: [string, unknown]): Promise<[string, unknown]> {
  return [name, await (typeof rule === 'function' ? (rule as () => unknown)() : rule)];
}

export function commitlint({ cwd }: Question): Tool {
  return {
    options: {
      name: 'commitlint',
      presets: 'extends',
      plugins: false,
      markers: false,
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
          },
        },
        plugins: { processor: 'arrayPush' },
        rules: {
          preprocessor: async ({ value }) =>
            Object.fromEntries(await Promise.all(Object.entries(value as Settings).map(settle))),
        },
      },
    },
    prefix: 'rules',
    topKeys: 'extends plugins parserPreset formatter defaultIgnores helpUrl prompt'.split(' '),
    async ask() {
      const command = installed('@commitlint/cli', cwd);
      const load = await importInstalled<Load>(
        '@commitlint/load',
        command ? dirname(command) : cwd,
      );
      return (await load?.({}, { cwd }))?.rules;
    },
  };
}
