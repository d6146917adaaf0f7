// Builds our own code into CommonJS files, each of which loads when it is first needed.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, relative, resolve } from 'node:path';
import { transformSync } from 'esbuild';
import { build } from 'rolldown';
import ts from 'typescript';
import { planChunks } from './graph.mjs';
import { withWholeStrings } from './lines.mjs';
import { asLink, introOf, PROGRAMS, requireChunk } from './links.mjs';
import { planTables } from './tables.mjs';
import { vendorFileOf } from './vendor.mjs';

const { dependencies } = JSON.parse(readFileSync('package.json'));

/** Each file costs start-up time, so what the commonest calls need goes into these few. */
const FIRST = {
  main: ['src/api.ts', 'src/packages/heavy-source.ts', 'src/lifecycle/read-file.ts'],
  load: ['src/load/index.ts'],
  code: [
    'src/modules/index.ts',
    'src/lifecycle/check-settings.ts',
    'src/packages/index.ts',
    'src/disk/manifest.ts',
    'src/disk/package-maps.ts',
  ],
  'lifecycle-entries': ['src/lifecycle/entries/index.ts'],
  // Apart, so that sharing it does not draw into `presetry/lite` what that leaves out.
  'formats-code-nodes': ['src/formats/code/nodes.ts'],
  index: ['src/index.ts'],
  lite: ['src/lite.ts'],
};
const LAST = {
  command: 'src/cli/index.ts',
  cli: 'src/cli/bin.ts',
  worker: 'src/cli/worker.ts',
};

const { imports, chunkOf, exportsOf } = planChunks(FIRST, LAST, (path) =>
  /packages.(?:babel-and-plugins|jsonc)\.ts$/.test(path),
);
const entries = { index: FIRST.index[0], lite: FIRST.lite[0], ...LAST };
const tables = planTables({ imports, chunkOf }, Object.keys(entries));
const builtIn = new Set();

/** The expression that loads what an import names. */
function loaderOf({ specifier, target }) {
  if (target) return requireChunk(chunkOf.get(target));
  // When a tool bundles us into an ES module, there is no `require` for Node's own modules.
  if (specifier.startsWith('node:')) return `process.getBuiltinModule('${specifier}')`;
  if (specifier.split('/')[0] in dependencies)
    return `((it) => ({ ...it, default: it }))(require('${specifier}'))`;
  builtIn.add(specifier);
  return `require('./vendor/${vendorFileOf(specifier)}')`;
}

/** Turns an import from outside the chunk into a `require`. The sync API could not wait for `import()`. */
function editsFor(it, chunk) {
  const { node, specifier, target, namespace, uses, pairs } = it;
  const replace = (text) => [node.getStart(), node.end, text];
  if (namespace) {
    let load = target ? tables.loaderOf(chunk, chunkOf.get(target)) : loaderOf(it);
    // The command loads nothing before it has turned on the compile cache.
    if (PROGRAMS.includes(chunk))
      load = `((main_) => (${tables.tableOf(chunk)}, ${load}))(require('./main.js'))`;
    return [
      replace(`var ${namespace}_; const ${namespace} = () => (${namespace}_ ??= ${load});`),
      ...uses.map((use) => [use.getStart(), use.end, `(${namespace}())`]),
    ];
  }
  if (target ? chunkOf.get(target) === chunk : specifier[0] === '.') return [];
  if (node.importClause?.name)
    return [replace(`const ${node.importClause.name.text} = ${loaderOf(it)};`)];
  // All that a chunk takes from one place is taken at once, by a module that stands in for that place.
  const place = target ? `${chunkOf.get(target)}.js` : specifier;
  const names = pairs.map(([name, local]) => `${name} as ${local}`);
  const keyword = ts.isImportDeclaration(node) ? 'import' : 'export';
  return [replace(`${keyword} { ${names} } from 'outside:${place}';`)];
}

function linking(chunk) {
  const files = [...chunkOf].flatMap(([path, name]) => (name === chunk ? path : []));
  const standIn = (place) => {
    const all = files.flatMap((path) => imports.get(path));
    const taken = all.filter(
      (it) =>
        !it.namespace && (it.target ? `${chunkOf.get(it.target)}.js` : it.specifier) === place,
    );
    return `export const { ${[...new Set(taken.flatMap(({ names }) => names))]} } = ${loaderOf(taken[0])};`;
  };
  const start = () => {
    const exported = [...exportsOf.get(chunk)].map(
      ([name, path]) => `export { ${name} } from './${path}';`,
    );
    return exported.join('\n');
  };
  return {
    name: 'linking',
    resolveId(id, _, { kind }) {
      if (kind === 'require-call') return { id, external: 'absolute' };
      return id === 'start' || id.startsWith('outside:') ? id : null;
    },
    load(id) {
      if (id === 'start') return start();
      if (id.startsWith('outside:')) return standIn(id.slice('outside:'.length));
      return imports
        .get(relative('', id).replaceAll('\\', '/'))
        ?.flatMap((it) => editsFor(it, chunk))
        .sort(([a], [b]) => b - a)
        .reduce(
          (text, [from, to, put]) => text.slice(0, from) + put + text.slice(to),
          readFileSync(id, 'utf8'),
        );
    },
  };
}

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

/**
 * Start-up time is mostly the time that V8 takes to read the code. Functions keep their names, for
 * stacks, and lines stay short, as an uncaught error prints the one that threw. The result is ASCII:
 * one character past Latin-1 would double the size of a file in memory.
 */
const compact = (code) =>
  withWholeStrings(transformSync(code, { minify: true, lineLimit: 80, target: 'node20.19' }).code);

/** Gives the packages that the chunks expect in dist/vendor/. */
export async function buildChunks() {
  mkdirSync('dist');
  for (const chunk of exportsOf.keys()) {
    const { output } = await build({
      write: false,
      input: entries[chunk] ?? 'start',
      platform: 'node',
      plugins: [asText, linking(chunk)],
      transform: { target: 'node20.19' },
      experimental: { attachDebugInfo: 'none' },
      output: {
        format: 'cjs',
        strict: true,
        esModule: false,
        comments: false,
        generatedCode: { symbols: false },
      },
    });
    const table = chunk in entries && !PROGRAMS.includes(chunk) ? tables.tableOf(chunk) : '';
    writeFileSync(
      `dist/${chunk}.js`,
      asLink(chunk, compact(`${introOf(chunk)}${output[0].code}\n${table}`)),
    );
  }
  return [...builtIn];
}
