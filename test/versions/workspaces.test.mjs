// On generated workspaces, the real tool judges `check`, `diff` and `--unused` by what it does to a scrap.
import { readFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { folder, link, node, SEEDED, write } from '../setup.mjs';
import { inProject, oneOf, PACKAGES, presetry, projectWith, runnable, some } from './versions.mjs';

const RUNS = Math.ceil(SEEDED.numRuns / 200);

/** One key a line, so that a line which is called unused can be deleted. */
const lines = (object, quote = "'") =>
  Object.entries(object)
    .map(([key, it]) => `${quote}${key}${quote}: ${JSON.stringify(it)},\n`)
    .join('');

function deleteUnused(cwd, tool) {
  const { json, stderr } = presetry(cwd, 'check', tool, '--unused', '--json');
  const found = json().warnings.filter(({ code, path }) => code === 'UNUSED' && path);
  expect(json().errors, stderr).toEqual([]);
  for (const file of new Set(found.map(({ filepath }) => filepath))) {
    const isGone = (index) => found.some((it) => it.filepath === file && it.line === index + 1);
    const kept = readFileSync(file, 'utf8')
      .split('\n')
      .filter((_, index) => !isGone(index));
    write(cwd, { [relative(cwd, file)]: kept.join('\n') });
  }
  return found.length;
}

/**
 * `parts` are the files that vary. `effectsIn` gives what the tool does, by file, or `null` if it refuses.
 * `faults` are files that it refuses.
 */
function holdAgainst(tool, { parts, make, effectsIn, faults }) {
  const samples = fc.sample(fc.tuple(fc.record(parts), fc.record(parts)), {
    ...SEEDED,
    numRuns: RUNS,
  });

  test('diff names each file that the tool treats otherwise, and is green only if there is none', () => {
    for (const [first, second] of samples) {
      const cwd = make(first);
      let before = effectsIn(cwd);
      for (const name of Object.keys(parts)) {
        const saved = join(folder({ s: presetry(cwd, 'print', tool, '--all').stdout }), 's');
        write(cwd, { [name]: second[name] });
        const after = effectsIn(cwd);
        const { status, json } = presetry(cwd, 'diff', tool, saved, '--json');
        const { changes, added, dropped } = json();
        const named = [...changes.flatMap(({ files }) => files), ...added, ...dropped];
        const differing = Object.keys({ ...before, ...after }).filter(
          (it) => JSON.stringify(before[it]) !== JSON.stringify(after[it]),
        );
        expect(named, `${first[name]}\n${second[name]}`).toEqual(expect.arrayContaining(differing));
        expect(status).toBe(named.length + changes.length > 0 ? 1 : 0);
        before = after;
      }
    }
  });

  test('without all that is unused, the tool does the same', () => {
    let count = 0;
    for (const files of samples.flat()) {
      const cwd = make(files);
      const before = effectsIn(cwd);
      count += deleteUnused(cwd, tool);
      expect(effectsIn(cwd), JSON.stringify(files)).toEqual(before);
    }
    expect(count).toBeGreaterThan(0);
  });

  test.each(Object.entries(faults))('check finds the fault in %s', (name, text) => {
    const cwd = make({ ...samples[0][0], [name]: text });
    expect([effectsIn(cwd), presetry(cwd, 'check', tool).status]).toEqual([null, 1]);
  });
}

describe.each(
  runnable(
    [
      ['eslint', 'eslint'],
      ['eslint', 'eslint-10'],
      ['eslint-10', 'eslint-10'],
    ].map(String),
    ['eslint,eslint-10', 'eslint-10,eslint-10'],
  ),
)('%s', (pair) => {
  const [outer, inner] = pair.split(',');
  const level = oneOf(0, 1, 2);
  const rules = some({
    semi: level,
    'no-var': level,
    quotes: oneOf(0, 2, [2, 'single'], [1, 'backtick']),
  }).map(lines);
  const entry = fc
    .tuple(oneOf('', '', "files: ['**/spec/**'],", "ignores: ['**/spec/**'],"), rules)
    .map(([files, own]) => `{ ${files} rules: {\n${own}} }`);
  const config = (first) =>
    fc
      .array(entry, { minLength: 1, maxLength: 3 })
      .map((all) => `module.exports = [${first}${all.join(',\n')}];`);
  const SCRAP = `var a = ['b', "c"]\n`;
  holdAgainst('eslint', {
    parts: {
      'shared.cjs': config(''),
      'eslint.config.cjs': config("...require('./shared.cjs'), "),
      'a/eslint.config.cjs': config("...require('../shared.cjs'), "),
      'b/eslint.config.cjs': config("...require('../shared.cjs'), "),
    },
    make: (files) =>
      projectWith('eslint', outer, {
        ...Object.fromEntries(
          ['', 'a/', 'b/'].flatMap((it) => [
            [`${it}x.js`, SCRAP],
            [`${it}spec/x.js`, SCRAP],
            [`${it}package.json`, {}],
          ]),
        ),
        'b/node_modules/eslint': link(join(PACKAGES, inner)),
        ...files,
      }),
    effectsIn: (cwd) =>
      inProject(
        cwd,
        `const { createRequire } = await import('node:module'); const all = {}, top = process.cwd();
        try { for (const start of ['', 'a/', 'b/']) {
          const { ESLint } = createRequire(top + '/' + start + 'x.js')('eslint');
          // The package with an ESLint of its own is linted by that alone.
          const patterns = start === '' && ${outer !== inner} ? ['x.js', 'spec', 'a'] : ['.'];
          for (const { filePath, messages } of await new ESLint({ cwd: top + '/' + start }).lintFiles(patterns))
            if (filePath.endsWith('x.js')) (all[filePath.slice(top.length + 1)] ??= []).push(messages.map((it) => it.severity + it.message));
        } return all } catch { return null }`,
      ),
    faults: {
      'a/eslint.config.cjs':
        "module.exports = [{ files: ['spec/**'], rules: { semi: [2, 'often'] } }];",
      'b/eslint.config.cjs':
        "module.exports = [{ plugins: { p: { rules: { r: { create: () => null.a } } } }, rules: { 'p/r': 1 } }];",
    },
  });
});

describe.each([
  ['typescript', 'typescript-6'],
  ['typescript-7', 'typescript-7.0'],
])('%s and %s', (outer, inner) => {
  const flag = fc.boolean();
  const config = (head) =>
    some({ strict: flag, noImplicitAny: flag, noUnusedLocals: flag }).map(
      (it) => `{ ${head} "compilerOptions": {\n${lines(it, '"')}} }`,
    );
  const SCRAP = 'export function f(a) { const b: string = null; }';
  const RUNS_OF = { 'a/tsconfig.json': '', 'a/tsconfig.build.json': '', 'b/tsconfig.json': 'b/' };
  holdAgainst('tsc', {
    parts: {
      'tsconfig.base.json': config('"extends": "./small.json",'),
      'a/tsconfig.json': config('"extends": "../tsconfig.base.json",'),
      'a/tsconfig.build.json': config('"extends": "../tsconfig.base.json", "include": ["src"],'),
      'b/tsconfig.json': config('"extends": "../tsconfig.base.json",'),
    },
    make: (files) =>
      projectWith('typescript', outer, {
        'small.json': {
          compilerOptions: { noEmit: true, lib: ['es5'], types: [], skipLibCheck: true },
        },
        ...Object.fromEntries(['a/src/x.ts', 'a/spec/x.ts', 'b/x.ts'].map((it) => [it, SCRAP])),
        'b/node_modules/typescript': link(join(PACKAGES, inner)),
        ...files,
      }),
    effectsIn(cwd) {
      const all = {};
      for (const [name, start] of Object.entries(RUNS_OF)) {
        const { stdout } = node(
          [`${start}node_modules/typescript/bin/tsc`, '-p', name, '--pretty', 'false'],
          { cwd },
        );
        if (/TS5\d{3}/.test(stdout)) return null;
        for (const [, file, code] of stdout.matchAll(/^(.+\.ts)\(.*?(TS\d+)/gm))
          (all[file] ??= []).push(name + code);
      }
      return all;
    },
    faults: {
      'a/tsconfig.build.json': {
        extends: '../small.json',
        compilerOptions: { declarationMap: true },
      },
      'b/tsconfig.json': { extends: '../small.json', compilerOptions: { strcit: true } },
    },
  });
});

describe.each(runnable(['babel-7', 'babel-8'], ['babel-8']))('%s', (version) => {
  const options = some({ comments: fc.boolean(), minified: fc.boolean() }).map(lines);
  const config = fc
    .tuple(options, options, options)
    .map(
      ([usual, test, production]) =>
        `module.exports = {\n${usual}env: { test: {\n${test}}, production: {\n${production}} } };`,
    );
  holdAgainst('babel', {
    parts: { 'babel.config.cjs': config, 'a/babel.config.cjs': config },
    make: (files) =>
      projectWith('@babel/core', version, {
        'x.js': '',
        'a/x.js': '',
        'a/package.json': {},
        ...files,
      }),
    effectsIn: (cwd) =>
      inProject(
        cwd,
        `const { transformAsync } = await import('@babel/core'); const all = {};
        try { for (const [cwd, file] of [['.', 'x.js'], ['.', 'a/x.js'], ['a', 'a/x.js']]) for (const envName of ['development', 'test', 'production'])
          (all[file] ??= []).push((await transformAsync('/* c */ f(a, b);', { cwd, envName, filename: process.cwd() + '/' + file })).code);
        return all } catch { return null }`,
      ),
    faults: {
      'a/babel.config.cjs': 'module.exports = { env: { test: { plugins: [() => null.a] } } };',
    },
  });
});
