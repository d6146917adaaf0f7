import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';

/** Each folder of src/, and the folders that it may import. docs/architecture.md draws this. */
const MAY_IMPORT = {
  core: [],
  secrets: ['core'],
  processors: ['core'],
  resolve: ['core'],
  formats: ['core'],
  lifecycle: ['core', 'processors', 'resolve', 'formats'],
  sources: ['core', 'secrets', 'formats'],
  explain: ['core', 'formats'],
  load: ['core', 'secrets', 'processors', 'resolve', 'formats', 'lifecycle', 'sources', 'explain'],
  cli: ['index'],
};

const importDirections = Object.entries(MAY_IMPORT).map(([folder, allowed]) => {
  const others = [...Object.keys(MAY_IMPORT), 'index'].filter(
    (name) => name !== folder && !allowed.includes(name),
  );
  const regex = `^(\\.\\./)+(${others.join('|')})(/|$)`;
  const message = `src/${folder} may import: ${allowed.join(', ') || 'nothing'}.`;
  return {
    files: [`src/${folder}/**`],
    rules: { 'no-restricted-imports': ['error', { patterns: [{ regex, message }] }] },
  };
});

export default defineConfig(
  { ignores: ['dist', '.cache', 'test/public-api.d.ts', '!fixtures/node_modules/'] },
  js.configs.recommended,
  { languageOptions: { globals: globals.node } },
  { files: ['**/*.{ts,mts,cts}'], extends: [typescript.configs.recommended] },
  {
    files: ['src/**/*.ts'],
    extends: [typescript.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    // `require` is how a part stays unloaded until it is needed, in the sync API too.
    rules: { '@typescript-eslint/no-require-imports': 'off' },
  },
  importDirections,
);
