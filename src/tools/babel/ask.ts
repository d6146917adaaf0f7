// Asks the installed Babel: 7 or 8.
import { basename, join } from 'node:path';
import { inspect } from 'node:util';
import { importInstalled } from '../installation';
import { nearest, readLines } from '../project';
import {
  type Cause,
  fileStatus,
  type Installation,
  type Installed,
  type Settings,
  type Setup,
} from '../tool';
import { Named, without } from '../values';

interface Plugin {
  key: string;
  options?: Settings;
}

interface Item {
  file?: { resolved: string };
  value: unknown;
  options: unknown;
  name?: string;
}

interface Core {
  loadPartialConfigAsync(
    options: object,
  ): Promise<{ config?: string; babelrc?: string; fileHandling: string; options: Settings } | null>;
  loadOptionsAsync(options: object): Promise<(Settings & { plugins: Plugin[] }) | null>;
  transformAsync(code: string, options: object): Promise<{ options: Record<string, Settings> }>;
}

export interface InstalledBabel extends Installed {
  /** What it exports, which it also hands to each preset. */
  core: object;
  /** The config files that it reads for a file, lowest first. */
  configsFor(file: string): Promise<string[]>;
  targetsFor(file: string): Promise<Settings>;
  /** Its own name for a plugin. */
  nameOf(plugin: unknown, options: unknown): Promise<string>;
}

/** In what it gives, these say only that its work is done: `presets` is empty, and `babelrc` is off. */
const SPENT = ['babelrc', 'browserslistConfigFile', 'configFile', 'filename', 'presets'];

/** It adds these itself, or makes something else of them. */
const REWORKED = [
  ...SPENT,
  ...'assumptions babelrcRoots cloneInputAst cwd envName extends ignore only passPerPreset plugins root rootMode targets'.split(
    ' ',
  ),
];

const BARE = { configFile: false, babelrc: false, browserslistConfigFile: false };

/** A plugin as the command shows it. */
export function describePlugin(name: string, options: unknown): unknown {
  return Object.values(options ?? {}).some((it) => it !== undefined) ? [name, options] : name;
}

/** For a plugin that gives itself no name, Babel has its file or its place in a list. */
const nameIn = ({ key }: Plugin) =>
  /\$\d+$/.test(key) ? 'a plugin with no name' : key.replace(/.*node_modules[/\\]/, '');

/** The same text for the same options. A preset or a plugin is told by its file, or its code. */
function markOf(options: Settings = {}): string {
  const entries = [options.presets, options.plugins].flat() as (Item | undefined)[];
  const all = [
    without(options, ['filename', 'presets', 'plugins']),
    entries.map((it) => [it?.file?.resolved ?? it?.value, it?.options, it?.name]),
  ];
  return inspect(all, { depth: 8, maxArrayLength: null, breakLength: Infinity });
}

/** They say where and how it was started. */
const OF_THE_RUN = [
  'cwd',
  'root',
  'rootMode',
  'envName',
  'babelrc',
  'cloneInputAst',
  'passPerPreset',
];

function browserslistOf(cwd: string): Cause | undefined {
  const filepath = nearest(['browserslist', '.browserslistrc', 'package.json'], cwd);
  const isManifest = filepath !== undefined && basename(filepath) === 'package.json';
  const starts = isManifest ? /^\s*\{?\s*"browserslist"\s*:/ : /^\s*[^\s#]/;
  const line = (readLines(filepath ?? '') ?? []).findIndex((it) => starts.test(it)) + 1;
  return {
    name: 'browserslist',
    ...(line > 0 && !process.env.BROWSERSLIST && { filepath, line, column: 1 }),
  };
}

export async function connect(
  { cwd, config, envName }: Setup,
  installation: Installation,
): Promise<InstalledBabel> {
  const core = await importInstalled<Core>('@babel/core', installation.seenFrom);
  const { parserOpts, generatorOpts } = (await core.transformAsync('', { ...BARE, cwd })).options;
  const {
    comments,
    compact,
    retainLines = false,
    minified = false,
    sourceMaps = false,
  } = generatorOpts ?? {};
  const defaults = {
    sourceType: parserOpts?.sourceType,
    comments,
    compact,
    retainLines,
    minified,
    sourceMaps,
  };

  const sample = join(cwd, '_');
  const about = (filename: string) => ({
    cwd,
    filename,
    envName,
    ...(config && { configFile: config, babelrc: false }),
  });
  const partialFor = (file: string) =>
    core.loadPartialConfigAsync({ ...about(file), showIgnoredFiles: true });
  // Its messages start with the file that it was asked about, which is of no interest.
  const optionsFor = (file: string) =>
    core.loadOptionsAsync(about(file)).catch((cause: Error) => {
      throw new Error(cause.message.replace(`[BABEL] ${file}: `, ''), { cause });
    });

  return {
    core,
    async configsFor(file) {
      const found = await partialFor(file);
      return [found?.config, found?.babelrc].filter((it) => it !== undefined);
    },
    targetsFor: async (file) => ((await partialFor(file))?.options.targets ?? {}) as Settings,
    async nameOf(plugin, options) {
      const [own] =
        (
          await core.loadOptionsAsync({ ...BARE, cwd, plugins: [[plugin, options]] })
        )?.plugins.slice(-1) ?? [];
      return nameIn(own ?? { key: '$0' });
    },
    async statusOf(file) {
      const found = await partialFor(file);
      return { ...fileStatus(found?.fileHandling === 'ignored'), group: markOf(found?.options) };
    },
    async ask(file = sample, ours) {
      const found = await optionsFor(file);
      if (!found) return { written: {}, inForce: {} };
      const keys = Object.keys({ ...ours, ...found }).filter((key) => !REWORKED.includes(key));
      const plugins = found.plugins.map((it) => describePlugin(nameIn(it), it.options));
      const written = {
        ...Object.fromEntries(keys.map((key) => [key, found[key]])),
        ...(plugins.length > 0 && { plugins }),
      };
      const hasTargets = Object.keys(found.targets ?? {}).length > 0;
      const inForce = { ...defaults, babelrc: !config, ...without(found, SPENT), plugins };
      // The browsers are one value, whether they are written as a query, as an object or not at all.
      const targets = hasTargets ? new Named(undefined, found.targets) : undefined;
      return {
        written,
        inForce,
        compared: { ...without(inForce, OF_THE_RUN), targets },
        causeOf: ([key]) => (key === 'targets' && hasTargets ? browserslistOf(cwd) : undefined),
      };
    },
    async judge(file = sample) {
      await optionsFor(file);
      return [];
    },
  };
}
