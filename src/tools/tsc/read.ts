// tsconfig.json.
import { dirname, resolve } from 'node:path';
import { pathFrom } from '../project';
import { fileStatus, type Setup, type ToolReader } from '../tool';
import { listOf, remembering } from '../values';
import type { InstalledTsc } from './ask';
import { optionsWith } from './options';
import { projectsOf } from './projects';

/** These have no one value when they are not set. */
const WHEN_UNSET: Partial<Record<string, string>> = {
  lib: 'takes the libraries of "target", and those of the browser',
  rootDir: 'works it out from the config and its files',
};

export function read(setup: Setup, tsc?: InstalledTsc): ToolReader {
  const { cwd } = setup;
  const optionsOf = remembering(optionsWith);
  const { configFor, holderOf, projectIn } = tsc?.projects ?? projectsOf(setup);

  return {
    optionsFor: async (file) => optionsOf(await configFor(file)),
    statusOf: async (file) => fileStatus(false, (await holderOf(file)) !== undefined),
    listedFiles: () => (setup.config ? tsc?.contentOf(setup.config).files : undefined),
    carriedOver(path, result) {
      const value: unknown = result.get(path);
      const from = result.explain(path).origins.findLast((it) => it.line)?.filepath;
      // Without a `baseUrl`, `paths` start at the config that has them.
      if (path[1] !== 'paths' || !from || result.get('compilerOptions.baseUrl')) return value;
      return listOf(value as string[]).map((it) => resolve(dirname(from), it));
    },
    async notes(file) {
      const top = await configFor(file);
      if (!top) return [];
      const name = pathFrom(cwd, top);
      if (file)
        return (await holderOf(file))
          ? []
          : [
              `No project includes ${pathFrom(cwd, file)}: neither ${name} nor its references. tsc checks it only if another file imports it.`,
            ];
      const others = (await projectIn(top)).references.map((it) => pathFrom(cwd, it));
      return others.length > 0
        ? [
            `${name} refers to projects with options of their own: ${others.join(', ')}. Give --file or --config to ask about one.`,
          ]
        : [];
    },
    notesOnKey([key, name = ''], _, result) {
      const instead =
        key === 'compilerOptions' && result.get([key, name]) === undefined && WHEN_UNSET[name];
      return instead ? [`Without "${name}", tsc ${instead}.`] : [];
    },
  };
}
