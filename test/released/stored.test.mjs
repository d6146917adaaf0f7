// "Stored data keeps opening": what a release wrote, this build reads whole, and can edit.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import dotenv from 'dotenv';
import fc from 'fast-check';
import * as current from 'presetry';
import { expect, test } from 'vitest';
import { folder, SEEDED, write } from '../setup.mjs';
import { buildRelease, FIRST, FOURTH, SECOND, THIRD } from './oracle.mjs';

const AWKWARD = [
  'C:\\new',
  'a "b" \'c\'',
  'a\nb',
  'a\r\nb',
  '{\r\n"a": "`\'"}',
  '# no',
  'a: b',
  '{"a":1}',
  '1.10',
  'no',
  ' é ',
  '${A}',
];
const scalar = fc.oneof(fc.constantFrom(...AWKWARD), fc.string(), fc.integer(), fc.boolean());
const keyed = (value) =>
  fc.dictionary(fc.constantFrom('a', 'b', 'c-d', 'e f'), value, { noNullPrototype: true });
const listed = fc.oneof(scalar, fc.array(scalar, { maxLength: 3 }));
const nested = keyed(fc.oneof(listed, keyed(listed), fc.array(keyed(scalar), { maxLength: 2 })));
const variables = fc.dictionary(fc.constantFrom('X_A', 'X_B', 'X_C_D'), listed);

const WRITTEN = {
  [FIRST]: ['c.json', 'c.jsonc', 'c.yaml', 'c.ini', '.xrc'],
  [SECOND]: [
    'c.json',
    'c.jsonc',
    'c.json5',
    'c.yaml',
    'c.ini',
    '.xrc',
    'c.toml',
    '.env',
    'c.cjs',
    'c.mjs',
    'c.ts',
  ],
};

WRITTEN[THIRD] = WRITTEN[SECOND];
WRITTEN[FOURTH] = WRITTEN[SECOND];

function read({ from, loadConfigSync }, path) {
  const source = path.endsWith('.env') ? from.dotenv({ files: path }) : from.file(path);
  return loadConfigSync({ name: 'x', sources: [source] }).config;
}

/** Gives a test of whether dotenv reads the variables back, when a release writes them before other quotes. */
const isReadByDotenv = (released, cwd) => (changes) => {
  const path = join(write(cwd, { '.env': '' }), '.env');
  released.updateConfigSync(path, changes);
  const found = dotenv.parse(`${readFileSync(path, 'utf8')}Y='y'\nZ="z"\n`);
  return Object.entries(changes).every(
    ([name, it]) => typeof it !== 'string' || found[name] === it,
  );
};

test.each(
  Object.entries(WRITTEN).flatMap(([commit, names]) => names.map((name) => [name, commit])),
)('the %s that %s wrote', (name, commit) => {
  const released = buildRelease(commit);
  const root = folder();
  const isEnv = name === '.env';
  const edits = fc.array(isEnv ? variables : nested, { minLength: 1, maxLength: 3 });
  let opened = 0;
  fc.sample(edits, { ...SEEDED, numRuns: SEEDED.numRuns / 2 }).forEach((changes, n) => {
    // Node runs a file once, so the edited copy has a folder of its own.
    const [path, edited] = [join(root, `${n}`, name), join(root, `${n}-edited`, name)];
    let theirs;
    try {
      for (const it of changes) for (const at of [path, edited]) released.updateConfigSync(at, it);
      theirs = read(released, path);
    } catch (error) {
      if (error instanceof released.ConfigError) return;
      throw error;
    }
    expect(read(current, path), JSON.stringify(changes)).toEqual(theirs);
    current.updateConfigSync(edited, { [isEnv ? 'X_ADDED' : 'added']: 'yes' });
    expect(read(current, edited), JSON.stringify(changes)).toEqual({ ...theirs, added: 'yes' });
    // What it could store, we can store, unless dotenv would misread it.
    const anew = join(root, `${n}-anew`, name);
    if (!isEnv || changes.every(isReadByDotenv(released, join(root, `${n}-each`)))) {
      for (const it of changes) current.updateConfigSync(anew, it);
      expect(read(current, anew), JSON.stringify(changes)).toEqual(theirs);
    }
    opened++;
  });
  expect(opened).toBeGreaterThan(SEEDED.numRuns / 4);
});
