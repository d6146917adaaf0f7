// Each TypeScript, asked through the command, against what that TypeScript does with the code.
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { TOOLS, findInstallation } from '../adapters.mjs';
import { node, SEEDED, write } from '../setup.mjs';
import { oneOf, presetry, projectWith, samples, some } from './versions.mjs';

const options = some({
  strict: fc.boolean(),
  noImplicitAny: fc.boolean(),
  target: oneOf('ES2017', 'es2022', 'ESNext'),
  module: oneOf('NodeNext', 'node16', 'preserve', 'commonjs'),
  composite: oneOf(true),
  checkJs: oneOf(true),
  verbatimModuleSyntax: fc.boolean(),
  jsx: oneOf('react-jsx', 'preserve'),
  lib: oneOf(['ES6', 'DOM']),
  outDir: oneOf('out'),
});

const VERSIONS = ['typescript', 'typescript-6', 'typescript-7.0', 'typescript-7'];

describe.each(VERSIONS)('%s', (version) => {
  const project = (files) => projectWith('typescript', version, { 'a.ts': '', ...files });
  const tsc = (cwd, ...args) =>
    node([join(cwd, 'node_modules/typescript/bin/tsc'), ...args], { cwd });
  const shown = (cwd) => JSON.parse(tsc(cwd, '--showConfig').stdout).compilerOptions;

  test('values, lines and the verdict', () => {
    const faults = [
      { stirct: true },
      { newLine: 'cr' },
      { emitDeclarationOnly: true, declaration: false },
    ];
    for (const [[base, own], fault] of samples(fc.tuple(options, options), faults)) {
      const cwd = project({
        'base.json': { compilerOptions: base },
        'tsconfig.json': { extends: './base.json', compilerOptions: { ...own, ...fault } },
      });
      const isRefused = tsc(cwd, '--listFilesOnly').status !== 0;
      const { status, json } = presetry(cwd, 'check', 'tsc', '--json');
      expect([status, json().errors.every(({ line }) => line > 0)]).toEqual([
        Number(isRefused),
        true,
      ]);
      if (fault) expect(isRefused).toBe(true);
      if (fault && !fault.emitDeclarationOnly) expect(presetry(cwd, 'print', 'tsc').status).toBe(1);
      if (isRefused) continue;
      const theirs = shown(cwd);
      const usual = (it) => JSON.stringify(it).toLowerCase().replace('es2015', 'es6');
      for (const { path, value, origin } of presetry(cwd, 'list', 'tsc', '--json').json()) {
        if (path.length === 1) continue;
        expect(usual(path[1] === 'outDir' ? './out' : value)).toBe(usual(theirs[path[1]]));
        expect(origin.line).toBeGreaterThan(0);
      }
    }
  });

  test('the table of implied options: without the option that it names, the value is the default', async () => {
    const cwd = project({});
    const known = TOOLS.get('tsc');
    const installation = findInstallation(known.packages, cwd);
    const ask = async (compilerOptions) => {
      write(cwd, { 'tsconfig.json': { compilerOptions } });
      return (await known.connect({ cwd }, installation)).ask(undefined, {});
    };
    const defaults = (await ask({})).inForce.compilerOptions;
    for (const written of fc.sample(options, { ...SEEDED, numRuns: 12 })) {
      const { inForce, causeOf } = await ask(written);
      for (const [name, value] of Object.entries(shown(cwd)))
        if (!(name in written)) expect(inForce.compilerOptions[name], name).toEqual(value);
      for (const [name, value] of Object.entries(inForce.compilerOptions)) {
        if (name in written) continue;
        const cause = causeOf(['compilerOptions', name])?.key[1];
        if (cause) expect(Object.keys(written), name).toContain(cause);
        else expect(value, `${name} under ${JSON.stringify(written)}`).toEqual(defaults[name]);
      }
    }
  });

  test.each([{}, { strict: true }, { strict: false }])(
    'what the compiler does under %j',
    (written) => {
      const cwd = project({
        'tsconfig.json': { compilerOptions: { ...written, noEmit: true, lib: ['es5'], types: [] } },
        'a.ts': `import b from './b.json'; export const a: string = null; export const f = (x) => [x, b];`,
        'b.json': {},
      });
      const { stdout } = tsc(cwd);
      const valueOf = (name) => presetry(cwd, 'print', 'tsc', name, '--json').json();
      expect(['strictNullChecks', 'noImplicitAny', 'resolveJsonModule'].map(valueOf)).toEqual([
        stdout.includes('TS2322'),
        stdout.includes('TS7006'),
        !stdout.includes('b.json'),
      ]);
    },
  );

  test('the project that holds a file', () => {
    const named = (jsxFactory, more) => ({
      compilerOptions: { jsxFactory, composite: true },
      ...more,
    });
    const cwd = project({
      'tsconfig.json': named('root', {
        include: ['lib/test', 'web'],
        references: [{ path: './tsconfig.web.json' }],
      }),
      'tsconfig.web.json': named('web', { include: ['web', 'web/**/*.vue'] }),
      'lib/tsconfig.json': named('lib', { include: ['src'] }),
      'lib/src/a.ts': '',
      'lib/test/a.ts': '',
      'web/a.ts': '',
      'web/a.vue': '',
    });
    const holderOf = (file) =>
      presetry(cwd, 'print', 'tsc', 'jsxFactory', '--file', file).stdout.trim();
    const files = ['lib/src/a.ts', 'lib/test/a.ts', 'web/a.ts', 'web/new.ts', 'web/a.vue'];
    expect(files.map(holderOf)).toEqual(['lib', 'root', 'web', 'web', 'web']);
    expect(presetry(cwd, 'print', 'tsc', 'jsxFactory').stderr).toMatch(
      /tsconfig\.web\.json[^]*lib\/tsconfig\.json/,
    );
  });
});

test('TypeScript 5.0, which has no table of computed options, implies what 5.9 does', () => {
  const compilerOptions = { module: 'node16', composite: true, checkJs: true };
  const names = 'moduleResolution target declaration incremental allowJs esModuleInterop';
  const [early, late] = ['typescript-5.0', 'typescript'].map((version) => {
    const cwd = projectWith('typescript', version, { 'tsconfig.json': { compilerOptions } });
    return names.split(' ').map((name) => presetry(cwd, 'print', 'tsc', name, '--json').json());
  });
  expect(early).toEqual(late);
  expect(early).toEqual(['node16', 'es2022', true, true, true, true]);
});
