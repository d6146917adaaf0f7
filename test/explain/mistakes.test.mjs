// Ordinary mistakes, and the remedy that their author is told.
import { from } from 'presetry';
import { expect, test } from 'vitest';
import { z } from 'zod';
import { failure, inBothModes } from '../setup.mjs';

const shapeOf = (object) => ({
  minify: z.boolean().optional(),
  concurrency: z.number().optional(),
  ignore: z.array(z.string()).optional(),
  server: object({ port: z.number().optional() }).optional(),
});
const TOOLS = {
  'a schema': { schema: z.object(shapeOf(z.object)) },
  'a strict schema': { schema: z.strictObject(shapeOf(z.strictObject)) },
  defaults: { defaults: { minify: false, concurrency: 1, ignore: [], server: { port: 80 } } },
};

inBothModes('mistakes', ({ loadFrom }) => {
  /** The error, or else the warnings. `given` is YAML, or a list of flags. */
  const told = (given, options) =>
    loadFrom(typeof given === 'string' ? { '.examplerc.yaml': given } : {}, {
      ...options,
      sources: [typeof given === 'string' ? from.search() : from.argv(given)],
    }).then(
      ({ warnings }) => warnings.map((it) => it.message),
      (error) => [error.message],
    );

  for (const [title, options] of Object.entries(TOOLS)) {
    test.each([
      ['concurency: 1', 'Did you mean "concurrency"?'],
      ['server: { prot: 1 }', 'Did you mean "port"?'],
      ['server.port: 3', 'Dots in a key do not make levels. Nest "port" under "server".'],
      ['port: 3', 'Did you mean "server.port"? Nest "port" under "server".'],
      [['--port', '3'], 'Did you mean --server.port?'],
      [['-minify'], 'Did you mean --minify?'],
      [['--minify', 'no'], 'Write --minify=false.'],
      ['env: { production: { minify: true } }', 'Did you mean "$env"?'],
      ['$ENV: { production: { minify: true } }', 'Did you mean "$env"?'],
      ['ignore: { $replce: [a] }', 'Did you mean "$replace"?'],
      ['ignore: { remove: [a] }', 'Did you mean "$remove"?'],
      ['server: { $remov: [port] }', 'Did you mean "$remove"?'],
      ['ignore: { $add: a }', 'Put its value in brackets.'],
      ['$env: { prodution: { minify: true } }', 'Did you mean "production"?'],
    ])(`with ${title}: %s`, async (given, remedy) => {
      expect(await told(given, options)).toEqual([expect.stringContaining(remedy)]);
    });
  }

  test.each([
    ['a: { $add: [x] }', {}, 'Write the list itself.'],
    ['server: { minify: true }', TOOLS['a schema'], 'Move "minify" to the top level.'],
    [
      'prot: 1',
      { schema: z.object({ port: z.number() }) },
      /"prot", at .*:1:1, .* Did you mean "port"/,
    ],
    ['plugins: [./.examplerc.yaml]', TOOLS['a schema'], 'the plugins are loaded and then ignored'],
    ['a: 1', { sensitive: ['server.prot'], ...TOOLS.defaults }, 'Did it mean "server.port"?'],
    [['--concurrency', 'many'], TOOLS.defaults, 'must be a number, but it is "many"'],
    [['--concurrency', '12345678901234567890'], TOOLS.defaults, 'a number that loses no digits'],
  ])('%s', async (given, options, remedy) => {
    const [message, ...more] = await told(given, options);
    expect(message).toMatch(remedy);
    expect(more).toEqual([]);
  });

  test.each([
    ['env: { node: true }', {}],
    ['env: { production: { A: b } }', {}],
    ['query: { $and: [a], $ref: b }', {}],
    ['port: { a: 1 }', TOOLS.defaults],
    ['$env: { staging2: {}, testing: {}, dev: {} }', {}],
    ['$schema: ./schema.json', TOOLS['a strict schema']],
    ['plugins: []', TOOLS['a schema']],
    ['a: 1', { sensitive: ['*.port', 'server', 'other.token'], ...TOOLS.defaults }],
    [['--minify', 'src', '-ab'], TOOLS.defaults],
  ])('nothing is said of %s', async (given, options) => {
    expect(await told(given, options)).toEqual([]);
  });

  const CONFLICT = (a, b) => `<<<<<<< HEAD\n${a}\n=======\n${b}\n>>>>>>> topic\n`;
  test.each([
    ['c.cjs', '// a\nexport default { a: 1 };', 2, 'End its name in .mjs'],
    ['c.cjs', 'import a from "a";', 1, 'End its name in .mjs'],
    ['c.toml', 'a = 1\nb = fast', 2, 'Put text in quotes.'],
    ['c.toml', 'b = very fast', 1, 'Put text in quotes.'],
    ['c.toml', 'b = ./dist', 1, 'Put text in quotes.'],
    ['c.toml', 'b = 1.2.3', 1, 'Put text in quotes.'],
    ['c.toml', 'b = ["a", fast]', 1, 'Put text in quotes.'],
    ['c.toml', 'b = True', 1, 'Write true or false'],
    ['c.toml', 'b: 1', 1, 'Write "key = value"'],
    ['c.yaml', 'a: 1\nb: [x, y\nc: 2\nd: 3', 2, 'this [ is never closed'],
    ['c.yaml', 'a: [x]\nb: { x: [1]\n', 2, 'this { is never closed'],
    ['c.yaml', `a: 1\n${CONFLICT('b: 1', 'b: 2')}`, 2, 'merge conflict'],
    ['c.json', `{\n${CONFLICT('"b": 1', '"b": 2')}}`, 2, 'merge conflict'],
    ['c.json5', `{\n${CONFLICT('b: 1', 'b: 2')}}`, 2, 'merge conflict'],
    ['c.toml', CONFLICT('b = 1', 'b = 2'), 1, 'merge conflict'],
    ['c.ini', CONFLICT('b = 1', 'b = 2'), 1, 'merge conflict'],
    ['.env', CONFLICT('B=1', 'B=2'), 1, 'merge conflict'],
    ['c.cjs', `module.exports = {\n${CONFLICT('b: 1', 'b: 2')}};`, 2, 'merge conflict'],
    ['c.ts', `export default {\n${CONFLICT('b: 1', 'b: 2')}};`, 2, 'merge conflict'],
    ['c.yaml', '```yaml\na: 1\n```\n', 1, 'Markdown'],
    ['c.json', '{}\n```\n', 2, 'Markdown'],
    ['.examplerc', '```json\n{}\n```\n', 1, 'Markdown'],
    ['c.toml', '```toml\na = 1\n```\n', 1, 'Markdown'],
    ['c.cjs', '```js\nmodule.exports = {};\n```\n', 1, 'Markdown'],
    ['c.mjs', '```js\nexport default {};\n```\n', 1, 'Markdown'],
  ])('%s: %j', async (name, text, line, remedy) => {
    const sources = [name === '.env' ? from.dotenv() : from.file(name)];
    expect(await failure(loadFrom({ [name]: text }, { sources }))).toMatchObject({
      line,
      message: expect.stringContaining(remedy),
    });
  });

  test.each([
    ['[branch "v1.2"]\nk = 1', { 'branch "v1.2"': { k: '1' } }],
    ['[a.url "https://x.org/]"]\nk = 1', { a: { 'url "https://x.org/]"': { k: '1' } } }],
    ['[8080]\nhost = a', { 8080: { host: 'a' } }],
    ['# ports\n[8080]\n\n[8081]\nhost = a', { 8080: {}, 8081: { host: 'a' } }],
  ])('an rc file of %j', async (text, config) => {
    const name = text.includes('/]') ? '.examplerc.ini' : '.examplerc';
    expect((await loadFrom({ [name]: text })).config).toEqual(config);
  });
});
