// Babel 7's config, through presetry. `optionsFor(file)` goes to Babel with its own loading turned off.
import { dirname, resolve, sep } from 'node:path';
import { version } from '@babel/core';
import compilationTargets from '@babel/helper-compilation-targets';
import { createLoader, findConfig, from } from 'presetry';
import semver from 'semver';

/** Babel's patterns are paths, in which `*` and `**` are whole names. A folder covers all in it. */
function toRegExp(pattern, folder) {
  const escape = (text) => text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
  const names = resolve(folder, pattern)
    .split(sep)
    .map((name) => {
      if (name === '**') return '([^/]+/)*';
      return `${/^\*($|\.)/.test(name) ? `[^/]+${escape(name.slice(1))}` : escape(name)}/`;
    });
  return new RegExp(`^${names.join('')}`);
}

const naming = (kind) => ({ prefix: `babel-${kind}`, org: '@babel', orgPrefix: kind });
const ends = ['.js', '.cjs', '.mjs', '.json', '.cts', '.ts', '.mts'];

/** `targets` is what presets are told, and `dependencies` gathers the files that they rest on. */
export function babelOptions({ cwd = '.', envName, caller, targets, dependencies = [] } = {}) {
  const root = resolve(cwd);
  envName ??= process.env.BABEL_ENV || process.env.NODE_ENV || 'development';
  // A loader serves one environment and one caller, so whatever a config asks may be cached.
  const ask = (question) => question({ envName, caller });
  const api = {
    version,
    cache: Object.assign((how) => (typeof how === 'function' ? ask(how) : undefined), {
      forever() {},
      never() {},
      using: ask,
      invalidate: ask,
    }),
    caller: (read) => read(caller),
    env: (it) =>
      typeof it === 'function'
        ? it(envName)
        : it === undefined
          ? envName
          : [it].flat().includes(envName),
    targets: () => structuredClone(targets),
    addExternalDependency: (file) => dependencies.push(file),
    assertVersion(range) {
      if (semver.satisfies(version, Number.isInteger(range) ? `^${range}.0.0-0` : range)) return;
      throw new Error(`Requires Babel "${range}", but was loaded with "${version}".`);
    },
  };

  function match({ section: { test, include, exclude }, file, dirname }) {
    const matches = (patterns) =>
      [patterns].flat().some((it) => {
        if (typeof it === 'function') return it(file, { dirname, envName, caller });
        return it instanceof RegExp
          ? it.test(file)
          : toRegExp(it, dirname).test(`${file.replaceAll(sep, '/')}/`);
      });
    return (
      (!test || matches(test)) && (!include || matches(include)) && !(exclude && matches(exclude))
    );
  }

  // A .babelrc counts only for the files of the root package.
  const babelrc = from.search({
    places: ['.babelrc', ...ends.map((end) => `.babelrc${end}`), 'package.json'],
    stopDir: root,
  });
  const isInRootPackage = (cwd) =>
    dirname(findConfig('package.json', { cwd, home: false }) ?? '.') === root;
  const projectWide = ends.map((end) => `babel.config${end}`);

  // Babel replaces an entry only within one config or preset, so each preset labels those that it lists.
  let presets = 0;
  function labelled({ overrides, env, ...part }, owner) {
    const label = (entry) => {
      const [id, options, name = ''] = Array.isArray(entry) ? entry : [entry];
      return entry && [id, options, `${owner}:${name}`];
    };
    return {
      ...part,
      presets: part.presets?.map(label),
      plugins: part.plugins?.map(label),
      overrides: overrides?.map((section) => labelled(section, owner)),
      env: env?.[envName] && { [envName]: labelled(env[envName], owner) },
    };
  }

  return {
    name: 'babel',
    cwd,
    envName,
    sources: [
      from.file(projectWide, { optional: true }),
      {
        name: 'search',
        read: (context) =>
          isInRootPackage(context.searchDir ?? root) ? babelrc.read(context) : [],
      },
    ],
    sections: { files: 'test', ignores: 'exclude', match },
    dedupe: 'replace',
    processor: 'mergeShallow',
    invoke: (exported) => (typeof exported === 'function' ? exported(api) : exported),
    preprocessor({ value: { env, ...config } }) {
      delete config.include;
      return { ...config, $env: env };
    },
    overrides: {
      presets: {
        resolve: naming('preset'),
        inline: true,
        invoke(exported, { options, dirname }) {
          const preset = exported.default ?? exported;
          return labelled(
            typeof preset === 'function' ? preset(api, options, dirname) : preset,
            `preset ${++presets}`,
          );
        },
      },
      // Babel calls a plugin itself, so it gets the entry that it expects.
      plugins: {
        resolve: naming('plugin'),
        inline: true,
        invoke: (exported, { options, label }) => [exported.default ?? exported, options, label],
        processor: 'arrayPush',
      },
      targets: { processor: 'replace' },
      ...Object.fromEntries(['ignore', 'only', 'extends'].map((key) => [key, { path: 'file' }])),
    },
    // A config's own plugins run first, then its presets' from last to first.
    postProcessor({ value: { plugins = [], ...config } }) {
      const groups = new Map();
      for (const entry of plugins) {
        const owner = /^preset \d+/.exec(entry[2])?.[0];
        groups.set(owner, [...(groups.get(owner) ?? []), entry]);
      }
      const own = groups.get(undefined) ?? [];
      groups.delete(undefined);
      return { ...config, plugins: [own, ...[...groups.values()].reverse()].flat() };
    },
  };
}

/** A section may set `targets`, which every preset is told. So they are loaded first, without presets. */
export function createBabelLoader(settings) {
  const bare = createLoader({
    ...babelOptions(settings),
    presets: false,
    plugins: false,
    postProcessor: false,
  });
  const loaders = new Map();
  return async function optionsFor(file) {
    const { targets: query = {} } = (await bare.load(file)).config;
    const key = JSON.stringify(query);
    if (!loaders.has(key)) {
      const written =
        typeof query === 'string' || Array.isArray(query) ? { browsers: query } : query;
      const wanted = written.esmodules ? { ...written, esmodules: 'intersect' } : written;
      const targets = compilationTargets.default(wanted, {
        configPath: resolve(settings?.cwd ?? '.'),
      });
      loaders.set(key, createLoader(babelOptions({ ...settings, targets })));
    }
    return (await loaders.get(key).load(file)).config;
  };
}
