// An edit is held against the other programs that read the file, on documents in many spellings.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { parseEnv } from 'node:util';
import dotenv from 'dotenv';
import fc from 'fast-check';
import { load } from 'js-yaml';
import { updateConfigSync } from 'presetry';
import { parse } from 'smol-toml';
import { expect, test } from 'vitest';
import { folder, SEEDED, write } from '../setup.mjs';

/** Gives the new text, or nothing if the edit is refused, which must leave the file whole. */
function edited(cwd, name, text, changes) {
  write(cwd, { [name]: text });
  try {
    updateConfigSync(join(cwd, name), changes);
  } catch (error) {
    expect([error.code, readFileSync(join(cwd, name), 'utf8')]).toEqual(['UPDATE_REFUSED', text]);
    return undefined;
  }
  return readFileSync(join(cwd, name), 'utf8');
}

test('.env reads back in Node and in dotenv', () => {
  const cwd = folder();
  const unit = fc.constantFrom(...'"\'`\\\n\r#= $anr', 'C:\\', '{"a":"b"}', '${B}');
  const old = fc.constantFrom('A=x\n', 'A="x"\n', "A='x' # it's\n", 'export A=`x`\n', '');
  const property = fc.property(old, fc.string({ unit, maxLength: 4 }), (line, A) => {
    const text = edited(cwd, '.env', `${line}B="b"\nC='c'\n`, { A });
    // Node has no spelling for a carriage return, or for something against each kind of quote.
    const isBeyondNode = /\r|\\$|^(?=[^]*')(?=[^]*`)/.test(A);
    if (text === undefined)
      return void expect([isBeyondNode, /[\\"]/.test(A)], A).toEqual([true, true]);
    for (const read of isBeyondNode ? [dotenv.parse] : [parseEnv, dotenv.parse])
      expect({ ...read(text) }, text).toEqual({ A, B: 'b', C: 'c' });
  });
  fc.assert(property, { ...SEEDED, numRuns: SEEDED.numRuns * 5 });
});

test('in an inline TOML table, every other pair stays as it is written', () => {
  const cwd = folder();
  const PAIRS = [
    'b.c = 1',
    'd = 1.0',
    'b.e.f = 0x10',
    '"g.h" = 1e3',
    'b . i = { j.k = 1_000 }',
    "l = 'x'",
    'b.e.m = 1979-05-27',
  ];
  const key = fc.constantFrom(
    'b',
    'b.c',
    'b.e',
    'b.e.f',
    'b.new',
    'b.i.j',
    'b.i.j.k',
    'b.i.j.new',
    'd',
    'new.deep',
  );
  const value = fc.constantFrom(undefined, 2, 'x', [1], { z: 1 }, new Date('2020-01-02T03:04:05Z'));
  const property = fc.property(fc.shuffledSubarray(PAIRS), key, value, (pairs, dotted, given) => {
    const before = `a = { ${pairs.join(', ')} } # kept\n`;
    const text = edited(cwd, 'c.toml', before, { [`a.${dotted}`]: given });
    const expected = parse(before);
    const keys = dotted.split('.');
    const make = (parent, name) => (given === undefined ? parent?.[name] : (parent[name] ??= {}));
    const parent = keys.slice(0, -1).reduce(make, expected.a);
    if (given === undefined) delete parent?.[keys.at(-1)];
    else parent[keys.at(-1)] = given;
    expect(JSON.parse(JSON.stringify(parse(text)))).toEqual(JSON.parse(JSON.stringify(expected)));
    for (const pair of pairs) {
      const own = `${pair.split('=')[0].replaceAll(' ', '')}.`;
      if (!own.startsWith(`${dotted}.`) && !dotted.startsWith(own)) expect(text).toContain(pair);
    }
  });
  fc.assert(property, { ...SEEDED, numRuns: SEEDED.numRuns * 5 });
});

test.each([
  [
    'c.json',
    '[\n  { "a": 1 }, // kept\n  { "b": [2] }\n]',
    (text) => JSON.parse(text.replace('// kept', '')),
  ],
  ['c.yaml', '- a: 1 # kept\n- b: [2]\n', load],
  [
    'c.ts',
    'export default [\n  { a: 1 }, // kept\n  { b: [2] },\n];',
    (text) => new Function(text.replace('export default', 'return'))(),
  ],
])('%s may be a list', (name, before, read) => {
  const text = edited(folder(), name, before, { '0.a': 3, '1.b.1': 4, 2: { c: 5 } });
  expect([read(text), text.includes('kept')]).toEqual([[{ a: 3 }, { b: [2, 4] }, { c: 5 }], true]);
  expect(edited(folder(), name, before, { 5: {} })).toBeUndefined();
});

test('code that is edited gives the new value when Node runs it', () => {
  const cwd = folder();
  const HARMLESS = [
    '',
    'if (require.main === module) console.log(module.exports);',
    'const b = module.exports.b.c + 1;',
    'Object.freeze(module.exports);',
  ];
  const LATER = [
    'Object.assign(module.exports, { a: 5 });',
    'if (true) module.exports.a = 5;',
    'if (true) module.exports = { a: 5, b: { c: 5 } };',
    '{ const it = module.exports; it.a = it.b.c = 5; }',
    'Object.assign(module.exports.b, { c: 5 });',
    "for (const key of ['a']) module['exports'][key] = 5;",
    'module.exports.b.c++;',
    'delete module.exports.a;',
    '[module.exports.a] = [5];',
  ];
  for (const [index, statement] of [...HARMLESS, ...LATER].entries()) {
    for (const key of ['a', 'b.c']) {
      const name = `${index}${key}.cjs`;
      const text = edited(cwd, name, `module.exports = { a: 1, b: { c: 1 } };\n${statement}`, {
        [key]: 2,
      });
      if (text === undefined) expect(LATER).toContain(statement);
      else expect(createRequire(import.meta.url)(join(cwd, name)), text).toHaveProperty(key, 2);
    }
  }
});
