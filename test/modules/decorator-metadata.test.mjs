// Under `emitDecoratorMetadata`, a config sees what it would if tsc had compiled it.
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { folder, LIBRARY, node, ROOT } from '../setup.mjs';

const TYPES =
  `string; number; boolean; bigint; symbol; any; unknown; object; void; null; never; 'a'; -1; true;
  string[]; readonly number[]; [1, 2]; () => void; { a: 1 }; keyof Own; typeof mark; (string); Date; Promise<void>;
  Array<Own>; Record<string, 1>; Own; Shape; Alias; Level; Level.Low; Word; Imported; Renamed; Default; All.Imported;
  ImportedShape; ImportedLevel; OnlyTypes; 'a' | 'b'; string | number; string | null; Own | undefined; Alias | string`
    .split(';')
    .map((it) => it.trim());

const members = TYPES.map(
  (type, n) =>
    `@mark field${n}?: ${type}; @mark method${n}(a: ${type}, ...rest: (${type})[]): ${type} { throw 0 }`,
);

const CONFIG = `
import Default, { Imported, Imported as Renamed, ImportedLevel, ImportedShape } from './other';
import * as All from './other';
import { OnlyTypes } from './only-types';
const seen: string[] = [];
(Reflect as any).metadata = (key: string, value: any) => (_: unknown, member = 'class') =>
  void seen.push([member, key, [value].flat().map((it) => it?.name)].join(' '));
function mark(...all: any[]) {}
class Own {}
interface Shape { a: 1 }
type Alias = string;
enum Level { Low, High }
enum Word { A = 'a' }
@mark class Subject {
  constructor(private a: Own, b = 1, c: string = '') {}
  ${members.join('\n')}
  @mark async later() {}
  @mark get size(): number { return 1 }
  @mark static set title(it: string) {}
  parameter(@mark a: Date) {}
  plain(a: string) {}
}
export default { seen: seen.sort() };`;

test.each([true, false])('with strict: %s', (strict) => {
  const decorators = { experimentalDecorators: true, emitDecoratorMetadata: true };
  const cwd = folder({
    'tsconfig.json': {
      compilerOptions: {
        ...decorators,
        strict,
        module: 'commonjs',
        target: 'es2022',
        lib: ['es2022'],
        types: [],
        outDir: 'out',
      },
    },
    'x.config.ts': CONFIG,
    'other.ts':
      'export class Imported {}; export default class Default {}; export interface ImportedShape {}; export enum ImportedLevel { A }',
    'only-types.d.ts': 'export interface OnlyTypes {}',
  });
  expect(node([join(ROOT, 'node_modules/typescript/bin/tsc')], { cwd }).stdout).toBe('');
  const [theirs, ours] = [
    `require('./out/x.config.js').default`,
    `require(${JSON.stringify(LIBRARY)}).loadConfigSync({ name: 'x' }).config`,
  ].map((code) => node(['-p', `${code}.seen.join('\\n')`], { cwd }));
  expect(ours.stderr + ours.stdout).toBe(theirs.stdout);
  expect(theirs.stdout).toContain('class design:paramtypes Own,Object,String');
});
