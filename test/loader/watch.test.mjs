import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import { createServer } from 'node:http';
import { join, relative } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { inspect } from 'node:util';
import { createLoader, from, loadConfig } from 'presetry';
import { expect, onTestFinished, test, vi } from 'vitest';
import { failure, folder, LIBRARY, link, node, write } from '../setup.mjs';
import { inTerminal } from '../terminal.mjs';

async function watching(files, options = {}, before) {
  const root = folder(files);
  const cwd = join(root, options.cwd ?? '');
  const loader = createLoader({ name: 'example', ...options, cwd });
  await before?.(loader);
  const events = [];
  const watcher = await loader.watch((event) => events.push(event), { debounce: 20 });
  onTestFinished(watcher.close);
  const until = (check) => vi.waitFor(check, { timeout: 10_000, interval: 10 });
  return {
    root,
    loader,
    events,
    watcher,
    until,
    becomes: (config) => until(() => expect(watcher.result?.config).toEqual(config)),
  };
}

/** Each holds `VALUE` once, in the file that is then edited. */
const EDITS = {
  'a config': { '.examplerc': 'a: VALUE' },
  'a preset': { '.examplerc': 'presets: ./p', 'p.toml': 'a = VALUE' },
  'an ES config': { 'example.config.mjs': 'export default { a: VALUE }' },
  'ES → CommonJS → ES → JSON': {
    'example.config.mjs': `export { default } from './a.cjs'`,
    'a.cjs': `module.exports = require('./lib/b.mjs').default`,
    'lib/b.mjs': `import c from './c.json' with { type: 'json' }; export default c`,
    'lib/c.json': '{ "a": VALUE }',
  },
  'CommonJS → CommonJS': {
    'example.config.cjs': `module.exports = { a: require('./a') }`,
    'a.js': 'module.exports = VALUE',
  },
  'TypeScript → import()': {
    'example.config.ts': `export default async () => ({ a: (await import('./a')).a })`,
    'a.ts': 'export const a: number = VALUE',
  },
  'a tsconfig that another extends': {
    'example.config.ts': `export { default } from '@/a'`,
    'tsconfig.json': { extends: './base.json' },
    'base.json': '{ "compilerOptions": { "paths": { "@/*": ["./vVALUE/*"] } } }',
    ...Object.fromEntries([1, 2, 3].map((a) => [`v${a}/a.ts`, `export default { a: ${a} }`])),
  },
  'a workspace preset, behind its symlink': {
    '.examplerc': 'presets: w',
    'packages/w/index.mjs': `export { default } from './a.mjs'`,
    'packages/w/package.json': { exports: './index.mjs' },
    'packages/w/a.mjs': 'export default { a: VALUE }',
    'node_modules/example-preset-w': link('../packages/w'),
  },
  'a required file with no extension': {
    'example.config.cjs': `module.exports = require('./.shared')`,
    '.shared': 'exports.a = VALUE',
  },
  'a .env file': { '.env': 'EXAMPLE_A=VALUE' },
  'a file of from.directory': { 'config/default/index.yaml': 'a: VALUE' },
  "cosmiconfig's $import": { '.examplerc.json': { $import: './a.yaml' }, 'a.yaml': 'a: VALUE' },
};
const SOURCES = {
  'a .env file': from.dotenv(),
  'a file of from.directory': from.directory(),
  "cosmiconfig's $import": from.cosmiconfig(),
};

function edition(name) {
  const [path, text] = Object.entries(EDITS[name]).find(([, it]) => String(it).includes('VALUE'));
  const options = { defaults: { a: 0 }, sources: [SOURCES[name] ?? from.search()] };
  return { options, path, version: (a) => ({ [path]: text.replace('VALUE', a) }) };
}

test.each(Object.keys(EDITS))('clear forgets %s, and files lists it', async (name) => {
  const { options, path, version } = edition(name);
  const cwd = folder({ ...EDITS[name], ...version(1) });
  const loader = createLoader({ name: 'example', cwd, ...options });
  const first = await loader.load();
  if (!name.includes('tsconfig')) expect(first.files).toContain(join(cwd, path));
  write(cwd, version(2));
  expect(await loader.load()).toBe(first);
  loader.clear();
  expect([first.config, (await loader.load()).config]).toEqual([{ a: 1 }, { a: 2 }]);
});

test.each(Object.keys(EDITS))('it notices an edit to %s, in place and by rename', async (name) => {
  const { options, path, version } = edition(name);
  const { root, events, becomes } = await watching({ ...EDITS[name], ...version(1) }, options);
  write(root, version(2));
  await becomes({ a: 2 });
  write(root, { '.saved': version(3)[path] });
  fs.renameSync(join(root, '.saved'), join(root, path));
  await becomes({ a: 3 });
  expect(events.map(({ changes }) => changes.map(({ before, after }) => [before, after]))).toEqual([
    [[1, 2]],
    [[2, 3]],
  ]);
});

test('loadConfig still follows Node, and packages stay single copies', async () => {
  const code = (a) => ({
    'example.config.mjs': `import K from 'k'; export default { a: ${a}, K }`,
  });
  const { root, watcher, until } = await watching({
    ...code(1),
    'node_modules/k/index.js': 'module.exports = class {}',
  });
  const plain = async () => (await loadConfig({ name: 'example', cwd: root })).config;
  const { K } = await plain();
  write(root, code(2));
  await until(() => expect(watcher.result.config.a).toBe(2));
  expect([watcher.result.config.K === K, (await plain()).a]).toEqual([true, 1]);
});

test('a repaired ES module loads, without a clear', async () => {
  const cwd = folder({ 'example.config.mjs': 'throw new Error("no"); export default {}' });
  const { load } = createLoader({ name: 'example', cwd });
  await failure(load());
  write(cwd, { 'example.config.mjs': 'export default { a: 1 }' });
  expect((await load()).config).toEqual({ a: 1 });
});

test('a nearer config that appears in a new folder, goes, and comes again', async () => {
  const { root, becomes } = await watching({ '.examplerc': 'a: 1' }, { cwd: 'x/y' });
  for (const a of [2, 3]) {
    write(root, { 'x/y/.config/examplerc.json': { a } });
    await becomes({ a });
    fs.rmSync(join(root, 'x'), { recursive: true });
    await becomes({ a: 1 });
  }
});

test('the answers for other files, from before the watch and after', async () => {
  const files = { 'a/.examplerc': 'a: 1', 'b/.examplerc': 'b: 1' };
  const { root, loader, events, until } = await watching(files, {}, ({ load }) => load('a/x'));
  await loader.load('b/x');
  for (const [count, name] of [...'aba'].entries()) {
    write(root, { [`${name}/.examplerc`]: `n: ${count}` });
    await until(() => expect(events).toHaveLength(count + 1));
    expect((await loader.load(`${name}/x`)).config).toEqual({ n: count });
  }
});

test('a git checkout of another branch is one change', async () => {
  const { root, events, becomes } = await watching({
    '.examplerc': 'presets: ./one/p',
    'one/p.json': { a: 1 },
  });
  const git = (line) =>
    execFileSync(
      'git',
      ['-c', 'user.name=t', '-c', 'user.email=t@example.com', ...line.split(' ')],
      { cwd: root, stdio: 'ignore' },
    );
  ['init -b one', 'add .', 'commit -m one', 'checkout -b two', 'mv one two'].forEach(git);
  write(root, { '.examplerc': 'presets: ./two/p', 'two/p.json': { a: 2 } });
  git('commit -am two');
  await becomes({ a: 2 });
  git('checkout one');
  await becomes({ a: 1 });
  expect(events.map(({ error }) => error)).toEqual([undefined, undefined]);
});

test.each([
  ['a preset', { '.examplerc': 'presets: p' }, 'MODULE_NOT_FOUND'],
  [
    'an import',
    { 'example.config.mjs': `export { default } from 'example-preset-p'` },
    'LOAD_FAILED',
  ],
  [
    'a require',
    { 'example.config.cjs': `module.exports = require('example-preset-p')` },
    'LOAD_FAILED',
  ],
])('%s that is installed after the error that it was missing', async (_, files, code) => {
  const { root, events, watcher, becomes } = await watching(files);
  expect([events[0].error.code, watcher.result]).toEqual([code, undefined]);
  write(root, {
    'node_modules/example-preset-p/package.json': { main: 'lib/p.js' },
    'node_modules/example-preset-p/lib/p.js': 'exports.a = 1',
  });
  await becomes({ a: 1 });
});

test('a mounted folder that is swapped by a symlink, as Kubernetes does', async () => {
  const files = { '..v1/c.yaml': 'a: 1', '..data': link('..v1'), 'c.yaml': link('..data/c.yaml') };
  const { root, becomes } = await watching(files, { sources: [from.file('c.yaml')] });
  for (const a of [2, 3]) {
    write(root, { [`..v${a}/c.yaml`]: `a: ${a}`, '..tmp': link(`..v${a}`) });
    fs.renameSync(join(root, '..tmp'), join(root, '..data'));
    fs.rmSync(join(root, `..v${a - 1}`), { recursive: true });
    await becomes({ a });
  }
});

test('the same bytes call nobody, and a half-written or broken file replaces nothing', async () => {
  const { root, events, watcher, until, becomes } = await watching({
    '.examplerc.json': '{ "a": 1 }',
  });
  write(root, { '.examplerc.json': '{ "a": 1 }', 'other.json': '{}' });
  await sleep(100);
  write(root, { '.examplerc.json': '' });
  await sleep(100);
  write(root, { '.examplerc.json': '{ "a": ' });
  await until(() => expect(events).toHaveLength(1));
  expect([events[0].error.code, watcher.result.config]).toEqual(['SYNTAX_ERROR', { a: 1 }]);
  write(root, { '.examplerc.json': '{\n"a": 2 }' });
  await becomes({ a: 2 });
  expect(events[1].changes).toMatchObject([
    { path: ['a'], before: 1, after: 2, origin: { line: 2 } },
  ]);
});

test('a change during a reload is not lost, and a listener that throws stops nothing', async () => {
  let root;
  const postProcessor = async ({ value }) => {
    if (value.a === 2) write(root, { '.examplerc': 'a: 3' });
    return sleep(40, value);
  };
  const watched = await watching({ '.examplerc': 'a: 1' }, { postProcessor });
  const warn = vi.spyOn(process, 'emitWarning').mockImplementation(() => {});
  const other = await watched.loader.watch(() => expect.fail('no'));
  onTestFinished(other.close);
  write((root = watched.root), { '.examplerc': 'a: 2' });
  await watched.becomes({ a: 3 });
  write(root, { '.examplerc': 'a: 4' });
  await watched.becomes({ a: 4 });
  expect([watched.events.map(({ result }) => result.config.a), warn.mock.calls.length]).toEqual([
    [3, 4],
    2,
  ]);
  warn.mockRestore();
});

test('dataOnly and sensitive hold across reloads', async () => {
  const { root, events, until } = await watching(
    { '.examplerc': 'key: hunter1\nurl: x/hunter1', 'p.js': 'throw 1' },
    { dataOnly: true, sensitive: ['key'] },
  );
  for (const [count, text] of ['key: hunter2', 'key: "hunter3', 'presets: ./p'].entries()) {
    write(root, { '.examplerc': text });
    await until(() => expect(events).toHaveLength(count + 1));
  }
  expect(events.map(({ error }) => error?.code)).toEqual([
    undefined,
    'SYNTAX_ERROR',
    'CODE_REFUSED',
  ]);
  expect(events[0].changes).toMatchObject([
    { before: '[masked]', after: '[masked]' },
    { before: 'x/[masked]' },
  ]);
  expect(inspect(events, { depth: 9 })).not.toContain('hunter');
});

test('a reload keeps the answers to prompts, and asks for no more', () => {
  const script = `const loader = require(${JSON.stringify(LIBRARY)}).createLoader({ name: 'example', required: ['user', 'a'], prompts: [] });
    let watcher;
    loader.watch(({ result, error }) => {
      console.log('HEARD', error?.code ?? result.config.user);
      if (error) watcher.close(); else fs.writeFileSync('.examplerc', 'b: 1');
    }).then((it) => { watcher = it; fs.writeFileSync('.examplerc', 'a: 2') })`;
  const { output, status } = inTerminal(['-e', script], {
    cwd: folder({ '.examplerc': 'a: 1' }),
    steps: [['user', 'me\r']],
  });
  expect([status, output.match(/HEARD \w+/g)]).toEqual([0, ['HEARD me', 'HEARD MISSING_REQUIRED']]);
});

test('close lets the process end, and running out of watches is a clear error', () => {
  const run = (start) =>
    node(
      [
        '-e',
        `${start}; require(${JSON.stringify(LIBRARY)}).createLoader({ name: 'example' }).watch(() => {}).then((it) => it.close(), (error) => console.log(error.code, error.message))`,
      ],
      { cwd: folder() },
    );
  expect(run('')).toMatchObject({ status: 0, stdout: '' });
  const exhausted = run(
    `fs.watch = () => { throw Object.assign(new Error(), { code: 'ENOSPC' }) }`,
  );
  expect(exhausted).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/^WATCH_FAILED .*run out of watches/),
  });
});

test('from.url is asked again at its interval, with a conditional request; by default it is not', async () => {
  let [a, statuses] = [1, []];
  const url = await serve((request, response) => {
    const status = a === 0 ? 500 : request.headers['if-none-match'] === `"${a}"` ? 304 : 200;
    statuses.push(`${request.url} ${status}`);
    response.writeHead(status, { etag: `"${a}"` }).end(status === 200 ? `a: ${a}` : undefined);
  });
  await watching({}, { sources: [from.url(`${url}/still`)] });
  const { events, until, becomes } = await watching(
    {},
    { sources: [from.url(url, { interval: 20 })] },
  );
  await until(() => expect(statuses).toContain('/ 304'));
  a = 0;
  await until(() => expect(events).toHaveLength(1));
  a = 2;
  await becomes({ a: 2 });
  expect(events.map(({ error }) => error?.code)).toEqual(['FETCH_FAILED', undefined]);
  expect(statuses.filter((it) => it.includes('still'))).toHaveLength(1);
});

test('a workspace package that is built after the watching began', async () => {
  const { root, becomes } = await watching({
    'example.config.cjs': `module.exports = require('kit')`,
    'kit/package.json': { main: 'dist/i.js' },
    'node_modules/kit': link('../kit'),
  });
  for (const a of [1, 2]) {
    write(root, { 'kit/dist/i.js': `exports.a = ${a}` });
    await becomes({ a });
  }
});

test.each([
  ['a tool that asks for new folders', ({ loader }, n) => loader.load(`src/${n}/a.js`)],
  ['a log among the configs', ({ root }, n) => write(root, { 'config/default/out.log': `${n}` })],
])('%s does not hold a reload back', async (_, act) => {
  const sources = [from.search(), from.directory()];
  const watched = await watching({ '.examplerc': 'a: 1', 'config/default/.keep': '' }, { sources });
  let n = 0;
  const timer = setInterval(() => act(watched, n++), 2);
  onTestFinished(() => clearInterval(timer));
  await sleep(50);
  write(watched.root, { '.examplerc': 'a: 2' });
  await watched.becomes({ a: 2 });
  clearInterval(timer);
});

test('a load that never ends holds no later one back', async () => {
  const NEVER = 'await new Promise(() => {}); export default {}';
  const { root, loader, becomes } = await watching({
    'example.config.mjs': 'export default { a: 1 }',
    'other/example.config.mjs': NEVER,
  });
  void loader.load('other/a.js');
  write(root, { 'example.config.mjs': NEVER });
  await sleep(200);
  write(root, { 'example.config.mjs': 'export default { a: 2 }' });
  await becomes({ a: 2 });
});

async function serve(handler) {
  const server = createServer(handler).listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => (server.closeAllConnections(), server.close()));
  return `http://127.0.0.1:${server.address().port}`;
}

test('a change within the second of Last-Modified is seen, by each source of one address', async () => {
  const [values, date] = [{ a: 1, b: 1 }, new Date().toUTCString()];
  const url = await serve(({ headers }, response) => {
    if (headers['if-modified-since'] === date) return response.writeHead(304).end();
    response
      .writeHead(200, { 'last-modified': date, date })
      .end(`${headers.key}: ${values[headers.key]}`);
  });
  const sources = ['a', 'b'].map((key) => from.url(url, { interval: 20, headers: { key } }));
  const { becomes } = await watching({}, { sources });
  values.b = 2;
  await becomes({ a: 1, b: 2 });
});

test('diff gives each value that differs, and who changed it', async () => {
  const cwd = folder({
    '.examplerc': 'presets: ./p\nl: [top]\no: { $remove: [gone] }',
    'p.yaml': 'l: [a, new]\no: { gone: 1, n: { m: 2 } }\nkey: hunter2',
  });
  const result = await loadConfig({ name: 'example', cwd, sensitive: ['key'] });
  const changes = result.diff({ l: ['a', 'top'], o: { gone: 1 }, key: '[masked]', old: {} });
  expect(
    changes.map(({ path, before, after, origin }) => [
      path.join('.'),
      before,
      after,
      origin && `${relative(cwd, origin.filepath)}:${origin.line}`,
    ]),
  ).toEqual([
    ['l', ['a', 'top'], ['a', 'new', 'top'], 'p.yaml:1'],
    ['o.n.m', undefined, 2, 'p.yaml:2'],
    ['o.gone', 1, undefined, '.examplerc:3'],
    ['old', {}, undefined, undefined],
  ]);
  expect(result.diff(result)).toEqual([]);
});
