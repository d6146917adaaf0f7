import fs from 'node:fs';
import { join } from 'node:path';
import { spawnSync } from 'node:child_process';
import fc from 'fast-check';
import { from, loadConfigSync, updateConfig, updateConfigSync } from 'presetry';
import { describe, expect, test, vi } from 'vitest';
import { failure, folder, LIBRARY, link, SEEDED, isWindows } from '../setup.mjs';

describe.each([
  ['sync', async (...args) => updateConfigSync(...args)],
  ['async', updateConfig],
])('updateConfig (%s)', (_, update) => {
  test.each([
    [
      'json',
      '{\n\t"a": 1, // one\n\t"b": [ 1,2 ]\n}',
      { a: 2 },
      '{\n\t"a": 2, // one\n\t"b": [ 1,2 ]\n}',
    ],
    [
      'json',
      '{\n\t"a": 1 // one\n}\n',
      { 'b.c': 2 },
      '{\n\t"a": 1, // one\n\t"b": {\n\t\t"c": 2\n\t}\n}\n',
    ],
    ['json', '{ "a.b": 1 }', { 'a.b': 2, c: [1] }, '{ "a.b": 2, "c": [1] }'],
    [
      'json',
      '{\n  // a\n  "a": 1, // one\n  "b": 2\n}',
      { b: undefined },
      '{\n  // a\n  "a": 1 // one\n}',
    ],
    [
      'jsonc',
      '{\n  "a": [1, 2, 3],\n}',
      { 'a.1': undefined, b: 1 },
      '{\n  "a": [1, 3],\n  "b": 1,\n}',
    ],
    [
      'json',
      '{ "a": { /* kept */ "x": 1, "y": 2 } }',
      { a: { x: 1, z: 3 } },
      '{ "a": { /* kept */ "x": 1, "z": 3 } }',
    ],
    ['yaml', 'l:\n  - a # kept\n', { l: ['a', 'b'] }, 'l:\n  - a # kept\n  - b\n'],
    [
      'yaml',
      'l:\n  # A\n  - a # one\n  - b # two\n',
      { l: ['z', 'b', 'a'] },
      'l:\n  - z\n  - b # two\n  # A\n  - a # one\n',
    ],
    [
      'yaml',
      'l:\n  - n: a\n    # about v\n    v: 1\n',
      { 'l.0.n': undefined },
      'l:\n  -\n    # about v\n    v: 1\n',
    ],
    ['yaml', 'a: |+\n  x\n\n', { b: 1 }, 'a: |+\n  x\n\nb: 1\n'],
    [
      'yaml',
      'a: 1 # one\nb: | # two\n  x\n',
      { a: { c: 1 }, b: 2 },
      'a: # one\n  c: 1\nb: 2 # two\n',
    ],
    ['yaml', 'a: &x { k: 1 }\nb: *x\n', { a: { k: 2 }, 'b.k': 3 }, 'a: &x { k: 2 }\nb:\n  k: 3\n'],
    [
      'ini',
      '[s]\n; host\nh = a ; x\nflag\n[t]\n',
      { s: { h: 'b', flag: false } },
      '[s]\n; host\nh = b ; x\nflag = false\n[t]\n',
    ],
    ['json5', "{ a: 'x', /* b */ b: 1 }", { b: 2 }, "{ a: 'x', /* b */ b: 2 }"],
    [
      'env',
      '# keep\nexport A=old # one\nexport B=1\n',
      { A: 'x y', B: undefined, 'C.D': 3 },
      "# keep\nexport A='x y' # one\nexport C.D=3\n",
    ],
    [
      'toml',
      '# top\n[db]\nport = 1 # usual\n',
      { 'db.port': 2, name: 'a', 'log.level': 1 },
      'name = "a"\n\n# top\n[db]\nport = 2 # usual\n\n[log]\nlevel = 1\n',
    ],
    [
      'toml',
      'a.b = 1\n[[l]]\nn = 1\n',
      { 'a.c': [1], 'l.1': { n: 2 } },
      'a.b = 1\na.c = [1]\n[[l]]\nn = 1\n\n[[l]]\nn = 2\n',
    ],
    [
      'ts',
      "export default defineConfig({\n  // why\n  port: 1 as const,\n  host: env('H'),\n});\n",
      { port: 2, 'a-b': ["it's"] },
      "export default defineConfig({\n  // why\n  port: 2 as const,\n  host: env('H'),\n  'a-b': [\n    'it\\'s'\n  ],\n});\n",
    ],
    [
      'js',
      'const c = { ...base, a: "x" };\nmodule.exports = () => c;',
      { a: 'y', b: 1 },
      'const c = { ...base, a: "y", b: 1 };\nmodule.exports = () => c;',
    ],
    ['mjs', '', { a: 1 }, 'export default {\n  a: 1\n};\n'],
    ['json', '{}', { a: 1 }, '{\n  "a": 1\n}'],
    ['json', '', { a: 1 }, '{\n  "a": 1\n}\n'],
    [
      'yaml',
      "# top\na:   'x'  # one\nb: 1\n",
      { a: "it's", b: 'no' },
      `# top\na:   'it''s'  # one\nb: "no"\n`,
    ],
    [
      'yaml',
      'a:\n    b: 1 # one\n\n# end\n',
      { 'a.c.d': [1] },
      'a:\n    b: 1 # one\n    c:\n        d:\n            - 1\n\n# end\n',
    ],
    [
      'yaml',
      'a: |\n  text\nb:\n  c: 1\nd:\n',
      { a: 1, 'b.c': undefined, d: 2 },
      'a: 1\nb: {}\nd: 2\n',
    ],
    ['yaml', 'l:\n- a: 1\n  b: 2\n- x\n', { 'l.0.a': undefined, 'l.1': undefined }, 'l:\n- b: 2\n'],
    ['yaml', 'a: { b: 1 }\n', { 'a.c': 'x, y' }, 'a: { b: 1, c: "x, y" }\n'],
    [
      'yaml',
      'a: &x { n: 1 }\nb:\n  <<: *x\n',
      { 'b.n': 2 },
      'a: &x { n: 1 }\nb:\n  <<: *x\n  "n": 2\n',
    ],
    ['yaml', 'a: &x 1\nb: *x\n', { a: 2 }, 'a: &x 2\nb: *x\n'],
    [
      'ini',
      '; top\na=1 ; one\n\n[s]\nb=2\n',
      { a: 'x;y', c: 3, 's.d': true },
      '; top\na="x;y" ; one\nc=3\n\n[s]\nb=2\nd=true\n',
    ],
    [
      'ini',
      '[s]\nl[] = 1\nl[] = 2\n',
      { 's.l': [3], 't.u.v': 1 },
      '[s]\nl[] = 3\n\n[t.u]\nv = 1\n',
    ],
    ['ini', 'a = 1\n[s]\nb = 1\n', { s: undefined }, 'a = 1\n'],
    [
      'yaml',
      '\uFEFFa: 1\r\nb: 1\nc: 1\r\n',
      { b: 2, d: 1 },
      '\uFEFFa: 1\r\nb: 2\nc: 1\r\nd: 1\r\n',
    ],
  ])('%s %j with %j', async (extension, before, changes, after) => {
    const path = join(folder({ [`c.${extension}`]: before }), `c.${extension}`);
    await update(path, changes);
    expect(fs.readFileSync(path, 'utf8')).toBe(after);
  });

  test('the encoding, the mode and a symlink stay', async () => {
    const utf16 = (text) => Buffer.from(`\uFEFF${text}`, 'utf16le').swap16();
    const root = folder({ real: utf16('a = é\r'), '.examplerc': link('real') });
    fs.chmodSync(join(root, 'real'), 0o640);
    await update(join(root, '.examplerc'), { b: 'ü' });
    expect(fs.readFileSync(join(root, 'real'))).toEqual(utf16('a = é\rb = ü\r'));
    expect(fs.statSync(join(root, 'real')).mode & 0o777).toBe(0o640);
    expect(fs.readlinkSync(join(root, '.examplerc'))).toBe('real');
  });

  test('an rc file stays in its format, and a comment in its code page', async () => {
    const latin1 = (text) => Buffer.from(text, 'latin1');
    const path = join(folder({ '.examplerc': latin1('# caf\xe9\na=1\n') }), '.examplerc');
    await update(path, { a: undefined, b: 2 });
    expect(fs.readFileSync(path)).toEqual(latin1('# caf\xe9\nb=2\n'));
  });

  test('a dangling link inside a linked folder leads to the right place', async () => {
    const root = folder({
      'real/deep/c.json': link('../shared/c.json'),
      linked: link('real/deep'),
    });
    await update(join(root, 'linked/c.json'), { a: 1 });
    expect(fs.readdirSync(join(root, 'real/shared'))).toEqual(['c.json']);
  });

  test('a missing file is created, and calls made at once all count', async () => {
    const path = join(folder(), 'new/c.yaml');
    await Promise.all(['a', 'b', 'c'].map((key) => update(path, { [key]: 1 })));
    expect(fs.readFileSync(path, 'utf8')).toBe('a: 1\nb: 1\nc: 1\n');
  });

  test.each([
    ['c.json', '{ "a": ', { a: 1 }, 'SYNTAX_ERROR'],
    ['c.json', '[]', { a: 1 }, 'INVALID_CONFIG'],
    ['c.xml', '<a/>', { a: 2 }, 'UNSUPPORTED_FORMAT'],
    ['c.toml', 'a = 1', { a: null }, 'UPDATE_REFUSED'],
    ['.env', 'A=1', { 'not a name': 1 }, 'UPDATE_REFUSED'],
    ['c.yaml', 'a: &x 1\nb: &x 2\nc: *x', { b: undefined }, 'UPDATE_REFUSED'],
    ['c.js', 'export default make({ a: 1 })', { a: 2 }, 'UPDATE_REFUSED'],
    ['c.js', 'const c = { a: 1 }; c.a++; export default c', { a: 2 }, 'UPDATE_REFUSED'],
    ['c.js', 'export default { a: env() }', { a: 2 }, 'UPDATE_REFUSED'],
    ['c.js', 'export default { a }', { 'a.b': 2 }, 'UPDATE_REFUSED'],
    ['c.js', 'export default { a: 1, ...base }', { a: 2 }, 'UPDATE_REFUSED'],
    ['c.js', 'export default { ...base }', { 'a.b': 2 }, 'UPDATE_REFUSED'],
    ['c.js', 'export default { ...base, a: 1 }', { a: undefined }, 'UPDATE_REFUSED'],
    ['c.js', 'export default { a: [...b, 1] }', { 'a.0': 2 }, 'UPDATE_REFUSED'],
    ['c.json', '{"a": 1}', { b: 1, 'a.b': 1 }, 'UPDATE_REFUSED'],
    ['c.json', '{"a": []}', { 'a.5': 1 }, 'UPDATE_REFUSED'],
    ['c.json', '{}', { a: NaN }, 'UPDATE_REFUSED'],
    ['c.json', '{}', { a: [() => {}] }, 'UPDATE_REFUSED'],
    ['c.ini', '', { a: null }, 'UPDATE_REFUSED'],
    ['c.yaml', 'a: &x { n: 1 }\nb: { <<: *x }', { 'b.n': undefined }, 'UPDATE_REFUSED'],
    ['c.yaml', 'a: &x 1\nb: *x', { a: undefined }, 'UPDATE_REFUSED'],
  ])('%s %j with %j is %s, and stays whole', async (name, text, changes, code) => {
    const filepath = join(folder({ [name]: text }), name);
    expect(await failure(update(filepath, changes))).toMatchObject({ code, filepath });
    expect(fs.readFileSync(filepath, 'utf8')).toBe(text);
  });
});

test.skipIf(isWindows)('a write that fails halfway leaves the old file whole', () => {
  const cwd = folder({
    'c.json': '{}',
    'write.cjs': `try { require(${JSON.stringify(LIBRARY)}).updateConfigSync('c.json', { a: 'x'.repeat(1e5) }) } catch (error) { console.log(error.code) }`,
  });
  const { stdout } = spawnSync('sh', ['-c', 'ulimit -f 8; exec "$0" write.cjs', process.execPath], {
    cwd,
    encoding: 'utf8',
  });
  expect(stdout).toBe('WRITE_FAILED\n');
  expect([fs.readdirSync(cwd), fs.readFileSync(join(cwd, 'c.json'), 'utf8')]).toEqual([
    ['c.json', 'write.cjs'],
    '{}',
  ]);
});

test.runIf(process.getuid?.() === 0).each([
  ['a folder that is read-only', 0o755, 1002],
  ["another's file, by a member of its group", 0o777, 1001],
])('in %s, it writes in place, and the owner and group stay', (_, mode, owner) => {
  const cwd = folder({ 'first.json': '{}', 'c.json': '{ "long": "text" }' });
  fs.chmodSync(cwd, mode);
  fs.chownSync(join(cwd, 'c.json'), owner, 2000);
  fs.chmodSync(join(cwd, 'c.json'), 0o660);
  const script = `const { updateConfigSync } = require(${JSON.stringify(LIBRARY)}); updateConfigSync('first.json', { a: 1 });
    process.setgroups([2000]); process.setgid(1002); process.setuid(1002); updateConfigSync('c.json', { long: 1 })`;
  expect(spawnSync(process.execPath, ['-e', script], { cwd, encoding: 'utf8' }).stderr).toBe('');
  expect(fs.statSync(join(cwd, 'c.json'))).toMatchObject({ uid: owner, gid: 2000 });
  expect([fs.readFileSync(join(cwd, 'c.json'), 'utf8'), fs.readdirSync(cwd)]).toEqual([
    '{ "long": 1 }',
    ['c.json', 'first.json'],
  ]);
});

test.each(['EPERM', 'EBUSY'])('a rename that gives %s is tried again', (code) => {
  const path = join(folder({ 'c.json': '{}' }), 'c.json');
  const { ino } = fs.statSync(path);
  const rename = vi.spyOn(fs, 'renameSync').mockImplementationOnce(() => {
    throw Object.assign(new Error(code), { code });
  });
  updateConfigSync(path, { a: 1 });
  expect([rename.mock.calls.length, fs.statSync(path).ino === ino]).toEqual([2, false]);
  rename.mockRestore();
});

const awkward = fc.constantFrom(
  ...'"\'\n\r\t#;:=,-[]{}&*!|>%@`\\/ a1.\u2028\x85\x7f\0é😀',
  'null',
  'true',
  '\uFEFF',
  '\uD800',
);
const anyText = fc.string({ unit: awkward, maxLength: 6 });

test.each([
  ['c.json', '// kept\n{\n  "a": { "b": "x", "c": ["y"] },\n  "d": "z", // kept too\n}'],
  ['c.yaml', '# kept\na:\n  b: >\n    x\n  c:\n  - y\nd: { e: z }'],
  ['c.toml', '# kept\nd.e = "z"\n[a]\nb = "x"\nc = ["y"]'],
  ['c.ini', '; kept\nd = z\n[a]\nb =\nc[] = y'],
])('in %s, what is set is what is read back', (name, start) => {
  const isIni = name === 'c.ini';
  // TOML has no way to write half of a surrogate pair.
  const text = name === 'c.toml' ? anyText.map((it) => it.toWellFormed()) : anyText;
  const leaf = isIni
    ? text
    : fc.oneof(text, fc.integer(), fc.boolean(), fc.constant(name === 'c.toml' ? 0.5 : null));
  const list = fc.array(isIni ? leaf : fc.oneof(leaf, fc.record({ k: leaf }), fc.array(leaf)), {
    minLength: isIni ? 1 : 0,
    maxLength: 3,
  });
  const value = fc.oneof(
    leaf,
    list,
    fc.dictionary(text, fc.oneof(leaf, list), { maxKeys: 2 }),
    fc.constant(undefined),
  );
  const change = fc.tuple(fc.constantFrom('a', 'a.b', 'a.c', 'a.new', 'd', 'd.e', 'x.y.z'), value);
  const path = join(folder(), name);
  const read = () => loadConfigSync({ name: 'example', sources: [from.file(path)] });

  const property = fc.property(fc.array(change, { minLength: 1, maxLength: 4 }), (changes) => {
    fs.writeFileSync(path, start);
    for (const [key, given] of changes) {
      const parents = [
        key.split('.').slice(0, -1).join('.'),
        key.split('.').slice(0, -2).join('.'),
      ].map(read().get);
      if (parents.some((parent) => parent != null && parent.constructor !== Object)) continue;
      updateConfigSync(path, { [key]: given });
      expect(read().get(key)).toEqual(given);
    }
    expect(fs.readFileSync(path, 'utf8')).toContain(start.split('\n')[0]);
  });
  fc.assert(property, SEEDED);
});
