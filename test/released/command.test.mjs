// "Programs keep working" holds for scripts that run the command, and for what its JSON saved.
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { project } from '../adapters.mjs';
import { folder, node, ROOT, write } from '../setup.mjs';
import { commandOf, FOURTH, RELEASES, SECOND, THIRD } from './oracle.mjs';

const CURRENT = join(ROOT, 'dist/cli.js');

function run(command, cwd, line) {
  const { status, stdout } = node([command, ...line.split(' '), '--json'], { cwd });
  return { status, json: stdout && JSON.parse(stdout) };
}

const OWN_TOOL = {
  '.xrc.yaml': 'presets: [a]\nport: 1\n$env: { test: { port: 2 } }\ndb: { host: h }',
  'node_modules/x-preset-a/index.js': 'module.exports = { port: 0, tags: ["a"], plugins: [] }',
  'other.toml': 'port = 3',
  'plain/.env': 'port=1\nHOST=h ; a comment\n[db]\nuser=me',
  'variables/.env': 'X_PORT=1\nOTHER=2',
  'before.json': { port: 9, tags: [] },
};

const SINCE_SECOND = [
  'print x',
  'print x db.host',
  'print x nothing',
  'print x --env test',
  'print x --config other.toml',
  'explain x port',
  'explain x tags',
  'tree x',
  'check x --strict',
  'diff x before.json',
  'diff x --env test --env production',
];

const LINES = {
  [SECOND]: [...SINCE_SECOND, 'print x --config plain/.env'],
  [THIRD]: [...SINCE_SECOND, 'list x', 'keys x', 'schema x', 'print x --config variables/.env'],
};

LINES[FOURTH] = [...LINES[THIRD], 'check x --unused', 'list x db', 'explain x db.host'];

test.each(RELEASES.slice(1))(
  'the command gives the exit code, and all the JSON, of %s',
  (commit) => {
    const cwd = folder(OWN_TOOL);
    for (const line of LINES[commit]) {
      const [ours, theirs] = [CURRENT, commandOf(commit)].map((it) => run(it, cwd, line));
      // JSON may gain fields. A config may not.
      expect(ours, line)[line.startsWith('print') ? 'toEqual' : 'toMatchObject'](theirs);
    }
  },
);

const CONFIGS = {
  eslint: {
    '.eslintrc.json': {
      root: true,
      env: { node: true },
      rules: { semi: 'error', curly: 1, quotes: [2, 'single'] },
    },
  },
  stylelint: {
    '.stylelintrc.json': {
      rules: { 'block-no-empty': true, 'color-named': null, 'unit-allowed-list': ['px', 'em'] },
    },
  },
  prettier: { '.prettierrc': { semi: false } },
  commitlint: { '.commitlintrc.json': { rules: { 'type-empty': [2, 'never'] } } },
  babel: { '.babelrc': { comments: false }, 'package.json': {} },
};

const OF_THIRD = {
  tsc: {
    'tsconfig.json': {
      extends: '@tsconfig/node20',
      compilerOptions: { outDir: 'out', target: 'ES2020', paths: { a: ['./a'] } },
    },
    'a.ts': '',
  },
  eslint: { '.eslintrc.json': { root: true, extends: 'airbnb-base' } },
  stylelint: {
    '.stylelintrc.json': { extends: 'stylelint-config-standard', ignoreFiles: 'out/**' },
  },
  prettier: { '.prettierrc': '"@github/prettier-config"', '.editorconfig': '[*]\nindent_size = 3' },
  commitlint: { '.commitlintrc.json': { extends: '@commitlint/config-conventional' } },
  babel: {
    'babel.config.json': { presets: ['@babel/react'], comments: false },
    'package.json': {},
  },
};

test.each([
  ...Object.entries(CONFIGS).flatMap((it) =>
    [SECOND, THIRD, FOURTH].map((commit) => [commit, ...it]),
  ),
  ...Object.entries(OF_THIRD).flatMap((it) => [THIRD, FOURTH].map((commit) => [commit, ...it])),
])('what %s saved of an unchanged %s config does not differ', (commit, tool, files) => {
  const cwd = project(files);
  for (const flags of ['', ' --file a.ts']) {
    const { json } = run(commandOf(commit), cwd, `print ${tool}${flags}`);
    expect(json).not.toEqual({});
    write(cwd, { 'before.json': json });
    expect(run(CURRENT, cwd, `diff ${tool} before.json${flags}`)).toEqual({ status: 0, json: [] });
  }
});

const SOURCES = { 'a.ts': '', 'a.js': '', 'src/b.jsx': '', 'src/c.css': '', 'README.md': '' };

/** For each tool, a config in which one value is another than in `OF_THIRD`, and the key of that. */
const CHANGED = {
  tsc: [
    {
      'tsconfig.json': {
        ...OF_THIRD.tsc['tsconfig.json'],
        watchOptions: { watchFile: 'fixedpollinginterval' },
      },
    },
    'watchFile',
  ],
  eslint: [
    { '.eslintrc.json': { root: true, extends: 'airbnb-base', rules: { semi: 0 } } },
    'semi',
  ],
  stylelint: [
    {
      '.stylelintrc.json': {
        extends: 'stylelint-config-standard',
        rules: { 'block-no-empty': null },
      },
    },
    'block-no-empty',
  ],
  prettier: [{ '.editorconfig': '[*]\nindent_size = 5' }, 'tabWidth'],
  commitlint: [
    {
      '.commitlintrc.json': {
        extends: '@commitlint/config-conventional',
        rules: { 'type-empty': [0] },
      },
    },
    'type-empty',
  ],
  babel: [{ 'babel.config.json': { presets: ['@babel/react'], comments: true } }, 'comments'],
  x: [{ 'team.json': { tags: ['b'] } }, 'tags'],
};

test.each(
  Object.entries({
    ...OF_THIRD,
    x: {
      '.xrc.yaml': 'presets: [./team]\nport: 1\n$env: { test: { port: 2 } }',
      'team.json': { tags: ['a'] },
    },
  }),
)(`the %s project that ${FOURTH} saved differs only in what has changed`, (tool, files) => {
  const cwd = project({ ...files, ...SOURCES });
  const { json } = run(commandOf(FOURTH), cwd, `print ${tool} --all`);
  const saved = join(folder({ 'before.json': json }), 'before.json');
  const diff = () => run(CURRENT, cwd, `diff ${tool} ${saved}`);
  expect(diff()).toMatchObject({ status: 0, json: { changes: [], added: [], dropped: [] } });

  const [changed, key] = CHANGED[tool];
  write(cwd, changed);
  const { status, json: found } = diff();
  expect([status, found.changes.map(({ path }) => path.at(-1))]).toEqual([1, [key]]);
});
