import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { presetry } from '../adapters.mjs';
import { folder } from '../setup.mjs';

test.each([
  ['.env', 'X_PORT=1\nother=2\n', { port: '1' }],
  ['.env', 'port=1\nHOST=h\n', { port: '1', HOST: 'h' }],
  ['.env', 'export port=1\n', { port: '1' }],
  ['.env.local', 'port="a\nb"\n', { port: 'a\nb' }],
])('--config %s with %j', (name, text, config) => {
  const { out } = presetry(folder({ [name]: text }), `print x --config ${name}`);
  expect(JSON.parse(out)).toEqual(config);
});

test.each([
  ['host=h\n', 'host=h\nport=1\n'],
  ['OTHER=h\n', 'OTHER=h\nX_PORT=1\n'],
])('set keeps the kind of names in %j', (before, after) => {
  const cwd = folder({ '.env': before });
  presetry(cwd, 'set x port 1 --config .env');
  expect(readFileSync(join(cwd, '.env'), 'utf8')).toBe(after);
});
