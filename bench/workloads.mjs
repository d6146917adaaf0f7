// Writes the files that the benchmark reads.
import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

const EXAMPLES = fileURLToPath(new URL('../examples/node_modules', import.meta.url));

function write(path, text) {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, text);
}

/** 50 nested rules. Each neighbour sets 25 of them too, key for key, so values and lists merge. */
function preset(index) {
  const rules = {};
  for (let n = index * 25; n < index * 25 + 50; n++) {
    const level = index % 2 === 0 ? 'error' : 'warn';
    rules[`rule-${n}`] = { level, options: { max: index, tags: [`tag-${index}`] } };
  }
  return { rules };
}

export function writePresets(root, count) {
  for (let index = 0; index < count; index++) {
    const folder = join(root, 'node_modules', `bench-preset-${index}`);
    const manifest = { name: `bench-preset-${index}`, version: '1.0.0', main: 'index.js' };
    write(join(folder, 'package.json'), JSON.stringify(manifest));
    write(join(folder, 'index.js'), `module.exports = ${JSON.stringify(preset(index), null, 2)};`);
  }
}

export function writeLargeConfig(root, megabytes) {
  const rules = {};
  for (let n = 0, size = 0; size < megabytes * 1e6; n++) {
    const rule = { level: 'error', options: { max: n, names: ['first', 'second'] } };
    rules[`rule-${n}`] = rule;
    size += JSON.stringify(rule).length + `"rule-${n}":,`.length;
  }
  write(join(root, `large-${megabytes}.json`), JSON.stringify({ rules }));
}

export function writeRcFile(root) {
  write(join(root, 'project/.benchrc.json'), JSON.stringify({ port: 8080, tags: ['a', 'b'] }));
  mkdirSync(join(root, 'project/1/2/3/4/5'), { recursive: true });
}

const SECTIONS = [
  { files: ['**/*.ts', '**/*.tsx'], rules: { 'no-undef': 'off' } },
  { files: ['**/*.test.*'], rules: { 'no-console': 'off' } },
  { files: ['packages/p1*/**'], rules: { semi: ['error', 'never'] } },
];

/** 500 folders under three sections: over airbnb-base in an eslintrc, and in a flat config. */
export function writeMonorepo(root) {
  const eslintrc = { root: true, extends: 'airbnb-base', overrides: SECTIONS };
  write(join(root, 'monorepo/.eslintrc.json'), JSON.stringify(eslintrc));
  write(join(root, 'monorepo/flat.json'), JSON.stringify([preset(0), ...SECTIONS]));
  // The forms that people write, and some that match the files.
  const forms = [
    'name-N',
    '*.endN',
    'folder-N/',
    '/top-N',
    'cache-N*',
    '**/deep-N/**',
    'packages/*/out-N',
    '*.[oa]N',
    '!kept-N.js',
    'N?.tsx',
  ];
  const lines = Array.from({ length: 200 }, (_, n) => forms[n % forms.length].replace('N', n));
  write(join(root, 'monorepo/.gitignore'), lines.join('\n'));
  const published = fileURLToPath(new URL('../examples/node_modules', import.meta.url));
  symlinkSync(published, join(root, 'monorepo/node_modules'), 'junction');
  for (let n = 0; n < 500; n++) {
    mkdirSync(join(root, `monorepo/packages/p${n % 50}/src/f${n}`), { recursive: true });
  }
}

export function writeTypeScript(root) {
  write(
    join(root, 'enum/bench.config.ts'),
    `enum Level { off, on }\nexport default { level: Level.on };\n`,
  );
  write(
    join(root, 'namespace/bench.config.ts'),
    `namespace Level { export const on = 1; }\nexport default { level: Level.on };\n`,
  );
  write(join(root, 'typed/port.ts'), 'export const port: number = 8080;\n');
  write(
    join(root, 'typed/bench.config.ts'),
    `import { port } from './port';\ninterface Config { port: number; tags: string[] }\nexport default { port, tags: ['a'] } satisfies Config;\n`,
  );
}

/** Makes ESLint 9 and typescript-eslint of the examples available in `cwd`. */
export function linkEslint(cwd) {
  mkdirSync(join(cwd, 'node_modules/@eslint'), { recursive: true });
  for (const [name, from = name] of [['eslint', 'eslint9'], ['typescript-eslint'], ['@eslint/js']])
    symlinkSync(join(EXAMPLES, from), join(cwd, 'node_modules', name));
  return cwd;
}

/** `count` files under typescript-eslint, and ten sections with ten own lines each. Some are needless. */
export function writeEslintProject(cwd, count) {
  linkEslint(cwd);
  const rules =
    'no-var no-empty no-debugger no-console eqeqeq curly yoda no-eval no-alert no-with'.split(' ');
  const patterns = [1, 2, 3, 4, 5, 6, 7]
    .map((n) => `src/p${n}/**`)
    .concat('**/*.tsx', '**/f1*/**', '**/*.js');
  const sections = patterns.map((pattern, n) => {
    const lines = rules.map((rule, index) => `    '${rule}': ${(n + index) % 3},`);
    return `  { files: ['${pattern}'], rules: {\n${lines.join('\n')}\n  } },`;
  });
  writeFileSync(
    join(cwd, 'eslint.config.mjs'),
    `import js from '@eslint/js';\nimport typescript from 'typescript-eslint';\nexport default [\n  js.configs.recommended,\n  ...typescript.configs.recommended,\n${sections.join('\n')}\n];\n`,
  );
  for (let n = 0; n < count; n++) {
    const folder = join(cwd, `src/p${n % 10}/f${n % (count / 20)}`);
    mkdirSync(folder, { recursive: true });
    writeFileSync(join(folder, `${n}.${['js', 'ts', 'tsx'][n % 3]}`), '');
  }
  return cwd;
}

/** A workspace whose packages each have an ESLint config, over a shared one, and a tsconfig. */
export function writeWorkspace(cwd, count) {
  linkEslint(cwd);
  symlinkSync(join(EXAMPLES, 'typescript'), join(cwd, 'node_modules/typescript'));
  const save = (name, text) =>
    write(join(cwd, name), typeof text === 'string' ? text : JSON.stringify(text));
  save('package.json', { private: true, workspaces: ['packages/*'] });
  save('tsconfig.base.json', { compilerOptions: { strict: true, target: 'es2022', types: [] } });
  save(
    'shared.mjs',
    `import js from '@eslint/js';\nimport typescript from 'typescript-eslint';\nexport default [js.configs.recommended, ...typescript.configs.recommended];\n`,
  );
  for (let n = 0; n < count; n++) {
    const folder = `packages/p${n}`;
    save(`${folder}/package.json`, { name: `p${n}`, private: true });
    save(`${folder}/tsconfig.json`, { extends: '../../tsconfig.base.json', include: ['src'] });
    save(
      `${folder}/eslint.config.mjs`,
      `import shared from '../../shared.mjs';\nexport default [...shared, { rules: { 'max-depth': [2, ${n + 1}] } }, { files: ['**/*.test.ts'], rules: { 'no-empty': 0 } }];\n`,
    );
    for (let file = 0; file < 20; file++)
      save(`${folder}/src/${file}${file % 4 ? '' : '.test'}.ts`, 'export const a = 1;\n');
  }
  return cwd;
}
