// In the command, `plugins.<id>` is that plugin's options.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { folder, write } from '../setup.mjs';
import { command } from './in-tool.mjs';

const TAKES = 'module.exports = ({ options }) => ({ run: () => options });';
const team = (level) => ({
  'team.json': { plugins: ['parse', ['minify', { level, comments: true }]] },
});
const project = () =>
  folder({
    'node_modules/x-plugin-parse/index.js': TAKES,
    'node_modules/x-plugin-minify/index.js': TAKES,
    '.xrc.yaml': 'presets: [./team.json] # ours\n',
    ...team(2),
  });
const TOOLS = [
  ['dedupe', { dedupe: true }],
  ['callLast', { overrides: { plugins: { callLast: true } } }],
  ['mergeOptions', { overrides: { plugins: { callLast: true, mergeOptions: true } } }],
];

test.each(TOOLS)('under %s, set changes one option and keeps the others', async (_, tool) => {
  const cwd = project();
  const run = (line) => command(cwd, tool, ...line.split(' '));
  const printed = async (key) => JSON.parse((await run(`print ${key} --json`)).stdout);
  expect((await run('explain plugins.minify.level')).stdout).toMatch(/✔ 2 +team\.json:7/);
  expect((await run('set plugins.minify.level 0')).status).toBe(0);
  expect(await printed('plugins.minify')).toEqual({ level: 0, comments: true });
  expect((await run('check --strict')).status).toBe(0);
  expect((await run('set plugins.minify false')).status).toBe(0);
  expect(await printed('plugins')).toHaveLength(1);
  expect((await run('unset plugins.minify')).status).toBe(0);
  expect(await printed('plugins.minify')).toEqual({ level: 2, comments: true });
  expect(readFileSync(join(cwd, '.xrc.yaml'), 'utf8')).toContain('# ours');
});

test('where a second entry would run a plugin twice, set refuses', async () => {
  const { status, stderr } = await command(project(), {}, 'set', 'plugins.minify.level', '0');
  expect([status, stderr]).toEqual([1, expect.stringContaining('would run it twice')]);
});

test.each(TOOLS)('under %s, diff sees an option that a plugin keeps to itself', async (_, tool) => {
  const cwd = project();
  write(cwd, { 'before.json': (await command(cwd, tool, 'print', '--all', '--json')).stdout });
  const diff = () => command(cwd, tool, 'diff', join(cwd, 'before.json'));
  expect((await diff()).status).toBe(0);
  write(cwd, team(3));
  const { status, stdout } = await diff();
  expect([status, stdout]).toEqual([1, expect.stringMatching(/plugins\.minify\.level.*2.*3/s)]);
});

test('the schema has $order only in a tool that takes it', async () => {
  const schemaFor = async (tool) => (await command(project(), tool, 'schema')).stdout;
  expect(await schemaFor(TOOLS[1][1])).toContain('$order');
  expect(await schemaFor(TOOLS[0][1])).not.toContain('$order');
});

test('diff says that one saved config does not have the options', async () => {
  const cwd = project();
  write(cwd, { 'before.json': (await command(cwd, {}, 'print', '--json')).stdout });
  const { stderr } = await command(cwd, {}, 'diff', join(cwd, 'before.json'));
  expect(stderr).toContain('so those are not compared');
});
