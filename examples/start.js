// The main job: load an ESLint config that extends airbnb's, and say who set two of its rules.
import { relative } from 'node:path';
import { fileURLToPath } from 'node:url';
import { loadConfig } from 'presetry';
import eslint from './eslint.js';

const cwd = fileURLToPath(new URL('airbnb', import.meta.url));
const { config, filepath, layers, explain } = await loadConfig({ ...eslint, name: 'eslint', cwd });

const rules = Object.keys(config.rules).length;
console.log(`${relative('', filepath)} expands to ${layers.length} layers and ${rules} rules.`);

for (const key of ['rules.semi', 'rules.eqeqeq']) {
  const { value, origins } = explain(key);
  console.log(`\n${key} = ${JSON.stringify(value)}`);
  for (const { filepath, line, overridden } of origins) {
    const place = relative('', filepath) + (line ? `:${line}` : '');
    console.log(`  ${overridden ? 'overridden' : 'set by    '}  ${place}`);
  }
}
