// Builds other people's packages into dist/vendor/, one file for each, and gathers their licences.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { join } from 'node:path';
import { build } from 'esbuild';
import { withWholeStrings } from './lines.mjs';

export const vendorFileOf = (specifier) => `${specifier.replace(/^\W+/, '').replace('/', '-')}.js`;

/** presetry gives Babel no config file and no browsers, and wants no log from it. */
const STAND_INS = {
  '@babel/helper-compilation-targets': 'exports.__esModule = true; exports.default = () => ({});',
  debug: 'module.exports = () => () => {};',
};

const trim = {
  name: 'trim',
  setup({ onResolve, onLoad }) {
    onResolve({ filter: /^[^.]/ }, ({ path, kind }) => {
      if (path === '@babel/parser' && kind !== 'entry-point')
        return { path: `./${vendorFileOf(path)}`, external: true };
      return isBuiltin(path) || path in STAND_INS ? { path, namespace: 'stand-in' } : undefined;
    });
    onLoad({ filter: /./, namespace: 'stand-in' }, ({ path }) => ({
      contents: STAND_INS[path] ?? `module.exports = process.getBuiltinModule('${path}');`,
    }));
    // Babel ships these without their access to the disk, for browsers.
    const forBrowsers =
      /@babel.core.lib.(config.files.index|config.resolve-targets|transform-file|transformation.read-input-source-map-file)\.js$/;
    onLoad({ filter: forBrowsers }, ({ path }) => ({
      contents: readFileSync(path.replace(/\.js$/, '-browser.js')),
    }));
  },
};

function licenceOf(folder) {
  const { name, version, license } = JSON.parse(readFileSync(join(folder, 'package.json')));
  const file = readdirSync(folder).find((it) => /^licen[cs]e/i.test(it));
  if (!file) throw new Error(`${name} has no licence file.`);
  return `## ${name} ${version} (${license})\n\n${readFileSync(join(folder, file), 'utf8').trim()}\n`;
}

/** `specifiers` are names of packages, or files of src/packages/ that gather several. */
export async function buildVendor(specifiers) {
  const { metafile } = await build({
    entryPoints: specifiers.map((it) => ({
      in: it.startsWith('.') ? `./src/packages/${it}.ts` : it,
      out: vendorFileOf(it).slice(0, -'.js'.length),
    })),
    outdir: 'dist/vendor',
    bundle: true,
    platform: 'neutral',
    conditions: ['node'],
    format: 'cjs',
    target: 'node20.19',
    // jsonc-parser's main file is UMD, which breaks when it is bundled.
    alias: { 'jsonc-parser': 'jsonc-parser/lib/esm/main.js' },
    mainFields: ['main', 'module'],
    // webpack would follow the AMD branch of a UMD file, to packages that are not there.
    define: { define: 'undefined' },
    minify: true,
    // An uncaught error prints the whole line that threw.
    lineLimit: 200,
    legalComments: 'none',
    metafile: true,
    plugins: [trim],
  });
  for (const file of Object.keys(metafile.outputs))
    writeFileSync(file, withWholeStrings(readFileSync(file, 'utf8')));
  const folders = Object.keys(metafile.inputs).flatMap(
    (input) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(input) ?? [],
  );
  const licences = [...new Set(folders)].sort().map(licenceOf);
  const heading = '# The packages that are built into presetry\n';
  writeFileSync('dist/vendor/LICENSES.md', [heading, ...licences].join('\n'));
}
