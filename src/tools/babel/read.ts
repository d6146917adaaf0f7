// Babel's config.
import { dirname, join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { from, loadConfig } from '../../index';
import { nearest } from '../project';
import { fileStatus, type Options, type Settings, type Setup, type ToolReader } from '../tool';
import { listOf, remembering } from '../values';
import { apiFor, isCovered, matcherFor, type Pattern } from './api';
import type { InstalledBabel } from './ask';
import { entriesFor, EXTENDED } from './entries';
import { ignoredBy } from './ignored';

const ENDS = ['.js', '.cjs', '.mjs', '.json', '.cts', '.ts', '.mts'];
const PROJECT_WIDE = ENDS.map((end) => `babel.config${end}`);
const RC_PLACES = ['.babelrc', ...ENDS.map((end) => `.babelrc${end}`), 'package.json'];

/** A part of a config in presetry's terms: `env` holds sections, and `include` is only for matching. */
function withEnvSections(value: unknown): Settings {
  const { env, ...config } = value as Settings;
  delete config.include;
  return { ...config, $env: env };
}

/** An entry takes the place of an earlier one with the same name and label. */
function mergeEntries({ current, value }: { current?: unknown; value: unknown }): unknown[] {
  const idOf = (entry: unknown) => [listOf(entry)[0], listOf(entry)[2]];
  const merged = [...listOf(current)];
  for (const entry of listOf(value)) {
    const index = merged.findIndex((other) => isDeepStrictEqual(idOf(other), idOf(entry)));
    merged[index === -1 ? merged.length : index] = entry;
  }
  return merged;
}

/** The same options, with no preset and no plugin loaded. */
export const asWritten = (options: Options): Options => ({
  ...options,
  presets: false,
  plugins: false,
  preprocessor: ({ value }) => withEnvSections(value),
  overrides: { presets: { processor: mergeEntries }, babelrcRoots: { processor: 'replace' } },
});

const isScript = (file: string) =>
  /\.(?:[cm]?[jt]sx?|es6?)$/.test(file) && !/\.d\.[cm]?ts$/.test(file);

export function read(setup: Setup, installed?: InstalledBabel): ToolReader {
  const { cwd, config, dataOnly, installation } = setup;
  const envName = setup.envName ?? (process.env.BABEL_ENV || process.env.NODE_ENV || 'development');

  function optionsWith(sources: Options['sources'], targets: Settings): Options {
    const api = apiFor(envName, targets, installation, installed?.core);
    return {
      name: 'babel',
      envName,
      sources,
      markers: false,
      sections: { files: 'test', ignores: 'exclude', match: matcherFor(envName) },
      dedupe: 'replace',
      processor: 'mergeShallow',
      invoke: (exported: unknown) =>
        typeof exported === 'function' ? (exported as (api: object) => unknown)(api) : exported,
      preprocessor({ value }) {
        const { extends: base, ...own } = withEnvSections(value);
        return typeof base === 'string'
          ? { ...own, presets: [[base, {}, EXTENDED], ...listOf(own.presets)] }
          : own;
      },
      overrides: {
        ...entriesFor(api, envName, installed),
        targets: { processor: 'replace' },
        babelrcRoots: { processor: 'replace' },
        ignore: { path: 'file', processor: 'replace' },
        only: { path: 'file', processor: 'replace' },
      },
    };
  }

  const projectWide = config ? from.file(config) : from.file(PROJECT_WIDE, { optional: true });
  const loadAlone = () =>
    loadConfig({ ...asWritten(optionsWith([projectWide], {})), cwd, dataOnly, trace: true });
  let alone: ReturnType<typeof loadAlone> | undefined;

  /** A .babelrc counts only for the files of the root package, and of those under `babelrcRoots`. */
  async function packageWithRc(folder: string): Promise<string | undefined> {
    const manifest = nearest(['package.json'], folder);
    const own = manifest ? dirname(manifest) : cwd;
    const found = await (alone ??= loadAlone()).catch(() => undefined);
    const { babelrc = !config, babelrcRoots: roots } = (found?.config ?? {}) as Settings;
    const covers = (it: Pattern | boolean) =>
      typeof it === 'boolean' ? it : isCovered(it, folder, cwd, envName);
    const counts = roots === undefined ? own === cwd : listOf(roots as Pattern).some(covers);
    return babelrc && counts ? own : undefined;
  }

  const shared = remembering((key: string) => {
    const [stopDir, targets] = JSON.parse(key) as [string | null, Settings];
    return optionsWith(
      [projectWide, stopDir && from.search({ places: RC_PLACES, stopDir })],
      targets,
    );
  });
  const rcFor = remembering(async (folder: string) => {
    // Ours comes first, so that the config is traced when it first runs.
    const guess = await packageWithRc(folder);
    const files = await installed?.configsFor(join(folder, '_')).catch(() => undefined);
    const rc = files?.find(
      (it) => RC_PLACES.some((name) => it === join(dirname(it), name)) && it !== config,
    );
    return rc ? dirname(rc) : guess;
  });

  return {
    async optionsFor(file = join(cwd, '_')) {
      const stopDir = await rcFor(dirname(file));
      // A section may set `targets`, which every preset is told.
      const targets = await installed?.targetsFor(file).catch(() => undefined);
      return shared(JSON.stringify([stopDir, targets ?? {}]));
    },
    statusOf: (file, result) => fileStatus(ignoredBy(file, result, cwd, envName), isScript(file)),
  };
}
