// Builds dist/: the library, an ES module face for it, the command, and the types.
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, relative, resolve } from 'node:path';
import { generateDtsBundle } from 'dts-bundle-generator';
import { build } from 'rolldown';
import ts from 'typescript';
import { rewriteImports } from './build/imports.mjs';
import { buildVendor, vendorFileOf } from './build/vendor.mjs';

const { dependencies } = JSON.parse(readFileSync('package.json'));
const builtIn = new Set();

/** Each deferred import becomes a `require` of a file of its own. The sync API cannot wait for `import()`. */
const deferred = {
  name: 'deferred',
  transform: {
    filter: { id: /\.ts$/ },
    handler(code, id) {
      return rewriteImports(code, id, (specifier) => {
        if (specifier.split('/')[0] in dependencies)
          return `((it) => ({ ...it, default: it }))(require('${specifier}'))`;
        if (!specifier.startsWith('.') || specifier === './babel-and-plugins') {
          builtIn.add(specifier);
          return `require('./vendor/${vendorFileOf(specifier)}')`;
        }
        const path = resolve(dirname(id), specifier);
        const fileName = `${relative('src', path).replace(/[/\\]/g, '-')}.js`;
        this.emitFile({ type: 'chunk', id: path, fileName, preserveSignature: 'allow-extension' });
        return `require('./${fileName}')`;
      });
    },
  },
  resolveId: (id, _, { kind }) => (kind === 'require-call' ? { id, external: 'absolute' } : null),
};

/** `import text from './file?text'` gives the page its style sheet, and its script as one bundle. */
const asText = {
  name: 'as-text',
  resolveId: (source, importer) =>
    source.endsWith('?text') ? resolve(dirname(importer), source) : null,
  async load(id) {
    if (!id.endsWith('?text')) return null;
    const input = id.slice(0, -'?text'.length);
    const bundle =
      input.endsWith('.ts') &&
      (await build({ input, write: false, output: { format: 'iife', minify: true } }));
    // A browser reads every line end as `\n` before it checks a script's hash.
    const text = (bundle ? bundle.output[0].code : readFileSync(input, 'utf8')).replace(/\r/g, '');
    return { code: `export default ${JSON.stringify(text)}`, moduleType: 'js' };
  },
};

rmSync('dist', { recursive: true, force: true });
await build({
  input: {
    index: 'src/index.ts',
    lite: 'src/lite.ts',
    cli: 'src/cli/bin.ts',
    command: 'src/cli/index.ts',
  },
  platform: 'node',
  plugins: [deferred, asText],
  transform: { target: 'node20.19' },
  experimental: { attachDebugInfo: 'none' },
  output: {
    dir: 'dist',
    format: 'cjs',
    strict: true,
    esModule: false,
    comments: false,
    // One character past Latin-1 would double the size of a file in memory, and slow its parse.
    charset: 'ascii',
    generatedCode: { symbols: false },
    chunkFileNames: 'shared-[name].js',
    // Each file costs start-up time, so all that src/index.ts imports goes into one, with two
    // small files that every use of a preset needs.
    codeSplitting: {
      groups: [{ name: 'main', test: /src[/\\](lite|packages[/\\]heavy-source)\.ts$/ }],
    },
  },
});
await buildVendor([...builtIn]);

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
