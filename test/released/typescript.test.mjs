// Whatever a tsconfig.json made a TypeScript config mean in a release, it means now.
import fc from 'fast-check';
import * as current from 'presetry';
import { expect, test } from 'vitest';
import { folder, SEEDED } from '../setup.mjs';
import { buildRelease, RELEASES } from './oracle.mjs';

const settingsFor = (folder) =>
  fc.record(
    {
      paths: fc.constant({ '@/*': [`./${folder}/*`] }),
      baseUrl: fc.constant('.'),
      verbatimModuleSyntax: fc.boolean(),
    },
    { requiredKeys: [] },
  );

const DECORATED = `
  const seen: string[] = [];
  (Reflect as any).metadata = (key: string, value: any) => () => void seen.push(key + [value].flat().map((it) => it?.name));
  const mark = (_: unknown, __: unknown, ___: unknown) => {};
  class A { @mark m(a: string, b: Date): number { return 1 } }
  export default { seen: seen.filter((it) => it.includes('paramtypes')) }`;

const project = fc.record({
  root: settingsFor('root'),
  layout: fc.constantFrom('alone', 'extends', 'references'),
  code: fc.constantFrom(
    `export { default } from '@/a'`,
    `export { default } from 'root/a'`,
    DECORATED,
  ),
});

const DECORATORS = { experimentalDecorators: true, emitDecoratorMetadata: true };

function filesOf({ root, layout, code }) {
  const compilerOptions = { ...root, ...DECORATORS };
  const tsconfigs = {
    alone: { 'tsconfig.json': { compilerOptions } },
    extends: { 'tsconfig.json': { extends: './base.json' }, 'base.json': { compilerOptions } },
    references: {
      'tsconfig.json': {
        files: [],
        references: [{ path: './tsconfig.node.json' }],
        compilerOptions,
      },
      'tsconfig.node.json': { include: ['x.config.ts'], compilerOptions: DECORATORS },
    },
  };
  return { ...tsconfigs[layout], 'x.config.ts': code, 'root/a.ts': 'export default { a: 1 }' };
}

test.each(RELEASES.slice(1))('a config that %s could load gives the same', async (commit) => {
  const released = buildRelease(commit);
  let compared = 0;
  for (const it of fc.sample(project, { ...SEEDED, numRuns: 40 })) {
    const load = ({ loadConfig }) => loadConfig({ name: 'x', cwd: folder(filesOf(it)) });
    const theirs = await load(released).catch(() => undefined);
    // One release ignored emitDecoratorMetadata, which was wrong.
    if (!theirs || theirs.config.seen?.length === 0) continue;
    expect((await load(current)).config, JSON.stringify(it)).toEqual(theirs.config);
    compared++;
  }
  delete Reflect.metadata;
  expect(compared).toBeGreaterThan(5);
});
