// What the tests of the known tools share: a project that can see the published presets.
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { loadConfig } from 'presetry';
import { expect } from 'vitest';
import { folder, link, node, ROOT, write } from './setup.mjs';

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

export const { TOOLS, findInstallation } = requireTool(join(ROOT, 'dist/tools.js')).link(
  requireTool(join(ROOT, 'dist/main.js')),
);

/** What one of src/tools makes of a file. The installed tool is not asked, so that it can be the oracle. */
export async function loadAs(name, cwd, path, more) {
  const file = path && join(cwd, path);
  const known = TOOLS.get(name);
  const setup = { cwd, installation: findInstallation(known.packages, cwd), ...more };
  // Only Babel can say which browsers a config's `targets` stand for.
  const tool = known.read(
    setup,
    name === 'babel' ? await known.connect(setup, setup.installation) : undefined,
  );
  const options = await tool.optionsFor(file);
  const result = await loadConfig({ ...options, cwd, file });
  const ignored = file && ((await tool.statusOf(file, result)).by ?? false);
  const { config, filepath, warnings } = result;
  const notes = (await tool.notes?.(file, result)) ?? [];
  return {
    config: (await tool.settle?.(config)) ?? config,
    filepath,
    warnings,
    ignored,
    notes,
    options,
  };
}

/** Runs the command, and gives its exit code and what it prints. */
export function presetry(cwd, line, env) {
  const { status, stdout, stderr } = node([join(ROOT, 'dist/cli.js'), ...line.split(' ')], {
    cwd,
    env,
  });
  return { status, out: stdout, err: stderr };
}

/** A project in which `eslint` is version 9. */
export function projectOfEslint9(files) {
  const installed = (name) => link(join(EXAMPLES, 'node_modules', name));
  const names = ['typescript-eslint', 'eslint-config-prettier', 'eslint9', '@eslint'];
  return folder({
    'node_modules/eslint': installed('eslint9'),
    ...Object.fromEntries(names.map((name) => [`node_modules/${name}`, installed(name)])),
    ...files,
  });
}

export const empty = (...names) => Object.fromEntries(names.map((name) => [name, '']));

/** The text of a flat config with one entry a line, from line 2. */
export const entries = (...all) => `module.exports = [\n${all.join(',\n')}\n];\n`;

export const flat = (...all) => ({ 'eslint.config.cjs': entries(...all) });

/** Saves the project, writes `files` over it, and gives a function that runs `diff` against what was saved. */
export function savedThen(cwd, tool, files) {
  const { status, out, err } = presetry(cwd, `print ${tool} --all`);
  expect(status, err).toBe(0);
  const saved = join(folder({ 'saved.json': out }), 'saved.json');
  write(cwd, files);
  return (flags = '') => presetry(cwd, `diff ${tool} ${saved}${flags}`);
}
