// The config files that a tool finds, and the places that it tries. No preset is loaded for this.
import { codeOf, partsOf } from '../../core/errors';
import { targetPath } from '../../core/target';
import { runAsync, stepsWithin, type Task } from '../../core/task';
import { type Footprint, withFootprint } from '../../disk/footprint';
import type { Recall } from '../../lifecycle/run';
import { startLoad } from '../../load';
import { createContext } from '../../load/context';
import { readPlan } from '../../load/plan';
import { escapeRegExp } from '../../secrets/mask';
import { redact } from '../../secrets/redact';
import { readSource, withParts } from '../../sources/read-source';
import type { OwnLayer, OwnSource } from '../../sources/source';
import type { Options } from '../../tools/tool';

const FINDERS = ['search', 'rc', 'cosmiconfig', 'file'];

/** Whether a source looks for one config file. */
export const isFinder = (source: OwnSource) =>
  withParts(source).some(({ name }) => FINDERS.includes(name));

/** A load that has read nothing yet. */
export function emptyLoad(options: Options, recall?: (file: string | undefined) => Recall) {
  const plan = readPlan(options);
  const file = targetPath(plan.cwd, options.file);
  return startLoad(plan, file, recall?.(file));
}

export interface ConfigFiles {
  /** Lowest first. */
  layers: OwnLayer[];
  /** The paths at which a config would have been found, in the order tried. */
  tried: string[];
}

/** With `isTolerant`, a source that fails has no layers, and the others are read all the same. */
export async function configFiles(options: Options, isTolerant = false): Promise<ConfigFiles> {
  const load = emptyLoad({ ...options, trace: false });
  const context = createContext(load, load.journal);
  const found: ConfigFiles = { layers: [], tried: [] };
  const footprint: Footprint = {
    poll() {},
    add(key, { paths }) {
      // Other looks are at folders, or at files that are no configs.
      const isPlace = /^(?:search|content) /.test(key);
      found.tried.push(
        ...paths().filter((it) => isPlace || (key.startsWith('kind ') && isNamed(it))),
      );
    },
  };
  const isNamed = (path: string) =>
    new RegExp(`${escapeRegExp(context.fileName)}(?:rc|.config)`).test(
      path.split(/[/\\]/).slice(-2).join('/'),
    );

  function* read(): Task<void> {
    for (const source of load.sources.filter((it) => isFinder(it) || it.name === 'directory')) {
      try {
        found.layers.push(...(yield* readSource(source, context)));
      } catch (error) {
        if (isTolerant) found.tried.push(partsOf(error)?.filepath ?? '');
        if (isTolerant || /^(?:CONFIG|FILE)_NOT_FOUND$/.test(String(codeOf(error)))) continue;
        throw load.journal.mask ? redact(error, load.journal.mask) : error;
      }
    }
  }
  await runAsync(stepsWithin((step) => withFootprint(footprint, step), read()));
  return { ...found, tried: [...new Set(found.tried)] };
}

/** The paths at which the tool looks for a config. No code runs for this. */
export const placesTried = async (options: Options) =>
  (await configFiles({ ...options, dataOnly: true }, true)).tried;
