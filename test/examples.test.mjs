import { createRequire } from 'node:module';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import babelOptions from '../examples/babel.js';
import commitlintOptions from '../examples/commitlint.js';
import eslintOptions from '../examples/eslint.js';
import stylelintOptions from '../examples/stylelint.js';
import { inBothModes, node, ROOT } from './setup.mjs';

const baseDirectory = join(ROOT, 'examples');
const require = createRequire(join(baseDirectory, 'package.json'));

/** Asks a tool that is an ES module, in a process of its own. */
function ask(script) {
  const { stdout, stderr } = node(['--input-type=module', '-e', script], { cwd: baseDirectory });
  expect(stderr).toBe('');
  return JSON.parse(stdout);
}

inBothModes('the adapters agree with the real tool', ({ expand }) => {
  test.each([
    [['airbnb', 'airbnb/hooks']],
    [['eslint:recommended', 'plugin:react/recommended', 'plugin:import/recommended']],
    [['eslint:all', 'airbnb-base/legacy', 'plugin:jsx-a11y/strict', 'plugin:import/typescript']],
  ])('ESLint: %j', async (names) => {
    const config = { extends: names, rules: { quotes: 'warn', semi: [2, 'never'] } };
    const { configs } = require('@eslint/js');
    const factory = new (require('@eslint/eslintrc').Legacy.ConfigArrayFactory)({
      cwd: baseDirectory,
      getEslintRecommendedConfig: () => configs.recommended,
      getEslintAllConfig: () => configs.all,
    });
    const theirs = factory.create(config).extractConfig(join(baseDirectory, 'a.js'));
    const ours = await expand(config, { ...eslintOptions, baseDirectory });
    expect(Object.keys(ours.rules).length).toBeGreaterThan(50);
    for (const key of ['rules', 'env', 'parserOptions'])
      expect(ours[key] ?? {}).toEqual(theirs[key]);
  });

  test('Stylelint', async () => {
    const config = {
      extends: 'stylelint-config-standard',
      rules: {
        'color-hex-length': null,
        'alpha-value-notation': 'number',
        'unit-allowed-list': ['px', 'em'],
      },
    };
    const theirs = ask(`import stylelint from 'stylelint';
      console.log(JSON.stringify(await stylelint.resolveConfig('a.css', { config: ${JSON.stringify(config)} }), (_, v) => typeof v === 'function' || v instanceof RegExp ? String(v) : v))`);
    const { rules } = await expand(config, { ...stylelintOptions, baseDirectory });
    const asText = (_, value) =>
      typeof value === 'function' || value instanceof RegExp ? String(value) : value;
    expect(Object.keys(rules).length).toBeGreaterThan(50);
    expect(JSON.parse(JSON.stringify(rules, asText))).toEqual(theirs.rules);
  });

  test('commitlint', async () => {
    const config = {
      extends: ['@commitlint/config-conventional'],
      rules: { 'type-enum': [1, 'always', ['fix']] },
    };
    const theirs = ask(
      `import load from '@commitlint/load'; console.log(JSON.stringify(await load(${JSON.stringify(config)})))`,
    );
    const { rules } = await expand(config, { ...commitlintOptions, baseDirectory });
    expect(Object.keys(rules).length).toBeGreaterThan(10);
    expect(rules).toEqual(theirs.rules);
  });

  test('Babel', async () => {
    const config = { presets: [['@babel/env', { targets: 'ie 11' }], '@babel/react'] };
    const source =
      'export class A { #n = 1; async go(...a) { return <b {...a?.[0]}>{(await this.#n) ** 2}</b>; } }';
    const compile = (options) =>
      require('@babel/core').transformSync(source, {
        cwd: baseDirectory,
        configFile: false,
        ...options,
      }).code;
    const code = compile(await expand(config, { ...babelOptions, baseDirectory }));
    expect(code).toContain('.createElement');
    expect(code).toBe(compile(config));
  });
});

test('the example behind `npm start` runs', () => {
  const { stdout, stderr } = node(['examples/start.js'], { cwd: ROOT });
  expect(stderr).toBe('');
  expect(stdout).toMatch(/overridden .*style\.js\n +set by +examples\/airbnb\/\.eslintrc\.yaml:6/);
});
