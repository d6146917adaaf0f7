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
const face = (exports) =>
  `import presetry from './index.js';\n${exports}\nexport default presetry;\n`;
writeFileSync('dist/index.mjs', face(`export const { ${names} } = presetry;`));
writeFileSync('dist/index.d.mts', face(`export * from './index.js';`));

const output = { noBanner: true, exportReferencedTypes: false };
writeFileSync('dist/index.d.ts', generateDtsBundle([{ filePath: 'src/index.ts', output }])[0]);
