// Builds dist/: the library, an ES module face for it, the command, and the types.
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, isAbsolute, relative, resolve } from 'node:path';
import { generateDtsBundle } from 'dts-bundle-generator';
import { build } from 'rolldown';
import ts from 'typescript';

/** The bundler splits at `import()` alone, and the sync API cannot wait: split at `require` too. */
const splitAtRequire = {
  name: 'split-at-require',
  async resolveId(source, importer, { kind }) {
    if (kind !== 'require-call' || !source.startsWith('.')) return null;
    if (source === './jiti.mjs') return { id: source, external: 'absolute' };
    const { id } = await this.resolve(source, importer);
    const name = relative('src', id)
      .replace(/([/\\]index)?\.ts$/, '')
      .replace(/[/\\]/g, '-');
    this.emitFile({
      type: 'chunk',
      id,
      fileName: `${name}.js`,
      preserveSignature: 'allow-extension',
    });
    return { id: `./${name}.js`, external: 'absolute' };
  },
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

/** Two edits to the bundler's output, for which it has no option. */
const polish = {
  name: 'polish',
  generateBundle(_, bundle) {
    const getter =
      /Object\.defineProperty\(exports, "(.+)", \{\s+enumerable: true,\s+get.+\s+return (.+);\s+\}\s+\}\)/g;
    for (const chunk of Object.values(bundle)) {
      chunk.code = chunk.code
        // When a tool bundles us into an ES module, there is no `require` for Node's own modules.
        .replace(/\brequire\(("node:\w+")\)/g, 'process.getBuiltinModule($1)')
        // A getter for each export of a chunk costs start-up time, and none is ever reassigned.
        .replace(getter, 'exports.$1 = $2');
    }
  },
};

rmSync('dist', { recursive: true, force: true });
await build({
  input: { index: 'src/index.ts', cli: 'src/cli/bin.ts', command: 'src/cli/index.ts' },
  platform: 'node',
  external: (id) => !id.startsWith('.') && !isAbsolute(id) && !id.startsWith('src/'),
  plugins: [splitAtRequire, asText, polish],
  checks: { circularDependency: true },
  onLog(level, log, print) {
    print(log.code === 'CIRCULAR_DEPENDENCY' ? 'error' : level, log);
  },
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
      groups: [{ name: 'main', test: /src[/\\](index|core[/\\](conditions|manifest))\.ts$/ }],
    },
  },
});
// jiti offers the entry that can be bundled only to `import`.
writeFileSync('dist/jiti.mjs', `export { createJiti } from 'jiti/static';\n`);

// `import` and `require` must give the same instance, so the ES module only passes it on.
const names = Object.keys(createRequire(import.meta.url)('../dist/index.js')).join(', ');
writeFileSync(
  'dist/index.mjs',
  `import presetry from './index.js';
export const { ${names} } = presetry;
export default presetry;\n`,
);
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
