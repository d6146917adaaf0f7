// What each library does for each workload. A subject loads its library and returns the call.
const { createRequire } = require('node:module');
const { join } = require('node:path');

const LIBRARY = join(__dirname, '../dist/index.js');
const fromExamples = createRequire(join(__dirname, '../examples/package.json'));
const range = (count) => Array.from({ length: count }, (_, index) => String(index));

function engine(library, name) {
  return (root, count) => {
    const expand = require(library)[name];
    const overrides = { presets: { resolve: { prefix: 'bench-preset' } } };
    return () => expand({ presets: range(count) }, { baseDirectory: root, overrides });
  };
}

const C12_BARE = {
  rcFile: false,
  globalRc: false,
  packageJson: false,
  dotenv: false,
  giget: false,
};

/** Each plugin must follow the next one and two others, so the whole list is turned round. */
exports.plugins = {
  presetry(_root, count) {
    const { exConfigSync } = require(LIBRARY);
    const plugins = range(count).map((_, index) => {
      const after = [1, 7, 50].map((step) => `p${index + step}`);
      return Object.assign(
        Object.defineProperty(() => ({ index }), 'name', { value: `p${index}` }),
        { ordering: { after } },
      );
    });
    return () =>
      exConfigSync({ plugins }, { overrides: { plugins: { inline: true, callLast: true } } });
  },
};

exports.presets = {
  presetry: engine(LIBRARY, 'exConfigSync'),
  'presetry async': engine(LIBRARY, 'exConfig'),
  'presetry loader'(root, count) {
    const { from, loadConfigSync } = require(LIBRARY);
    const sources = [from.values({ presets: range(count) })];
    return () => loadConfigSync({ name: 'bench', cwd: root, sources }).config;
  },
  'ex-config': engine('ex-config', 'exConfigSync'),
  'ex-config async': engine('ex-config', 'exConfig'),
  c12(root, count) {
    const { loadConfig } = require('c12');
    return async () => {
      // In c12 the earlier layer wins.
      const overrides = {
        extends: range(count)
          .map((id) => `bench-preset-${id}`)
          .reverse(),
      };
      return (await loadConfig({ ...C12_BARE, name: 'bench', cwd: root, overrides })).config;
    };
  },
  floor(root, count) {
    const load = createRequire(join(root, 'index.js'));
    return () => void range(count).map((id) => load(`bench-preset-${id}`));
  },
};

exports.large = {
  presetry(root, megabytes) {
    const { from, loadConfigSync } = require(LIBRARY);
    const sources = [from.file(`large-${megabytes}.json`)];
    return () => loadConfigSync({ name: 'bench', cwd: root, sources }).config;
  },
};

const deep = (root) => join(root, 'project/1/2/3/4/5');

exports.search = {
  presetry(root) {
    const { loadConfigSync } = require(LIBRARY);
    return () => loadConfigSync({ name: 'bench', cwd: deep(root) }).config;
  },
  lilconfig(root) {
    const { lilconfigSync } = require('lilconfig');
    return () => lilconfigSync('bench', { stopDir: root }).search(deep(root)).config;
  },
  cosmiconfig(root) {
    const { cosmiconfigSync } = require('cosmiconfig');
    return () => cosmiconfigSync('bench', { stopDir: root }).search(deep(root)).config;
  },
  // c12 does not search upwards, so it is told the folder and the file.
  c12(root) {
    const { loadConfig } = require('c12');
    const options = { ...C12_BARE, cwd: join(root, 'project'), configFile: '.benchrc.json' };
    return async () => (await loadConfig(options)).config;
  },
};

const ENDS = ['js', 'ts', 'test.js', 'test.ts', 'tsx'];

/**
 * `start` makes a new loader, which gives a file's rules. In a warm process the libraries, presets
 * and plugins are loaded already, so only finding and merging count.
 */
function perFile(prepare) {
  return (root, count) => {
    const cwd = join(root, 'monorepo');
    const start = prepare(cwd);
    const files = range(count).map((n) =>
      join(cwd, `packages/p${n % 50}/src/f${n % 500}/${n}.${ENDS[Math.floor(n / 500) % 5]}`),
    );
    return () => {
      const rulesOf = start();
      return files.map((file) => {
        const rules = rulesOf(file);
        return ['no-undef', 'no-console', 'semi'].reduce(
          (text, name) => text + (rules[name]?.[0] ?? ''),
          '',
        );
      });
    };
  };
}

const PLACES = ['.js', '.cjs', '.yaml', '.yml', '.json', '']
  .map((end) => `.eslintrc${end}`)
  .concat('package.json');

exports.eslintrc = {
  presetry: perFile((cwd) => {
    const { createLoader, from, mergeWith } = require(LIBRARY);
    // What a linter would give, to read .eslintrc files as ESLint does.
    const options = {
      name: 'eslint',
      presets: 'extends',
      plugins: false,
      sources: [from.search({ places: PLACES, packageKey: 'eslintConfig', cascade: true })],
      sections: { ignores: 'excludedFiles' },
      processor: mergeWith(),
      overrides: {
        extends: { resolve: { prefix: 'eslint-config' } },
        rules: {
          processor: 'overlay',
          overrides: { '*': { preprocessor: ({ value }) => [value].flat(), processor: 'rule' } },
        },
      },
    };
    return () => {
      const { loadSync } = createLoader({ ...options, cwd });
      return (file) => loadSync(file).config.rules;
    };
  }),
  '@eslint/eslintrc': perFile((cwd) => {
    const { CascadingConfigArrayFactory } = fromExamples('@eslint/eslintrc').Legacy;
    return () => {
      const factory = new CascadingConfigArrayFactory({ cwd });
      return (file) => factory.getConfigArrayForFile(file).extractConfig(file).rules;
    };
  }),
};

const flat = (more) =>
  perFile((cwd) => {
    const { createLoader, from } = require(LIBRARY);
    const options = {
      name: 'bench',
      cwd,
      sources: [from.file('flat.json')],
      sections: { matchBase: false },
      processor: 'mergeShallow',
      ...more,
    };
    return () => {
      const { loadSync } = createLoader(options);
      return (file) => loadSync(file).config.rules;
    };
  });

exports.flat = {
  presetry: flat(),
  'presetry ignore': flat({
    ignore: { defaults: ['node_modules'], files: ['.gitignore', '.benchignore'] },
  }),
  '@eslint/config-array': perFile((cwd) => {
    const { ConfigArray } = fromExamples('@eslint/config-array');
    const schema = { rules: { merge: 'assign', validate: 'object' } };
    return () => {
      // It gives a config only to a file that some `files` names.
      const configs = [{ files: ['**/*.js'] }, ...require(join(cwd, 'flat.json'))];
      const array = new ConfigArray(configs, { basePath: cwd, schema }).normalizeSync();
      return (file) => array.getConfig(file).rules;
    };
  }),
};

/** Both libraries cache compiled code in the temporary folder. A size of 0 gives each run a new one. */
function typed(folder) {
  const subject = (load) => (root, isCached) => {
    process.env.TMPDIR = isCached ? root : require('node:fs').mkdtempSync(join(root, 'tmp-'));
    return async () => (await load({ name: 'bench', cwd: join(root, folder) })).config;
  };
  return {
    presetry: subject((options) => require(LIBRARY).loadConfig(options)),
    c12: subject((options) => require('c12').loadConfig({ ...C12_BARE, ...options })),
  };
}

exports.typescript = typed('typed');
exports.enum = typed('enum');
exports.namespace = typed('namespace');
