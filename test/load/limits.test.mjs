import { chmodSync, cpSync } from 'node:fs';
import { join } from 'node:path';
import { loadConfigSync } from 'presetry';
import { expect, test } from 'vitest';
import { folder, LIBRARY, node, ROOT } from '../setup.mjs';

/** Loads the config in a process with a 256 MB heap. */
function outcome(files) {
  const script = `try { require(${JSON.stringify(LIBRARY)}).loadConfigSync({ name: 'example' }); console.log('works') }
    catch (error) { console.log(error.code ?? error.stack) }`;
  const { stdout, stderr } = node(['--max-old-space-size=256', '-e', script], {
    cwd: folder(files),
  });
  return (stdout || stderr).trim();
}

const many = (length, item) => Array.from({ length }, (_, index) => item(index));
const MIB = 2 ** 20;

/** Rules of about 100 bytes each, padded to exactly `size` bytes. */
const sized =
  (extension, rule, wrap = (text) => text) =>
  (size) => {
    const rules = many(Math.floor(size / 105), (n) =>
      rule(`rule-${n}`, 'x'.repeat(60)).padEnd(100),
    );
    return { [`.examplerc.${extension}`]: wrap(rules.join('\n')).padEnd(size) };
  };

/** `count` values in all, most of them by way of aliases. */
function aliased(count) {
  const [uses, rest] = [Math.floor((count - 1003) / 1000), (count - 1003) % 1000];
  return {
    '.examplerc.yaml': `a: &a [${many(999, () => 1)}]\nb: [${many(uses, () => '*a')}]\nc: [${many(rest, () => 1)}]`,
  };
}

test.each([
  [
    'bytes of JSON',
    16 * MIB,
    sized(
      'json',
      (key, text) => `"${key}": { "level": 2, "text": "${text}" },`,
      (text) => `{${text}"end":1}`,
    ),
  ],
  ['bytes of YAML', 16 * MIB, sized('yaml', (key, text) => `${key}: { level: 2, text: ${text} }`)],
  [
    'bytes of TOML',
    16 * MIB,
    sized('toml', (key, text) => `${key} = { level = 2, text = "${text}" }`),
  ],
  ['bytes of INI', 16 * MIB, sized('ini', (key, text) => `[${key}]\nlevel = 2\ntext = ${text}`)],
  ['depth in JSON', 200, (n) => ({ '.examplerc.json': `${'{"a":'.repeat(n)}1${'}'.repeat(n)}` })],
  [
    'depth in YAML',
    200,
    (n) => ({ '.examplerc.yaml': `${many(n, (depth) => `${' '.repeat(depth)}a:`).join('\n')} 1` }),
  ],
  [
    'depth in TOML',
    200,
    (n) => ({ '.examplerc.toml': `a = ${'['.repeat(n - 1)}${']'.repeat(n - 1)}` }),
  ],
  ['depth in INI', 200, (n) => ({ '.examplerc.ini': `[${many(n - 1, () => 'a').join('.')}]` })],
  [
    'nested presets',
    100,
    (n) =>
      Object.fromEntries(
        many(n + 1, (i) => [
          i ? `${i}.json` : '.examplerc',
          { presets: i < n && `./${i + 1}.json` },
        ]),
      ),
  ],
  [
    'layers',
    10_000,
    (n) => ({ '.examplerc': { presets: many(n - 1, () => './p.json') }, 'p.json': { list: [1] } }),
  ],
  ['values', 5_000_000, aliased],
])('%s: %i works, and one more is refused', (_, limit, files) => {
  expect([outcome(files(limit)), outcome(files(limit + 1))]).toEqual(['works', 'LIMIT_EXCEEDED']);
});

const bomb = (use) =>
  `a0: &a0 { x: 1 }\n${many(40, (n) => `a${n + 1}: &a${n + 1} ${use(`*a${n}`)}`).join('\n')}`;

test.each([
  ['aliases', { '.examplerc.yaml': bomb((alias) => `[${alias}, ${alias}]`) }],
  [
    'merge keys',
    { '.examplerc.yaml': bomb((alias) => `{ l: { <<: ${alias} }, r: { <<: ${alias} } }`) },
  ],
  [
    'shared objects',
    {
      '.examplerc.js': 'let a = 1; for (let n = 0; n < 40; n++) a = [a, a]; module.exports = { a }',
    },
  ],
  [
    'presets',
    Object.fromEntries(
      many(40, (n) => [
        n ? `${n}.json` : '.examplerc',
        { presets: n < 39 && many(2, () => `./${n + 1}.json`) },
      ]),
    ),
  ],
  ...['json', 'yaml'].map((extension) => [
    `values in ${extension}`,
    { [`.examplerc.${extension}`]: `{"a":[${'{},'.repeat(5_400_000)}1]}` },
  ]),
  ...['json', 'json5', 'yaml', 'toml'].map((extension) => [
    `brackets in ${extension}`,
    { [`.examplerc.${extension}`]: (extension === 'toml' ? 'a=' : '') + '['.repeat(15 * MIB) },
  ]),
])('a bomb of %s is refused', (_, files) => {
  expect(outcome(files)).toBe('LIMIT_EXCEEDED');
});

test('explain, with as many layers and markers as one could wish', () => {
  const rules = Object.fromEntries(many(30_000, (n) => [n, { $replace: 1 }]));
  const cwd = folder({
    '.examplerc': { presets: many(9000, () => './p.json'), rules },
    'p.json': { list: [1] },
  });
  const overrides = { rules: { overrides: { '*': { processor: 'mergeDeep' } } } };
  const { explain } = loadConfigSync({ name: 'example', cwd, overrides });
  expect(
    ['list', 'list.0', 'a.'.repeat(30_000)].map((path) => explain(path).origins.length),
  ).toEqual([9000, 1, 0]);
});

test('folders that cannot be read do not end a search; an unreadable file is an error', () => {
  const root = folder({
    '.examplerc': { a: 1 },
    'closed/unlisted/x': '',
    'unlisted/.examplerc': { a: 2 },
    'secret/.examplerc': '',
  });
  cpSync(join(ROOT, 'dist'), join(root, 'dist'), { recursive: true });
  const modes = { '': 0o755, closed: 0, unlisted: 0o111, 'secret/.examplerc': 0 };
  for (const [name, mode] of Object.entries(modes)) chmodSync(join(root, name), mode);
  // Permissions do not bind root, so that user steps down.
  const script = `const { loadConfigSync } = require('./dist'); if (process.getuid() === 0) process.setuid(65534);
    for (const cwd of ['closed/unlisted', 'unlisted', 'secret'])
      try { console.log(loadConfigSync({ name: 'example', cwd }).config.a) } catch (error) { console.log(error.code) }`;
  const { stdout } = node(['-e', script], { cwd: root, env: { NO_COLOR: '1' } });
  for (const name of Object.keys(modes)) chmodSync(join(root, name), 0o755);
  expect(stdout).toBe('1\n2\nREAD_FAILED\n');
});
