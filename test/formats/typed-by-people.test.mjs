import { execFileSync, spawn } from 'node:child_process';
import { join } from 'node:path';
import { from, loadConfigSync } from 'presetry';
import { expect, onTestFinished, test, vi } from 'vitest';
import { z } from 'zod';
import { failure, folder, HOME, inBothModes, isWindows, places, write } from '../setup.mjs';

const latin1 = (text) => Buffer.from(text, 'latin1');

inBothModes('files as people type them', ({ load, loadFrom }) => {
  const read = (name, text, options) =>
    loadFrom(
      { [name]: text },
      {
        sources: [name === '.env' ? from.dotenv({ prefix: '', map: { A: 'a' } }) : from.file(name)],
        ...options,
      },
    );

  test.each([
    ['.xrc', "{ semi: false, quotes: 'single' }", { semi: false, quotes: 'single' }],
    ['.xrc', '# c\n{ "a": 1 }', { a: 1 }],
    ['.xrc', '[über]\nc = 1', { über: { c: '1' } }],
    ['.xrc', '//h/:_authToken = t', { '//h/:_authToken': 't' }],
    [
      'c.ini',
      'a =  ;set later\nb = #fff\nc = "C:\\new\\temp"\nflag ; on = yes',
      { a: '', b: '#fff', c: 'C:\\new\\temp', flag: true },
    ],
    ['.env', String.raw`A="{\"b\":\"c\"}"`, { a: '{"b":"c"}' }],
    ['.env', String.raw`A="C:\new\"`, { a: 'C:\\new\\' }],
    ['c.toml', 'a = "2023-02-30"', { a: '2023-02-30' }],
    ...Object.entries({
      'c.ini': '; \xe9\na = b',
      'c.yaml': 'a: b # \xe9\x81',
      'c.json': '{ /* \xe9 */ "a": "b" }',
      'c.toml': '# \xe9\na = "b"',
      '.env': '# \xe9\nA=b',
      'c.cjs': '// \xe9\nexports.a = "b"',
      'c.ts': '// \xe9\nexport default { a: "b" }',
    }).map(([name, text]) => [name, latin1(text), { a: 'b' }]),
  ])('%s of %s', async (name, text, expected) => {
    expect((await read(name, text)).config).toEqual(expected);
  });

  test.each([
    ['c.yaml', 'i:\n  - *.js', 2, /starts with \* in quotes/],
    ['c.yaml', 'i: [a, **/*.js]', 1, /starts with \* in quotes/],
    ['c.yaml', 'presets:\n  - @scope/p', 2, /starts with @.* in quotes/],
    ['c.yaml', 'i:\n  - !dist/a', 2, /starts with ! in quotes/],
    ['c.yaml', 'a: 1\nport:80\nb: 1', expect.any(Number), /space after the colon/],
    ['c.yaml', 'a:\n\tb: 1', 2, /not with tabs/],
    ['c.yaml', 'a: 1\nb: note: this', 2, /holds ": " in quotes/],
    ['c.yaml', 'a: 1\nb: {{ x }}', 2, /template/],
    ['c.yaml', 'db:\n\u00a0\u00a0host: h', 2, /no-break/],
    ['c.yaml', "a: 'x\nb: y'", 1, /quote is not closed/],
    ['c.json', '{\n"a": True }', 2, /write true/],
    ['c.json', '{ “a”: 1 }', 1, /curly quote/],
    ['.xrc', '{ "a": 1\n "b": 2 }', 2, /expected ","/],
    ['.xrc', '{ a: 1,\n b: c }', 2, /JSON5/],
    ['.xrc', '// c\nconst a = 1;\nmodule.exports = { a };', 2, /JavaScript/],
    ['c.toml', 'a = 1\nd = [2023-02-29]', 2, /no such day/],
    ['c.ini', '[s]\nurl: http://h/?a=b', 2, /not key: value/],
    ['c.ini', 'needs =\n  pkg>=1', 2, /several lines/],
    ['c.ini', 'a = b \\\nc = d', 1, /backslash/],
    ['.env', 'A="abc\nB=2\nC="x y"', 1, /never closed/],
    ['c.ini', latin1('; \xe9\na = \xe9'), 2, /Save the file as UTF-8/],
  ])('%s of %s is refused on line %s', async (name, text, line, message) => {
    expect(await failure(read(name, text))).toMatchObject({
      line,
      message: expect.stringMatching(message),
    });
  });

  test('YAML follows the known types, in presets, sections and aliases too', async () => {
    const { config } = await loadFrom(
      {
        '.examplerc':
          'presets: ./p\nv: &v 1.10\nalso: *v\nfree: *v\nindent: 4\ncountry: no\nquoted: "no"\n$env: { on: { debug: Off } }',
        'p.yaml': 'zips: [01234]',
      },
      {
        envName: 'on',
        defaults: { v: '', also: '', indent: 'tab', debug: true, quoted: true },
        schema: z.looseObject({ zips: z.array(z.string()) }),
      },
    );
    expect(config).toEqual({
      v: '1.10',
      also: '1.10',
      free: 1.1,
      indent: 4,
      country: 'no',
      quoted: 'no',
      debug: false,
      zips: ['01234'],
    });
  });

  test('INI follows the known keys and lists', async () => {
    const defaults = { db: { port: 1 }, tags: [], name: '' };
    const { config, explain } = await read(
      'c.ini',
      'tags = a\ntags = b\nname = a\nname = b\n[DB]\nPort = 5',
      { defaults },
    );
    expect(config).toEqual({ tags: ['a', 'b'], name: 'b', db: { port: 5 } });
    expect(explain('db.port').origins.at(-1).line).toBe(6);
  });

  test('lines stay right after an under-indented bracket, and after U+2028 in a comment', async () => {
    expect((await read('c.yaml', 'l: [\na,\nb\n]\nc: 1')).explain('l.1').origins).toMatchObject([
      { line: 3, column: 1 },
    ]);
    expect((await read('c.json', '{ // a\u2028b\n"b": 2}')).explain('b').origins).toMatchObject([
      { line: 2 },
    ]);
  });

  const fromEnv = async (env, options) =>
    (await load({ sources: [from.env({ env })], ...options })).config;

  test('an empty variable is not set, unless it can be text or a list', async () => {
    const defaults = { port: 80, debug: true, name: 'a', tags: ['a'] };
    expect(
      await fromEnv(
        { EXAMPLE_PORT: '', EXAMPLE_DEBUG: ' ', EXAMPLE_NAME: '', EXAMPLE_TAGS: '' },
        { defaults },
      ),
    ).toEqual({ ...defaults, name: '', tags: [] });
  });

  test.each(['automatic', 'arrayPush'])(
    'a variable or a flag sets one item of a list under %s',
    async (processor) => {
      const { config, explain } = await load({
        overrides: { servers: { processor } },
        sources: [
          from.values(
            {
              servers: [
                { host: 'a', port: 1 },
                { host: 'b', port: 2 },
              ],
            },
            { name: 'base' },
          ),
          from.env({ env: { EXAMPLE_SERVERS_1_PORT: '9' } }),
          from.argv(['--servers.2.port=3', '--db-max-pool=2', '--ignore', '*.{js,ts},dist']),
        ],
        defaults: { db: { maxPool: 1 }, ignore: [] },
      });
      expect(config).toEqual({
        servers: [{ host: 'a', port: 1 }, { host: 'b', port: 9 }, { port: 3 }],
        db: { maxPool: 2 },
        ignore: ['*.{js,ts}', 'dist'],
      });
      expect(
        ['0.port', '1.host', '1.port', '2.port'].map((path) => places(explain(`servers.${path}`))),
      ).toEqual([['base'], ['base'], ['base', 'EXAMPLE_SERVERS_1_PORT'], ['--servers.2.port']]);
    },
  );

  const described = (jsonSchema) => ({
    '~standard': { validate: (value) => ({ value }), jsonSchema: { input: () => jsonSchema } },
  });
  const branch = (k, v) => z.object({ k: z.literal(k), v });
  const union = z.discriminatedUnion('k', [branch('a', z.string()), branch('b', z.number())]);

  test.each([
    [
      z.object({ t: z.preprocess((it) => parseInt(it) * 1000, z.number()) }),
      { T: '5s' },
      { t: 5000 },
    ],
    [z.object({ t: z.tuple([z.number(), z.string()]) }), { T: '1,2' }, { t: [1, '2'] }],
    [union, { K: 'a', V: '7' }, { k: 'a', v: '7' }],
    [z.object({ u: union }), { U_V: '007', U_K: 'b' }, { u: { k: 'b', v: 7 } }],
    [
      z.object({ m: z.union([z.literal('off'), z.boolean()]), n: z.literal([1, 2]) }),
      { M: 'yes', N: '2' },
      { m: true, n: 2 },
    ],
    [z.object({ m: z.union([z.literal('off'), z.boolean()]) }), { M: 'off' }, { m: 'off' }],
    [
      z.object({ db: z.object({ port: z.number() }).meta({ id: 'a/b~c d' }) }),
      { DB__PORT: '80' },
      { db: { port: 80 } },
    ],
    [
      described({
        patternProperties: { '^max': { type: 'integer' } },
        additionalProperties: { type: 'boolean' },
      }),
      { MAX_A: '1', B: '1' },
      { maxA: 1, b: true },
    ],
    [
      described({
        properties: {
          t: { type: 'array', items: [{ type: 'string' }], additionalItems: { type: 'number' } },
        },
      }),
      { T: '1,2' },
      { t: ['1', 2] },
    ],
  ])('a schema gives text its type (%#)', async (schema, variables, expected) => {
    const env = Object.fromEntries(
      Object.entries(variables).map(([name, value]) => [`EXAMPLE_${name}`, value]),
    );
    expect(await fromEnv(env, { schema })).toEqual(expected);
  });

  test('text that the schema refuses too is INVALID_VALUE, and is shown unless it is sensitive', async () => {
    const attempt = (sensitive) =>
      failure(
        fromEnv({ EXAMPLE_PIN: 'abc' }, { schema: z.object({ pin: z.number() }), sensitive }),
      );
    expect(await attempt()).toMatchObject({
      code: 'INVALID_VALUE',
      message: expect.stringMatching(/EXAMPLE_PIN.*but it is "abc"/),
    });
    expect((await attempt(['pin'])).message).toContain('but it is [masked]');
  });

  const expanded = (text, options) =>
    loadFrom(
      { '.env': text },
      { sources: [from.dotenv({ expand: true, prefix: 'X' })], ...options },
    );

  test('from.dotenv expands references', async () => {
    vi.stubEnv('OUTSIDE', 'out');
    const text =
      'X_URL=${X_HOST}:${NONE:-${X_PORT}}\nX_HOST=db\nX_PORT=${X_PORT:-81}\nX_RAW=\'${X_HOST}\'\nX_OUT="${OUTSIDE} \\${A} $B"';
    expect((await expanded(text)).config).toEqual({
      url: 'db:81',
      host: 'db',
      port: '81',
      raw: '${X_HOST}',
      out: 'out ${A} $B',
    });
    expect((await expanded('X_A=${OUTSIDE}', { dataOnly: true })).config).toEqual({ a: '' });
    expect((await failure(expanded('A=${B}\nB=${A}'))).message).toMatch(/:1:1: .*cycle: A → B → A/);
    const bomb = Array.from({ length: 40 }, (_, n) => `A${n + 1}=\${A${n}}\${A${n}}`).join('\n');
    expect((await failure(expanded(`A0=x\n${bomb}`))).code).toBe('LIMIT_EXCEEDED');
  });

  test('from.dotenv takes ~/', async () => {
    vi.stubEnv(HOME, folder({ 'a.env': 'EXAMPLE_A=1' }));
    expect((await load({ sources: [from.dotenv({ files: '~/a.env' })] })).config).toEqual({
      a: '1',
    });
  });

  test.skipIf(isWindows)(
    'from.dotenv reads a named pipe, once, in time, and never under dataOnly',
    async () => {
      vi.stubEnv('EXAMPLE_PIPED', undefined);
      const cwd = folder({ '.env': (path) => execFileSync('mkfifo', [path]) });
      expect((await load({ cwd, dataOnly: true, sources: [from.dotenv()] })).config).toEqual({});
      expect(await failure(load({ cwd, sources: [from.dotenv({ timeout: 30 })] }))).toMatchObject({
        code: 'READ_FAILED',
        filepath: join(cwd, '.env'),
      });
      const writer = spawn('sh', ['-c', 'echo EXAMPLE_PIPED=1 > .env'], { cwd });
      onTestFinished(() => writer.kill());
      expect((await load({ cwd, sources: [from.dotenv({ populate: true })] })).config).toEqual({
        piped: '1',
      });
    },
  );

  test('populate gives the same answer every time, and sees an edit', async () => {
    for (const name of ['NODE_ENV', 'EXAMPLE_A', 'EXAMPLE_B']) vi.stubEnv(name, undefined);
    const cwd = folder({
      '.examplerc': '$env: { production: { n: 1 }, development: { n: 2 } }',
      '.env': 'NODE_ENV=production\nEXAMPLE_A=1\nEXAMPLE_B=1',
    });
    const call = async () =>
      (await load({ cwd, sources: [from.search(), from.dotenv({ populate: true }), from.env()] }))
        .config;
    expect([await call(), await call()]).toEqual(Array(2).fill({ n: 2, a: '1', b: '1' }));
    write(cwd, { '.env': 'EXAMPLE_A=2' });
    expect(await call()).toEqual({ n: 2, a: '2' });
  });

  test.each(['dataonly', 'data_only', 'dataOnyl', 'sensitve', 'Sensitive'])(
    'the misspelt guard %s is refused',
    async (name) => {
      expect((await failure(load({ sources: [], [name]: true }))).code).toBe('INVALID_OPTION');
    },
  );
});

test.each([
  ['.examplerc.yaml', 'a:\u00a01\nb: 2'],
  ['.examplerc.toml', 'a =\u00a01'],
])('a no-break space in %s is named as the cause', (name, text) => {
  expect(() => loadConfigSync({ name: 'example', cwd: folder({ [name]: text }) })).toThrow(
    'no-break space',
  );
});
