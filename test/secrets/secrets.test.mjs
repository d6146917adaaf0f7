import { inspect } from 'node:util';
import { type } from 'arktype';
import { from } from 'presetry';
import * as v from 'valibot';
import { expect, test } from 'vitest';
import { z } from 'zod';
import { failure, inBothModes } from '../setup.mjs';

const sensitive = ['db.password', '*.token', 'keys'];
const shown = (value) => inspect(value, { depth: 20, showHidden: true }) + JSON.stringify(value);

inBothModes('sensitive', ({ load, loadFrom }) => {
  test('only config and get hold the real values', async () => {
    const files = {
      '.examplerc': {
        db: { password: 'hunter1', host: 'h' },
        a: { b: { token: 'hunter2' } },
        keys: ['hunter3', 'hunter4'],
        $env: { test: { keys: { $remove: ['hunter4'] } } },
      },
    };
    const result = await loadFrom(files, {
      sensitive,
      envName: 'test',
      defaults: { db: { password: 'hunter5' } },
      sources: [from.search(), from.env({ env: { EXAMPLE_DB_PASSWORD: 'hunter6' } })],
      postProcessor: ({ value }) => ({ ...value, url: `db://me:${value.db.password}@h` }),
    });
    expect([result.config.db.password, result.get('keys')]).toEqual(['hunter6', ['hunter3']]);
    const explained = ['', 'db', 'db.password', 'a', 'keys', 'keys.0', 'url'].map(result.explain);
    expect(
      inspect(result, { depth: 20 }) + JSON.stringify(result) + shown([explained, result.layers]),
    ).not.toContain('hunter');
    expect(result.explain('db').value).toEqual({ password: '[masked]', host: 'h' });
  });

  test.each([
    ['.json', '{ "db": { "password": "hunter2" "host": 1 } }'],
    ['.json', '{\n"db": {\n"password":\n"hunter2",\n}}}'],
    ['.json', '{\n"db": {\n"password" "hunter2"\n}}'],
    ['.json', '{"keys": [\n"hunter2",\n{\n"a": "hunter2"\n}\n}'],
    ['.json', '{ "a": { "token": 12345678901234567890 } }'],
    ['.json5', '{ db: { password: hunter2 } }'],
    ['.yaml', 'db:\n  password: *hunter2'],
    ['.yaml', 'db:\n  password: !hunter2'],
    ['.yaml', 'db:\n  password: |\n    a: hunter2\n    hunter2\n host: 1'],
    ['.yaml', 'keys:\n- a: hunter2\n- hunter2\n}'],
    ['.toml', '[db]\npassword = """\nhunter2=\na = hunter2\n""" x'],
    ['.toml', '[keys]\nfirst = "hunter2"\nsecond = hunter2'],
    ['.ini', '[db]\nPASSWORD = hunter2\n[junk'],
    ['.ini', '[db]\npassword hunter2'],
    ['.cjs', 'module.exports = { db: { password: "hunter2" x } }'],
    ['.ts', 'export default { db: { password: "hunter2" x } }'],
  ])('a broken %s shows no secret: %j', async (extension, text) => {
    const files = { [`.examplerc${extension}`]: text };
    const error = await failure(loadFrom(files, { sensitive }));
    expect(error.message).toMatch(/\n> \d \| /);
    expect(error.cause).toBeUndefined();
    const { errors } = await loadFrom(files, { sensitive, lenient: true });
    expect(shown([error, errors])).not.toMatch(/hunter|1234567/);
  });

  test('a variable is masked even where its key is not known', async () => {
    const result = await load({
      sensitive,
      sources: [from.env({ env: { EXAMPLE_DB_PASSWORD: 'hunter2' } })],
    });
    expect(result.toJSON().config).toEqual({ dbPassword: '[masked]' });
  });

  test('an instance that would show a secret is masked whole', async () => {
    class Database {
      password = 'hunter2';
    }
    const value = {
      db: new Database(),
      url: new URL('https://me:hunter2@host'),
      date: new Date(0),
    };
    const result = await load({ sensitive, sources: [from.values(value)] });
    expect(result.toJSON().config).toEqual({ db: '[masked]', url: '[masked]', date: value.date });
  });

  test('the frame keeps its keys and punctuation, and its caret', async () => {
    const { message } = await failure(
      loadFrom(
        { '.examplerc.json': '{\n"db": { "host": "h", "tags": [1, 2] "port": 1 }\n}' },
        { sensitive },
      ),
    );
    expect(message.split('\n').slice(3, 5)).toEqual([
      '> 2 | "db": { "host": [masked], "tags": [[masked], [masked]] [masked]: [masked] }',
      '    |                                                        ^',
    ]);
  });

  test.each([
    v.object({ db: v.object({ password: v.number() }) }),
    v.object({ db: v.object({ password: v.pipe(v.string(), v.toUpperCase(), v.email()) }) }),
    type({ db: { password: '"a" | "b"' } }),
    type({ db: 'string | number[]' }),
    z.object({ db: z.any().superRefine((db, context) => context.addIssue(JSON.stringify(db))) }),
  ])('a schema message that quotes the value (%#)', async (schema) => {
    const error = await failure(
      load({ schema, sensitive, sources: [from.values({ db: { password: 'hunter"2\\' } })] }),
    );
    expect(error.code).toBe('VALIDATION_FAILED');
    expect(shown(error)).not.toMatch(/hunter/i);
  });

  test('a hook’s error stays the same object, without the secret', async () => {
    let thrown;
    const validator = ({ value }) => {
      thrown = Object.assign(
        new Error(`bad ${value.db.password}`, { cause: new Error(value.db.password) }),
        { input: value },
      );
      throw thrown;
    };
    const error = await failure(
      load({ sensitive, validator, sources: [from.values({ db: { password: 'hunter2' } })] }),
    );
    expect(error).toBe(thrown);
    expect(shown(error)).not.toContain('hunter');
  });

  test('a syntax error in a file that a config loads', async () => {
    const files = {
      '.examplerc.js': 'module.exports = require("./s.json")',
      's.json': '{"db":{"password":hunter2}}',
    };
    expect(shown(await failure(loadFrom(files, { sensitive })))).not.toContain('hunter');
  });
});
