// Builds dist/: one CommonJS bundle, an ES module face for it, the command, and the types.
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { generateDtsBundle } from 'dts-bundle-generator';
import { build } from 'esbuild';

const common = { bundle: true, platform: 'node', target: 'node20.19', packages: 'external' };

rmSync('dist', { recursive: true, force: true });
mkdirSync('dist');

// One file, because each further file adds to every tool's start-up time.
await build({ ...common, entryPoints: ['src/index.ts'], outfile: 'dist/index.js' });

await build({
  ...common,
  entryPoints: ['src/cli/index.ts'],
  outfile: 'dist/cli.js',
  banner: { js: '#!/usr/bin/env node' },
  plugins: [
    {
      name: 'use-the-built-library',
      setup: (it) =>
        it.onResolve({ filter: /^\.\.\/index$/ }, () => ({ path: './index.js', external: true })),
    },
  ],
});

// `import` and `require` must give the same instance, so the ES module only passes it on.
const names = Object.keys(createRequire(import.meta.url)('../dist/index.js')).join(', ');
writeFileSync(
  'dist/index.mjs',
  `import presetry from './index.js';\nexport const { ${names} } = presetry;\nexport default presetry;\n`,
);

const output = { noBanner: true, exportReferencedTypes: false };
const [types] = generateDtsBundle([{ filePath: 'src/index.ts', output }]);
writeFileSync('dist/index.d.ts', types);
writeFileSync(
  'dist/index.d.mts',
  `import presetry from './index.js';\nexport * from './index.js';\nexport default presetry;\n`,
);
