// The main job: give each file of a project its ESLint config, and say who set one of the rules.
import { relative } from 'node:path';
import { fileURLToPath } from 'node:url';
import { createLoader } from 'presetry';
import eslint from './eslint.js';

const loader = createLoader({ ...eslint, cwd: fileURLToPath(new URL('project', import.meta.url)) });

for (const file of ['src/app.js', 'src/app.ts', 'test/app.test.ts']) {
  const { config, layers, explain } = await loader.load(file);
  const { value, origins } = explain('rules.no-unused-vars');
  console.log(`\n${file}: ${Object.keys(config.rules).length} rules from ${layers.length} layers`);
  console.log(`  no-unused-vars is ${value[0]}`);
  for (const origin of origins.filter(({ filepath }) => filepath)) {
    const place = relative('', origin.filepath) + (origin.line ? `:${origin.line}` : '');
    const [level] = [origin.value].flat();
    console.log(`    ${level.padEnd(6)} ${place}${origin.files ? `  for ${origin.files}` : ''}`);
  }
}
