// Babel 7's config.
import { dirname } from 'node:path';
import { findConfig, from, loadConfig } from '../index';
import { apiFor, fromBabel, isCovered, matcherFor, type Pattern } from './babel-api';
import { entriesFor } from './babel-entries';
import { installed } from './project';
import { isObject, listOf, type Options, type Question, type Settings, type Tool } from './tool';

interface Babel {
  loadOptionsAsync(options: object): Promise<(Settings & { plugins: { key: string }[] }) | null>;
}

const ENDS = ['.js', '.cjs', '.mjs', '.json', '.cts', '.ts', '.mts'];
const projectWide = () =>
  from.file(
    ENDS.map((end) => `babel.config${end}`),
    { optional: true },
  );

function optionsFor(
  { cwd, file, dataOnly }: Question,
  envName: string,
  targets?: Settings,
): Options {
  const api = apiFor(cwd, envName, targets);
  return {
    name: 'babel',
    cwd,
    file,
    dataOnly,
    envName,
    sources: [projectWide()],
    sections: { files: 'test', ignores: 'exclude', match: matcherFor(envName) },
    dedupe: 'replace',
    processor: 'mergeShallow',
    invoke: (exported: unknown) =>
      typeof exported === 'function' ? (exported as (api: object) => unknown)(api) : exported,
    preprocessor({ value }) {
      const { env, ...config } = value as Settings;
      delete config.include;
      return { ...config, $env: env };
    },
    overrides: {
      ...entriesFor(api, envName),
      targets: { processor: 'replace' },
      babelrcRoots: { processor: 'replace' },
      ...Object.fromEntries(['ignore', 'only', 'extends'].map((key) => [key, { path: 'file' }])),
    },
  };
}

/** The browsers and their versions that a config's `targets`, or else the project's browserslist, stand for. */
function resolveTargets(query: unknown, cwd: string): Settings {
  const written = isObject(query) ? query : { browsers: query };
  const helper = fromBabel<{ default(wanted: object, options: object): Settings }>(
    '@babel/helper-compilation-targets',
    cwd,
  );
  return helper.default(written.esmodules ? { ...written, esmodules: 'intersect' } : written, {
    configPath: cwd,
  });
}

export async function babel(question: Question): Promise<Tool> {
  const { cwd, file, dataOnly } = question;
  const envName =
    question.envName ?? (process.env.BABEL_ENV || process.env.NODE_ENV || 'development');
  const withoutPresets = async (sources: Options['sources']) =>
    (
      await loadConfig({
        ...optionsFor(question, envName),
        sources,
        presets: false,
        plugins: false,
        overrides: { targets: { processor: 'replace' } },
      })
    ).config as Settings;

  // A .babelrc counts only for the files of the root package, and of those under `babelrcRoots`.
  const { babelrc = true, babelrcRoots: roots } = await withoutPresets([projectWide()]);
  const start = file ? dirname(file) : cwd;
  const manifest = findConfig('package.json', { cwd: start, home: false });
  const folder = manifest ? dirname(manifest) : cwd;
  const covers = (it: Pattern | boolean) =>
    typeof it === 'boolean' ? it : isCovered(it, start, cwd, envName);
  const counts = roots === undefined ? folder === cwd : listOf(roots as Pattern).some(covers);
  const places = ['.babelrc', ...ENDS.map((end) => `.babelrc${end}`), 'package.json'];
  const sources = [
    projectWide(),
    Boolean(babelrc) && counts && from.search({ places, stopDir: folder }),
  ];

  // A section may set `targets`, which every preset is told.
  const hasBabel = !dataOnly && installed('@babel/core', cwd) !== undefined;
  const targets = hasBabel
    ? resolveTargets((await withoutPresets(sources)).targets, cwd)
    : undefined;
  return {
    options: { ...optionsFor(question, envName, targets), sources },
    async ask() {
      if (!hasBabel || !file) return undefined;
      const all = await fromBabel<Babel>('@babel/core', cwd).loadOptionsAsync({
        cwd,
        filename: file,
        envName,
      });
      return all ? { ...all, plugins: all.plugins.map(({ key }) => key) } : undefined;
    },
    // Babel has names of its own for plugins, fills in many keys, and uses up or rewrites others.
    isSame: (ours, theirs, key) =>
      key === 'plugins'
        ? listOf(ours).length === listOf(theirs).length
        : ours === undefined ||
          theirs === undefined ||
          /^(?:targets|babelrc)$/.test(key) ||
          typeof ours === 'object' ||
          ours === theirs,
  };
}
