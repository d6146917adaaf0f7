import { delimiter, join } from 'node:path';
import { from } from 'presetry';
import { expect, test, vi } from 'vitest';
import {
  failure,
  FIXTURES,
  folder,
  inBothModes,
  LIBRARY,
  node,
  places,
  ROOT,
  HOME,
} from '../setup.mjs';

const defaults = {
  port: 1,
  zip: '',
  debug: true,
  tags: ['x'],
  ports: [1],
  db: { maxPool: 1, host: 'h' },
  rules: { 'a.b': 'on' },
};

inBothModes('text sources', ({ load, loadFrom }) => {
  /** What the source alone set. */
  const own = async (source, options) =>
    (await load({ defaults, sources: [source], ...options })).layers.at(-1).value;

  test.each([
    [
      { EXAMPLE_PORT: '80', example_zip: '007', EXAMPLE_DEBUG: 'false', OTHER: '1' },
      { port: 80, zip: '007', debug: false },
    ],
    [
      { EXAMPLE_TAGS: 'a, b', EXAMPLE_PORTS: '1,2' },
      { tags: ['a', 'b'], ports: [1, 2] },
    ],
    [
      { EXAMPLE_TAGS: '["a,b"]', EXAMPLE_PORTS: '' },
      { tags: ['a,b'], ports: [] },
    ],
    [{ EXAMPLE_DB_MAX_POOL: '5' }, { db: { maxPool: 5 } }],
    [{ EXAMPLE_DB__MAXPOOL: '5', EXAMPLE_DB: '{"host":"x"}' }, { db: { maxPool: 5, host: 'x' } }],
    [
      { EXAMPLE_DB_NEW_KEY: '5', EXAMPLE_PORT_RANGE: 'true' },
      { db: { newKey: '5' }, portRange: 'true' },
    ],
    [{ example_as_Typed__x: '1' }, { as_Typed: { x: '1' } }],
    [{ EXAMPLE_constructor__prototype__x: '1' }, { constructor: { prototype: { x: '1' } } }],
  ])('from.env of %j', async (env, expected) => {
    expect(await own(from.env({ env }))).toEqual(expected);
  });

  test('from.env with a prefix, none, and a map', async () => {
    const env = { APP_PORT: '2', PORT: '3', HOME: '/', PLUGINS: 'x', DATABASE_HOST: 'd' };
    expect(await own(from.env({ env, prefix: 'app_' }))).toEqual({ port: 2 });
    expect(await own(from.env({ env, prefix: '', map: { DATABASE_HOST: 'db.host' } }))).toEqual({
      port: 3,
      db: { host: 'd' },
    });
  });

  test('text knows the keys of lower layers, and overlays their lists', async () => {
    const sources = [from.search(), from.env({ env: { EXAMPLE_RETRY_DELAYS: '5' } })];
    const { config, explain } = await loadFrom(
      { '.examplerc': { retry: { delays: [1, 2] } } },
      { sources },
    );
    expect(config).toEqual({ retry: { delays: [5] } });
    expect(explain('retry.delays.0').origins).toMatchObject([
      { source: 'env', name: 'EXAMPLE_RETRY_DELAYS' },
    ]);
  });

  test.each([
    ['--port=80 --db.host x file --zip 007', { port: 80, db: { host: 'x' }, zip: '007' }],
    ['--debug file --db.max-pool -5', { debug: true, db: { maxPool: -5 } }],
    ['--no-debug --no-other --flag', { debug: false, other: false, flag: true }],
    ['--debug false -- --port 1', { debug: false }],
    [
      '--new a --new b --ports 1 --ports 2,3 --port 1 --port 2',
      { new: ['a', 'b'], ports: [1, 2, 3], port: 2 },
    ],
    ['-dp80 --rules.a.b=off', { debug: true, port: 80, rules: { 'a.b': 'off' } }],
    ['-dzabc -x1', { debug: true, zip: 'abc', x: '1' }],
    ['--constructor 1 --__proto__.x=1', { constructor: '1', ['__proto__']: { x: '1' } }],
  ])('from.argv of %s', async (line, expected) => {
    expect(
      await own(from.argv(line.split(' '), { alias: { p: 'port', d: 'debug', z: 'zip' } })),
    ).toEqual(expected);
  });

  test('from.argv of what another parser made', async () => {
    const parsed = {
      _: ['file'],
      $0: 'x',
      p: '80',
      port: '80',
      db: { 'max-pool': 2, maxPool: 2 },
      unset: undefined,
    };
    expect(await own(from.argv(parsed, { alias: { p: 'port' } }))).toEqual({
      port: 80,
      db: { maxPool: 2 },
    });
  });

  test('--config is a layer below the flags, and flags may list presets', async () => {
    const cwd = folder({ 'c.yaml': 'a: file\nn: 1' });
    const result = await load({ cwd, sources: [from.argv(['--n=2', '--config', 'c.yaml'])] });
    expect([result.config, result.filepath]).toEqual([{ a: 'file', n: 2 }, join(cwd, 'c.yaml')]);
    const { config } = await load({
      cwd: FIXTURES,
      sources: [from.argv(['--presets', 'base/strict', '--strict=no'])],
    });
    expect(config).toMatchObject({ applied: ['base', 'base/strict'], strict: false });
  });

  test.each([
    [from.env({ env: { EXAMPLE_PORT: '80a' } }), 'INVALID_VALUE', /EXAMPLE_PORT.*a number/],
    [from.argv(['--port=']), 'INVALID_VALUE', /--port.*but it is ""/],
    [from.env({ env: { EXAMPLE_TAGS_5: 'a' } }), 'INVALID_VALUE', /EXAMPLE_TAGS_5.*has 1 items/],
    [from.env({ env: { EXAMPLE_PORT: '9007199254740993' } }), 'INVALID_VALUE', /loses no digits/],
    [
      from.env({ env: { EXAMPLE_DEBUG: 'maybe' } }),
      'INVALID_VALUE',
      /EXAMPLE_DEBUG.*true or false/,
    ],
    [from.env({ env: { EXAMPLE_DB: 'x' } }), 'INVALID_VALUE', /JSON object/],
    [
      from.env({ env: { EXAMPLE_A: '1', EXAMPLE_A__B: '2' } }),
      'INVALID_VALUE',
      /EXAMPLE_A__B.*EXAMPLE_A sets whole/,
    ],
    [
      from.env({ env: { EXAMPLE_PRESETS: 'a' } }),
      'INVALID_ENTRY',
      /EXAMPLE_PRESETS may not list presets/,
    ],
    [from.argv(['--port']), 'INVALID_VALUE', /--port needs a value/],
    [from.argv(['--no-port']), 'INVALID_VALUE', /--no-port/],
    [from.argv(['--ports=1,x']), 'INVALID_VALUE', /--ports/],
    [from.argv(['--port.x=1']), 'INVALID_VALUE', /--port\.x/],
    [from.argv(['--config']), 'INVALID_VALUE', /--config needs a value/],
    [from.argv(['--config=gone.json']), 'FILE_NOT_FOUND', /gone\.json.*--config/],
  ])('bad text (%#)', async (source, code, message) => {
    expect(await failure(own(source))).toMatchObject({
      code,
      message: expect.stringMatching(message),
    });
  });

  test('from.dotenv reads .env, then .env.<envName>, and leaves process.env alone', async () => {
    const cwd = folder({
      '.env':
        '\uFEFF# c\r\nEXAMPLE_PORT=2\r\n  # c\r\nexport EXAMPLE_ZIP=a#b # c\r\nEXAMPLE_KEY="one\r\nEXAMPLE_NO=#two"\r\nEXAMPLE_HEX=#fff\r\n',
      '.env.prod': "\nEXAMPLE_PORT='3'",
    });
    const { config, explain, filepath } = await load({
      cwd,
      envName: 'prod',
      defaults: { port: 1 },
      sources: [from.dotenv()],
    });
    expect(config).toEqual({ port: 3, zip: 'a#b', key: 'one\nEXAMPLE_NO=#two', hex: '#fff' });
    expect(['port', 'hex'].flatMap((key) => places(explain(key), cwd))).toEqual([
      'defaults',
      '.env.prod:2:1',
      '.env:7:1',
    ]);
    expect([filepath, process.env.EXAMPLE_ZIP]).toEqual([undefined, undefined]);
  });

  test.each([
    ['A=1\nEXAMPLE_PORT=x', 'INVALID_VALUE'],
    ['A=1\njunk', 'SYNTAX_ERROR'],
    ['A=1\nB="open', 'SYNTAX_ERROR'],
  ])('.env of %j is %s', async (text, code) => {
    expect(
      await failure(loadFrom({ '.env': text }, { defaults, sources: [from.dotenv()] })),
    ).toMatchObject({ code, line: 2, filepath: expect.stringMatching(/\.env$/) });
  });

  test('populate fills unset variables before a JS config runs', async () => {
    vi.stubEnv('FILLED', undefined);
    vi.stubEnv('KEPT', 'real');
    const files = {
      '.env': 'FILLED=1\nKEPT=1',
      '.examplerc.js': 'module.exports = { seen: [process.env.FILLED, process.env.KEPT] }',
    };
    const { config } = await loadFrom(files, {
      sources: [from.search(), from.dotenv({ populate: true })],
    });
    expect(config).toEqual({ seen: ['1', 'real'] });
  });
});

inBothModes('from.directory', ({ load }) => {
  const files = {
    'config/default/index.yaml': 'name: app',
    'config/default/README.md': 'not config',
    'config/default/hosts.json': ['a'],
    'config/default/db/index.toml': 'pool = 1',
    'config/default/db/redis-config.json': {
      host: 'h',
      port: '$ENV:REDIS_PORT',
      user: '$ENV:UNSET',
    },
    'config/default/db/redis-config-1.json': { host: 'one' },
    'config/default/db/redis-config-2.json': { host: 'two' },
    'config/prod/db.js': 'module.exports = { pool: 9 }',
  };

  test('names become keys; the environment and the variation apply later', async () => {
    vi.stubEnv('REDIS_PORT', '6379');
    const cwd = folder(files);
    const options = { cwd, envName: 'prod', defaults: { db: { redisConfig: { port: 0 } } } };
    const { config, explain } = await load({
      ...options,
      sources: [from.directory('config', { variation: 1 })],
    });
    expect(config).toStrictEqual({
      name: 'app',
      hosts: ['a'],
      db: { pool: 9, redisConfig: { host: 'one', port: 6379 } },
    });
    expect(explain('db.redisConfig.port').origins[1]).toMatchObject({
      name: 'REDIS_PORT',
      line: 3,
      filepath: join(cwd, 'config/default/db/redis-config.json'),
    });
  });

  test('the variables outrank the arguments', async () => {
    const cwd = folder(files);
    const sources = [
      from.directory('elsewhere', { variation: 1, camelCase: false, envPrefix: '$VAR' }),
    ];
    expect((await failure(load({ cwd, sources }))).code).toBe('FILE_NOT_FOUND');
    vi.stubEnv('NODE_CONFIG_DIRECTORY', 'config');
    vi.stubEnv('NODE_CONFIG_VARIATION', '2');
    expect((await load({ cwd, sources })).config.db['redis-config']).toEqual({
      host: 'two',
      port: '$ENV:REDIS_PORT',
      user: '$ENV:UNSET',
    });
  });
});

inBothModes('from.rc', ({ load }) => {
  test('reads the XDG folders, each file once, and needs no home', async () => {
    const root = folder({
      'first/example/config': 'l: [first]',
      'second/example/config': 'l: [second]',
      'xdg/example': 'l: [xdg]',
      '.examplerc': 'l: [rc]',
    });
    vi.stubEnv('XDG_CONFIG_DIRS', `${root}/first${delimiter}${root}/second`);
    vi.stubEnv('XDG_CONFIG_HOME', `${root}/xdg`);
    for (const home of [root, '']) {
      vi.stubEnv(HOME, home);
      expect((await load({ cwd: root, sources: [from.rc()] })).config.l).toEqual([
        'second',
        'first',
        'xdg',
        'rc',
      ]);
    }
  });
});

test('from.rc, from.env and from.argv give what the rc package gives', () => {
  const keys = ['xdg', 'dot', 'home', 'near', 'file', 'env', 'flag'];
  const from = (key) =>
    Object.fromEntries(keys.slice(keys.indexOf(key)).map((later) => [later, key]));
  const ini = (key) =>
    `; c\n[won]\n${Object.keys(from(key))
      .map((later) => `${later} = ${key}`)
      .join('\n')}`;
  const root = folder({
    'home/.config/example/config': ini('xdg'),
    'home/.example/config': `${JSON.stringify({ won: from('dot') })} // c`,
    'home/.examplerc': ini('home'),
    '.examplerc': 'tooFar = yes',
    'app/.examplerc': { won: from('near'), port: 2 },
    'app/src/extra.json': { won: from('file') },
    'app/src/both.cjs': `
      const { from, loadConfigSync } = require(${JSON.stringify(LIBRARY)});
      const defaults = () => ({ port: 1, color: true });
      const { _, config, configs, ...theirs } = require(${JSON.stringify(join(ROOT, 'node_modules/rc'))})('example', defaults());
      const ours = loadConfigSync({ name: 'example', defaults: defaults(), sources: [from.rc(), from.env(), from.argv()] });
      console.log(JSON.stringify([[ours.config, ours.files], [theirs, configs]]));`,
  });
  const env = { [HOME]: join(root, 'home'), XDG_CONFIG_HOME: '', example_extra__nested: 'env' };
  const args = [
    'both.cjs',
    '--won.flag=flag',
    '--port',
    '3',
    '--no-color',
    '--config',
    join(root, 'app/src/extra.json'),
  ];
  const [ours, theirs] = JSON.parse(node(args, { cwd: join(root, 'app/src'), env }).stdout);
  expect(ours).toEqual(theirs);
  expect(ours[0]).toEqual({
    won: {
      xdg: 'xdg',
      dot: 'dot',
      home: 'home',
      near: 'near',
      file: 'file',
      env: 'file',
      flag: 'flag',
    },
    extra: { nested: 'env' },
    port: 3,
    color: false,
  });
});
