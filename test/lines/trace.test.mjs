// Tracing changes no config, and gives each key the place where it was written.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { presetry, projectOfEslint9 } from '../adapters.mjs';
import { folder, LIBRARY, node, ROOT, SEEDED } from '../setup.mjs';

/** Ways in which presets pass rules on. `X` stands for an object of rules. */
const STEPS = [
  '({ ...X })',
  '({ ...null, ...X, ...(false && { never: 1 }) })',
  'Object.assign({}, X)',
  'structuredClone(X)',
  'JSON.parse(JSON.stringify(X))',
  '({ get rules() { return X; } }).rules',
  '((options = X) => options)()',
  'Object.fromEntries(Object.entries(X))',
  'Object.fromEntries(Object.entries(X).map(([key, value]) => [`new/${key.split("/").pop()}`, value]))',
  '((all) => { const made = {}; for (const key in all) made[key] = all[key]; return made; })(X)',
  '((all) => Object.keys(all).reduce((made, key) => ({ ...made, [key]: all[key] }), {}))(X)',
  '((all) => { const { never, ...rest } = all; return rest; })(X)',
  'Object.freeze(X)',
  'new (class { constructor(all) { this.all = all; } })(X).all',
];

const program = fc
  .array(fc.array(fc.constantFrom(...STEPS), { maxLength: 4 }), { minLength: 1, maxLength: 4 })
  .map((chains) => {
    const parts = chains.map((steps, n) =>
      steps.reduce(
        (inner, step) => step.replace('X', () => inner),
        `({\nfirst${n}: 1,\n'old/second${n}': [2, { max: ${n} }],\n})`,
      ),
    );
    return `{ runs: (globalThis.runs = (globalThis.runs ?? 0) + 1), rules: { ${parts.map((it) => `...${it}`).join(', ')} } }`;
  });

test.each([
  ['cjs', '"use strict"; module.exports ='],
  ['mjs', 'export default'],
  ['ts', 'const n: number = 1; export default'],
])('generated programs, .%s', (extension, start) => {
  const programs = fc.sample(program, { ...SEEDED, numRuns: 40 });
  const cwd = folder(
    Object.fromEntries(
      programs.map((text, n) => [`${n}/x.config.${extension}`, `${start} ${text}`]),
    ),
  );
  const [plain, traced] = [false, true].map((trace) => {
    const script = `const { loadConfig } = require(${JSON.stringify(LIBRARY)}); (async () => {
      const all = [];
      for (let n = 0; n < 40; n++) {
        const { config, explain } = await loadConfig({ name: 'x', cwd: String(n), trace: ${trace} });
        all.push({ config, origins: Object.keys(config.rules).map((key) => [key, explain(['rules', key]).origins.at(-1)]) });
      }
      console.log(JSON.stringify(all));
    })()`;
    const { stdout, stderr } = node(['-e', script], { cwd });
    expect(stderr).toBe('');
    return JSON.parse(stdout);
  });
  expect(traced.map(({ config }) => config)).toEqual(plain.map(({ config }) => config));
  traced.forEach(({ origins }, n) => {
    for (const [key, { line, computed }] of origins) {
      const written = programs[n].split('\n').findIndex((it) => it.includes(key.split('/').pop()));
      expect({ line, computed }, `${key} in ${programs[n]}`).toEqual({ line: written + 1 });
    }
  });
});

test('typescript-eslint under `extends`: the same config, and every rule on its own line', () => {
  const cwd = projectOfEslint9({
    'eslint.config.mjs': `import js from '@eslint/js';
      import { defineConfig } from 'eslint/config';
      import typescript from 'typescript-eslint';
      export default defineConfig({ files: ['**/*.ts'], extends: [js.configs.recommended, typescript.configs.strict] });`,
  });
  const { out, err } = presetry(cwd, 'list eslint rules --file a.ts --json');
  expect(err).toBe('');
  const rules = JSON.parse(out);
  expect(rules.length).toBeGreaterThan(90);
  for (const { path, origin } of rules) {
    const text = readFileSync(origin.filepath, 'utf8').split('\n')[origin.line - 1];
    expect([text.slice(origin.column - 1), origin.computed]).toEqual([
      expect.stringContaining(path[1]),
      undefined,
    ]);
  }
  const script = `const part = (name) => require(${JSON.stringify(join(ROOT, 'dist'))} + name);
    const tool = part('/tools.js').link(part('/main.js')).TOOLS.get('eslint').read({ cwd: process.cwd() });
    Promise.resolve(tool.optionsFor(require('path').resolve('a.ts')))
      .then((options) => require(${JSON.stringify(LIBRARY)}).loadConfig({ ...options, file: 'a.ts' }))
      .then(({ config }) => console.log(JSON.stringify(config.rules)))`;
  expect(Object.fromEntries(rules.map(({ path, value }) => [path[1], value]))).toEqual(
    JSON.parse(node(['-e', script], { cwd }).stdout),
  );
});

test('a key that is written out nowhere has the place that computed it', () => {
  const cwd = folder({
    'x.config.cjs':
      "const rules = {};\nfor (const n of [1, 2])\n  rules['r' + n] = n;\nmodule.exports = { rules };",
  });
  expect(presetry(cwd, 'explain x rules.r2').out).toMatch(/x\.config\.cjs:3:\d+ +computed there/);
});

test('"No effect" blames nobody for what a package repeats, or for what other files need', () => {
  const entries = [
    { rules: { b: 'off' } },
    { files: ['*.ts'], rules: { b: 'on' } },
    { rules: { b: 'off' } },
  ];
  const cwd = folder({
    'node_modules/pack/index.js': `module.exports = JSON.parse('[{ "rules": { "a": 1 } }, { "rules": { "a": 1 } }]');`,
    'x.config.cjs': `module.exports = [...require('pack'), ...${JSON.stringify(entries)}, { c: 1 },\n{ c: 1 }];`,
    'o.cjs': 'module.exports = { sections: true };',
    'a.ts': '',
  });
  presetry(cwd, 'inspect x --file a.js --options o.cjs --out page.html');
  const [, report] = /id="report">(.*?)<\/script>/s.exec(
    readFileSync(join(cwd, 'page.html'), 'utf8'),
  );
  expect(JSON.parse(report).idle.map(({ text }) => text)).toEqual([
    expect.stringMatching(/^"rules.b" is always overridden/),
    expect.stringMatching(/^"rules.b" is always overridden/),
    expect.stringMatching(/^"c" repeats/),
  ]);
});

test('a config that registers module hooks of its own does not wait for ours', () => {
  const cwd = projectOfEslint9({
    // The helper is an ES module in a file, and Node 20 loads it while the main thread is blocked.
    'hooks.mjs': "import './helper.mjs';",
    'helper.mjs': 'export const unused = { a: 1 };',
    'rules.mjs': "export default {\n  'no-var': 'error',\n};",
    'eslint.config.mjs': `import { register } from 'node:module';
      register('./hooks.mjs', import.meta.url);
      export default [{ rules: (await import('./rules.mjs')).default }];`,
  });
  const [origin] = JSON.parse(
    presetry(cwd, 'explain eslint no-var --file a.js --json').out,
  ).origins;
  expect(origin).toMatchObject({ filepath: join(cwd, 'rules.mjs'), line: 2 });
}, 30_000);
