import { from } from 'presetry';
import { expect, test } from 'vitest';
import { z } from 'zod';
import { failure, folder, inBothModes, places } from '../setup.mjs';

inBothModes('renamed', ({ load, loadFrom }) => {
  const renamed = { port: 'server.port', skip: 'ignore', 'old.deep': 'flat', cache: 'cache.on' };

  test.each([
    ['port: 1', { server: { port: 1 } }],
    ['port: 1\nserver: { host: h }', { server: { host: 'h', port: 1 } }],
    ['server: { port: 2 }\nport: 1', { server: { port: 2 } }],
    ['old: { deep: 1 }', { flat: 1 }],
    ['old: { deep: 1, other: 2 }', { old: { other: 2 }, flat: 1 }],
    ['cache: true', { cache: { on: true } }],
    ['cache: { on: false }', { cache: { on: false } }],
    ['presets: [./new]\nport: 1', { server: { port: 1 }, ignore: ['a', 'b'] }],
    ['presets: [./old]\nserver: { port: 1 }', { server: { port: 1 }, ignore: ['a', 'b'] }],
    [
      'presets: [./new]\nskip: { $remove: [a], $add: [c] }',
      { server: { port: 9 }, ignore: ['b', 'c'] },
    ],
    ['presets: [./old]\nskip: { $replace: [c] }', { server: { port: 9 }, ignore: ['c'] }],
    ['presets: [./new]\n$remove: [port, skip]', { server: {} }],
    ['$replace: { port: 1 }', { server: { port: 1 } }],
    ['port: 1\n$env: { development: { port: 2 } }', { server: { port: 2 } }],
    ['- { port: 1 }\n- { files: a, port: 2 }', { server: { port: 1 } }],
  ])('%j', async (text, config) => {
    const files = {
      '.examplerc.yaml': text,
      'old.json': { port: 9, skip: ['a', 'b'] },
      'new.json': { server: { port: 9 }, ignore: ['a', 'b'] },
    };
    expect(
      (await loadFrom(files, { renamed, sections: true, envName: 'development' })).config,
    ).toEqual(config);
  });

  test('each layer keeps its line, and the user is told of their own', async () => {
    const cwd = folder({
      '.examplerc.yaml': 'presets: [team, ./p.cjs]\nserver: { host: h }\nport: 3',
      'p.cjs': 'module.exports = Object.freeze({\n  port: 2 });',
      'node_modules/example-preset-team/index.json': '{ "port": 1 }',
    });
    const result = await load({
      cwd,
      renamed,
      sources: [from.search(), from.env({ env: { EXAMPLE_PORT: '4' } })],
      defaults: { server: { port: 80 } },
    });
    expect(result.config.server.port).toBe(4);
    expect(places(result.explain('server.port'), cwd)).toEqual([
      'defaults',
      'node_modules/example-preset-team/index.json:1:3',
      'p.cjs:2:3',
      '.examplerc.yaml:3:1',
      'EXAMPLE_PORT',
    ]);
    expect(result.warnings).toMatchObject([
      {
        code: 'DEPRECATED_KEY',
        line: 2,
        path: ['port'],
        message: '"port" has been renamed. Write "server.port" instead.',
      },
      { code: 'DEPRECATED_KEY', line: 3 },
      { message: 'EXAMPLE_PORT has been renamed. Write EXAMPLE_SERVER_PORT instead.' },
    ]);
  });

  test('an old flag has the type of the new key, and a strict schema never sees it', async () => {
    const { config } = await loadFrom(
      {},
      {
        renamed: { 'log.quiet': 'silent' },
        schema: z.strictObject({ silent: z.boolean() }),
        sources: [from.argv(['--log-quiet', 'src'])],
      },
    );
    expect(config).toEqual({ silent: true });
  });

  test('a key that was renamed twice, and the key for presets', async () => {
    const files = { '.examplerc.yaml': 'extends: [./p]', 'p.yaml': 'a: 1' };
    expect(
      (await loadFrom(files, { renamed: { b: 'c', a: 'b', extends: 'presets' } })).config,
    ).toEqual({ c: 1 });
  });

  test('a secret is one under its old name too', async () => {
    const options = { renamed: { key: 'api.token' }, sensitive: ['api.token'] };
    const error = await failure(
      loadFrom({ '.examplerc.yaml': 'key: hunter2\na: 1\na: 2' }, options),
    );
    expect(error.message).toContain('key: [masked]');
  });

  test('a key that the schema marks as deprecated', async () => {
    const schema = z.object({
      a: z.number().optional().meta({ deprecated: true, description: 'Use b.' }),
      b: z.number().default(1),
    });
    expect(
      (await loadFrom({ '.examplerc.yaml': 'b: 1\na: 1' }, { schema })).warnings,
    ).toMatchObject([{ code: 'DEPRECATED_KEY', line: 2, message: '"a" is deprecated. Use b.' }]);
  });

  test.each([[{ a: 'b', b: 'a' }], [{ a: 'a' }], [{ a: 1 }], [{ a: '' }], ['a']])(
    '%j is a bad option',
    async (bad) => {
      expect((await failure(loadFrom({}, { renamed: bad }))).code).toBe('INVALID_OPTION');
    },
  );
});
