// A small tool that uses a little of everything. Each way of installing presetry must run it.
const { createLoader, from, loadConfig, loadConfigSync } = require('presetry');
const { runCommand } = require('presetry/cli');

/** A config of each kind of module, before and after an edit to what it imports. */
async function reload() {
  const fs = process.getBuiltinModule('node:fs');
  const cwd = fs.mkdtempSync('reload-');
  fs.writeFileSync(
    `${cwd}/x.config.mjs`,
    `import a from './a.mjs'; import b from './b.cjs'; export default { all: [a, b] }`,
  );
  const loader = createLoader({ name: 'x', cwd });
  const values = [];
  for (const n of [1, 2]) {
    fs.writeFileSync(`${cwd}/a.mjs`, `export default ${n}`);
    fs.writeFileSync(`${cwd}/b.cjs`, `module.exports = ${n}`);
    values.push((await loader.load()).config.all);
    loader.clear();
  }
  return values;
}

const CONFIGS = {
  json: '{ "format": "json" }',
  yaml: 'format: yaml',
  mjs: `export default await Promise.resolve({ format: 'mjs' })`,
  ts: `namespace Own { export const format: string = 'ts' }; export default { ...Own }`,
};

async function readEachFormat() {
  const fs = process.getBuiltinModule('node:fs');
  const cwd = fs.mkdtempSync('formats-');
  const formats = [];
  for (const [extension, text] of Object.entries(CONFIGS)) {
    fs.writeFileSync(`${cwd}/c.${extension}`, text);
    const { config } = await loadConfig({ name: 'x', cwd, sources: [from.file(`c.${extension}`)] });
    formats.push(config.format);
  }
  return formats;
}

module.exports = async function run() {
  const options = { name: 'example', sources: [from.search(), from.dotenv()] };
  const { config, explain } = loadConfigSync(options);
  const again = await loadConfig(options);
  const lines = ['db.host', 'rules.semi'].map((path) => explain(path).origins[0].line);
  return {
    config,
    again: again.config,
    lines,
    command: typeof runCommand,
    formats: await readEachFormat(),
    reloaded: await reload(),
  };
};
