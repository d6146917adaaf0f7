// One test for each row of the table in docs/from-ex-config.md.
import { join } from 'node:path';
import { exConfigSync as oracle } from 'ex-config';
import { ConfigError, exConfigSync, from, loadConfigSync } from 'presetry';
import { expect, test } from 'vitest';
import { failure, folder, inBothModes, LIBRARY, link, node, PREFIXES } from '../setup.mjs';

inBothModes('corrections to ex-config', ({ expand }) => {
  test.each([
    [
      'later wins at every depth',
      { b: { x: 1, l: [1] } },
      { b: { x: 2, l: [2] } },
      { b: { x: 2, l: [1, 2] } },
    ],
    ['false replaces an object', { x: 1 }, false, false],
    ['null replaces an object', { x: 1 }, null, null],
    ['a list replaces an object', { x: 1 }, [1], [1]],
    ['text replaces an object', { x: 1 }, 'no', 'no'],
    ['null replaces a list', [1], null, null],
    ['undefined leaves a scalar', 1, undefined, 1],
    ['undefined leaves a list', [1], undefined, [1]],
  ])('%s', async (_, inherited, a, expected) => {
    const options = {
      baseDirectory: folder({ 'p.js': `module.exports = ${JSON.stringify({ a: inherited })}` }),
    };
    expect(await expand({ presets: ['./p'], a }, options)).toStrictEqual({ a: expected });
    expect(oracle({ presets: ['./p'], a }, options)).not.toStrictEqual({ a: expected });
  });

  test('a class instance, a Date and a Map pass by reference', async () => {
    const config = { url: new URL('https://example.com'), date: new Date(), map: new Map() };
    const result = await expand(config);
    for (const key of Object.keys(config)) expect(result[key]).toBe(config[key]);
  });

  test.each([
    ['@scope', '@scope/example-preset'],
    ['@scope/example-preset', '@scope/example-preset'],
    ['exports', 'exports/main'],
    ['yaml', 'yaml'],
  ])('%s loads', async (id, name) => {
    expect(await expand({ presets: [id] }, PREFIXES)).toEqual({ applied: [name] });
  });

  test('a subpath that exports hides is an error', async () => {
    const config = { presets: ['exports/lib/hidden.js'] };
    expect(oracle(config, PREFIXES)).toEqual({ applied: ['exports/hidden'] });
    expect(await failure(expand(config, PREFIXES))).toMatchObject({
      code: 'NOT_EXPORTED',
      message: expect.stringContaining('is not exported'),
    });
  });

  test('a cycle is an error with the chain', async () => {
    const baseDirectory = folder({
      'a.json': { presets: ['./b'] },
      'b.json': { presets: ['./a'] },
    });
    const error = await failure(expand({ presets: ['./a'] }, { baseDirectory }));
    expect(error).toMatchObject({
      code: 'PRESET_CYCLE',
      chain: ['./a', './b', './a'],
      filepath: join(baseDirectory, 'b.json'),
    });
    expect(error.message).toMatch(/a\.json.*\n.*b\.json.*\n.*a\.json/);
  });

  test('a symlinked preset finds its own dependencies', async () => {
    const baseDirectory = folder({
      'store/a/node_modules/a/index.js': `module.exports = { presets: ['b'] }`,
      'store/b/node_modules/b/index.js': `module.exports = { b: 1 }`,
      'store/a/node_modules/b': link('../../b/node_modules/b'),
      'node_modules/a': link('../store/a/node_modules/a'),
    });
    expect(await expand({ presets: ['a'] }, { baseDirectory })).toEqual({ b: 1 });
  });

  test('what a preset throws while it loads is the cause of a ConfigError', async () => {
    const baseDirectory = folder({ 'p.js': 'throw new RangeError("boom")' });
    const error = await failure(expand({ presets: ['./p'] }, { baseDirectory }));
    expect(error).toBeInstanceOf(ConfigError);
    expect(error.cause).toBeInstanceOf(RangeError);
    expect(error.message).toContain('boom');
  });

  test('an unknown processor lists the names', async () => {
    expect((await failure(expand({}, { processor: 'push' }))).message).toMatch(/"push".*arrayPush/);
  });

  test('orgPrefix without org does not touch unscoped names', async () => {
    const resolve = { prefix: 'example-preset', orgPrefix: 'preset' };
    const options = { ...PREFIXES, overrides: { presets: { resolve } } };
    expect((await expand({ presets: ['base'] }, options)).applied).toEqual(['base']);
    expect(() => oracle({ presets: ['base'] }, options)).toThrow(/preset-base/);
  });

  test.each(['"a"', '5', 'false'])('a plugin may export %s, as in ex-config', async (code) => {
    const options = { baseDirectory: folder({ 'p.js': `module.exports = ${code}` }) };
    expect(await expand({ plugins: ['./p'] }, options)).toEqual(
      oracle({ plugins: ['./p'] }, options),
    );
  });

  test.each([
    { presets: ['./gone'] },
    { presets: ['./missing.json'] },
    { plugins: ['./gone'] },
    { presets: ['./missing-plugin.json'] },
    { presets: ['./bad-entry.json'] },
    { presets: ['./no-default'] },
    { plugins: ['./throws'] },
  ])("the error for %j ends in ex-config's context lines", async (config) => {
    const baseDirectory = folder({
      'missing.json': { presets: ['./gone'] },
      'missing-plugin.json': { plugins: ['./gone'] },
      'bad-entry.json': { presets: [5] },
      'no-default.js': 'exports.__esModule = true',
      'throws.js': 'throw new Error("no")',
    });
    const contextOf = async (run) =>
      (await failure((async () => run(config, { baseDirectory }))())).message.match(
        /^(?:found in path|invalid key|extends key).*/gm,
      );
    expect(await contextOf(expand)).toEqual(await contextOf(oracle));
  });
});

test.each(['preprocessor', 'processor', 'postProcessor'])(
  'an async %s is an error in exConfigSync',
  (hook) => {
    const options = { [hook]: () => Promise.reject(new Error('must not be left unhandled')) };
    expect(() => exConfigSync({ a: 1 }, options)).toThrow(
      expect.objectContaining({
        code: 'ASYNC_REQUIRED',
        message: expect.stringMatching(`${hook}.*promise.*Use exConfig instead`),
      }),
    );
  },
);

test("exConfigSync ignores a validator's promise, as ex-config does; loadConfigSync refuses it", () => {
  const validator = async () => {};
  expect(exConfigSync({ a: 1 }, { validator, overrides: { a: { validator } } })).toEqual({ a: 1 });
  expect(() => loadConfigSync({ name: 'example', sources: [from.values({})], validator })).toThrow(
    /cannot wait/,
  );
  const script = `require(${JSON.stringify(LIBRARY)}).exConfigSync({}, { validator: async () => { throw new Error('late') } })`;
  expect(node(['-e', script])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('Error: late'),
  });
});
