// Builds dist/: the library, an ES module face for it, the command, and the types.
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { generateDtsBundle } from 'dts-bundle-generator';
import ts from 'typescript';
import { buildChunks } from './build/chunks.mjs';
import { buildVendor } from './build/vendor.mjs';

rmSync('dist', { recursive: true, force: true });
const builtIn = await buildChunks();
await buildVendor(builtIn);

// `import` and `require` must give the same instance, so the ES module only passes it on.
const names = Object.keys(createRequire(import.meta.url)('../dist/index.js')).join(', ');
for (const entry of ['index', 'lite']) {
  writeFileSync(
    `dist/${entry}.mjs`,
    `import presetry from './${entry}.js';
export const { ${names} } = presetry;
export default presetry;\n`,
  );
}
writeFileSync(
  'dist/index.d.mts',
  `import presetry from './index.js';
export * from './index.js';
export default presetry;\n`,
);

writeFileSync(
  'dist/command.mjs',
  `import command from './command.js';\nexport const { runCommand } = command;\n`,
);
writeFileSync('dist/command.d.mts', `export * from './command.js';\n`);
const { outputText } = ts.transpileDeclaration(readFileSync('src/cli/index.ts', 'utf8'), {});
writeFileSync('dist/command.d.ts', outputText.replace('../index', './index.js'));

// Every type in a public signature is exported, so that a tool's own declarations can name it.
const output = { noBanner: true, exportReferencedTypes: true };
writeFileSync('dist/index.d.ts', generateDtsBundle([{ filePath: 'src/index.ts', output }])[0]);
