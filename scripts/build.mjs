// Builds dist/: the library, an ES module face for it, the command, and the types.
import { rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { generateDtsBundle } from 'dts-bundle-generator';
import { bundleCommand, bundleLibrary } from './bundle.mjs';

rmSync('dist', { recursive: true, force: true });
await bundleLibrary();
await bundleCommand();

// `import` and `require` must give the same instance, so the ES module only passes it on.
const names = Object.keys(createRequire(import.meta.url)('../dist/index.js')).join(', ');

// Node scans each CommonJS file that is imported for its exports. That takes longer than loading
// the library, so the import goes by way of a one-line file.
writeFileSync('dist/bridge.js', `exports.presetry = require('./index.js');\n`);
writeFileSync(
  'dist/index.mjs',
  `import bridge from './bridge.js';
export const { ${names} } = bridge.presetry;
export default bridge.presetry;\n`,
);
writeFileSync(
  'dist/index.d.mts',
  `import presetry from './index.js';
export * from './index.js';
export default presetry;\n`,
);

const output = { noBanner: true, exportReferencedTypes: false };
writeFileSync('dist/index.d.ts', generateDtsBundle([{ filePath: 'src/index.ts', output }])[0]);
