import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';

/** Each folder of src/, and the folders that it may import besides core. */
const MAY_IMPORT = {
  core: [],
  processors: [],
  resolve: [],
  formats: [],
  modules: [],
  convert: [],
  secrets: [],
  edit: ['formats'],
  lifecycle: ['processors', 'resolve', 'formats', 'modules'],
  sources: ['formats', 'modules', 'convert', 'secrets'],
  explain: ['processors', 'formats'],
};
MAY_IMPORT.load = Object.keys(MAY_IMPORT);
for (const allowed of Object.values(MAY_IMPORT)) allowed.push('core');
MAY_IMPORT.cli = ['index'];

const importDirections = Object.entries(MAY_IMPORT).map(([folder, allowed]) => {
  const others = [...Object.keys(MAY_IMPORT), 'index'].filter(
    (name) => name !== folder && !allowed.includes(name),
  );
  // A selector's pattern cannot hold a slash as it is.
  const packages = folder === 'core' ? '|^(?![.]|node:)' : '';
  const pattern = `/^([.][.]\\x2F)+(${others.join('|')})(\\x2F|$)${packages}/`;
  const selector = [
    `:matches(ImportDeclaration, ExportNamedDeclaration, ExportAllDeclaration, ImportExpression, TSImportType) > Literal[value=${pattern}]`,
    `CallExpression[callee.name='require'] > Literal[value=${pattern}]`,
  ].join();
  const message = `src/${folder} may import: ${[...new Set(allowed)].join(', ')}.`;
  return {
    files: [`src/${folder}/**`],
    rules: { 'no-restricted-syntax': ['error', { selector, message }] },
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
    rules: {
      '@typescript-eslint/no-require-imports': 'off',
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_' }],
    },
  },
  importDirections,
);
