import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import * as imported from 'presetry';
import { expect, test } from 'vitest';
import { folder, link, node, ROOT } from '../setup.mjs';

test('require and import give the same instance', () => {
  const { default: whole, ...named } = imported;
  expect(createRequire(import.meta.url)('presetry')).toBe(whole);
  expect(createRequire(import.meta.url)('presetry/lite')).toStrictEqual(whole);
  expect(named).toStrictEqual({ ...whole });
});

test('the types fit ex-config’s callers, and follow a schema', () => {
  const { status, stdout } = node(['node_modules/typescript/bin/tsc', '-p', 'test/types'], {
    cwd: ROOT,
  });
  expect({ status, stdout }).toEqual({ status: 0, stdout: '' });
});

// After a change that is meant, `npm test -- --update` renews the snapshot.
test('the public types are those of the snapshot', async () => {
  await expect(readFileSync(join(ROOT, 'dist/index.d.ts'), 'utf8')).toMatchFileSnapshot(
    'public-api.d.ts',
  );
});

test("the guide's options compile as TypeScript", () => {
  const guide = readFileSync(join(ROOT, 'docs/guide.md'), 'utf8');
  const cwd = folder({
    'node_modules/presetry': link(ROOT),
    'options.mts': /options\.mjs\n([^]*?)```/.exec(guide)[1],
    'tool.mts':
      "import { createLoader } from 'presetry'; import options from './options.mjs'; createLoader(options);",
  });
  const flags = ['--strict', '--noEmit', '--skipLibCheck', '--module', 'nodenext'];
  expect(
    node([join(ROOT, 'node_modules/typescript/bin/tsc'), ...flags, 'tool.mts'], { cwd }),
  ).toMatchObject({ status: 0, stdout: '' });
});
