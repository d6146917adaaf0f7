// What the tests of the adapters share: a project that can see the published presets.
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { expect } from 'vitest';
import { folder, link, node, ROOT } from './setup.mjs';

export const EXAMPLES = join(ROOT, 'examples');
export const requireTool = createRequire(join(EXAMPLES, 'package.json'));

export const project = (files) =>
  folder({ node_modules: link(join(EXAMPLES, 'node_modules')), ...files });

export const asText = (_, value) =>
  typeof value === 'function' || value instanceof RegExp ? String(value) : value;

/** Asks a tool that is an ES module, in a process of its own, for the value of `expression`. */
export function ask(cwd, imports, expression) {
  const script = `${imports}; console.log(JSON.stringify(await ${expression}, ${asText}))`;
  const { stdout, stderr } = node(['--input-type=module', '-e', script], { cwd });
  expect(stderr).toBe('');
  return JSON.parse(stdout);
}
