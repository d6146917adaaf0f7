// Under published ESLint presets, each rule has its line, and the way back to the user's. ESLint is the oracle.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { folder, link, write } from '../setup.mjs';
import { inProject, PACKAGES, presetry } from './versions.mjs';

const IMPORTS = {
  antfu: `import antfu from '@antfu/eslint-config'`,
  js: `import js from '@eslint/js'`,
  compat: `import { FlatCompat } from '@eslint/eslintrc'; const compat = new FlatCompat({ baseDirectory: import.meta.dirname })`,
  vitals: `import vitals from 'eslint-config-next/core-web-vitals'`,
  nextTs: `import nextTs from 'eslint-config-next/typescript'`,
  composer: `import { composer } from 'eslint-flat-config-utils'`,
  a11y: `import a11y from 'eslint-plugin-jsx-a11y'`,
  hooks: `import hooks from 'eslint-plugin-react-hooks'`,
  defineConfig: `import { defineConfig } from 'eslint/config'`,
  neostandard: `import { neostandard } from 'neostandard'`,
  ts: `import ts from 'typescript-eslint'`,
};

/** How each config starts, its entries, which get a line each, and how it ends. */
const CONFIGS = {
  'a list, with a preset used twice': [
    `[{ files: ['**/*.tsx'] },`,
    [
      'js.configs.recommended',
      '...ts.configs.recommended',
      '...ts.configs.strict',
      'js.configs.recommended',
    ],
    ']',
  ],
  'tseslint.config': [
    `ts.config({ files: ['**/*.tsx'] },`,
    [
      'js.configs.recommended',
      'ts.configs.stylistic',
      'hooks.configs.flat.recommended',
      'a11y.flatConfigs.strict',
    ],
    ')',
  ],
  'extends in defineConfig': [
    `defineConfig([{ files: ['**/*.{js,tsx}'], plugins: { js }, extends: [`,
    [`'js/recommended'`, 'ts.configs.strict', 'hooks.configs.flat.recommended'],
    '] }])',
  ],
  'a new Next app': ['defineConfig([', ['...vitals', '...nextTs'], '])'],
  'spreads of rules': [
    `[{ files: ['**/*.tsx'], plugins: { 'jsx-a11y': a11y, 'react-hooks': hooks }, rules: {`,
    ['...a11y.configs.recommended.rules', '...hooks.configs.recommended.rules'],
    '} }]',
  ],
  FlatCompat: [
    `[{ files: ['**/*.tsx'] },`,
    [
      `...compat.extends('plugin:jsx-a11y/recommended')`,
      `...compat.extends('plugin:@typescript-eslint/recommended')`,
    ],
    ']',
  ],
  neostandard: [
    `[{ files: ['**/*.tsx'] },`,
    ['...neostandard({ ts: true })', 'a11y.flatConfigs.recommended'],
    ']',
  ],
  antfu: ['(', ['antfu({ typescript: true })'], ')'],
  'a composer, as Nuxt has': [
    `composer({ files: ['**/*.tsx'] },`,
    ['js.configs.recommended', 'ts.configs.recommended'],
    ')',
  ],
};

const FILE = 'src/a.tsx';

function textOf([start, entries, end]) {
  const imports = Object.keys(IMPORTS).filter((name) =>
    new RegExp(`\\b${name}[.(]|\\.\\.\\.${name}\\b`).test(start + entries),
  );
  const head = [
    ...new Set([
      ...imports,
      ...(start.includes('{ js }') ? ['js'] : []),
      ...(start.includes('a11y') ? ['a11y', 'hooks'] : []),
    ]),
  ];
  const comma = start === '(' ? '' : ',';
  return `${head.map((it) => IMPORTS[it]).join('; ')};\nexport default ${start}\n${entries.map((it) => `  ${it}${comma}\n`).join('')}${end};\n`;
}

// The latest antfu, and the composer that it uses, need a newer Node than 20.
const names = Object.keys(CONFIGS).filter(
  (it) => !/antfu|composer/.test(it) || Number.parseInt(process.versions.node) >= 22,
);

test.each(names)('%s', (name) => {
  const [start, entries, end] = CONFIGS[name];
  const cwd = folder({
    node_modules: link(PACKAGES),
    'package.json': {},
    [FILE]: '',
    'eslint.config.mjs': textOf(CONFIGS[name]),
  });
  entries.forEach((entry, at) =>
    write(cwd, { [`alone-${at}.mjs`]: textOf([start, [entry], end]) }),
  );
  const [whole, ...alone] = inProject(
    cwd,
    `const { ESLint } = await import('eslint');
    const rulesOf = async (overrideConfigFile) => (await new ESLint({ overrideConfigFile }).calculateConfigForFile('${FILE}'))?.rules ?? {};
    const all = [await rulesOf('eslint.config.mjs')];
    for (let at = 0; at < ${entries.length}; at++) all.push(await rulesOf('alone-' + at + '.mjs'));
    return all;`,
  );

  const listed = presetry(cwd, 'list', 'eslint', 'rules', '--file', FILE, '--json');
  expect(listed.status, listed.stderr).toBe(0);
  const on = listed.json().filter(({ path }) => whole[path[1]][0] !== 0);
  expect(on).toHaveLength(Object.values(whole).filter(([level]) => level !== 0).length);
  const faults = on.flatMap(
    ({ path: [, rule], origin: { filepath, line, column, computed, usedAt } }) => {
      const lines = line && readFileSync(filepath, 'utf8').split('\n');
      const written = line && lines[line - 1].slice(column - 1, column + 200);
      const isRight = computed
        ? !/define_?property/i.test(written)
        : written?.includes(rule.split('/').at(-1));
      const wanted = 3 + alone.findLastIndex((rules) => rule in rules);
      return isRight && usedAt?.line === wanted
        ? []
        : `${rule}: ${filepath}:${line}, used at ${usedAt?.line}, not ${wanted}`;
    },
  );
  expect(faults).toEqual([]);
  console.log(
    `${name}: ${on.length} rules, ${on.filter(({ origin }) => origin.computed).length} computed`,
  );

  // One `set` turns a rule off, and changes no other.
  const [, rule] = on[0].path;
  const before = readFileSync(join(cwd, 'eslint.config.mjs'), 'utf8');
  expect(presetry(cwd, 'set', 'eslint', rule, 'off')).toMatchObject({ status: 0 });
  const after = inProject(
    cwd,
    `return (await new (await import('eslint')).ESLint().calculateConfigForFile('${FILE}')).rules`,
  );
  expect(after).toEqual({ ...whole, [rule]: [0, ...whole[rule].slice(1)] });
  expect(readFileSync(join(cwd, 'eslint.config.mjs'), 'utf8').length - before.length).toBeLessThan(
    rule.length + 40,
  );
});
