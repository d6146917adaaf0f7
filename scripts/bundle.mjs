// Every tool pays at start-up for each file and each byte that it loads. So all that src/index.ts
// imports goes into one file, and each `require('./…')` in the source becomes a part in dist/parts.
import { relative, resolve } from 'node:path';
import { build } from 'esbuild';

const COMMON = {
  bundle: true,
  platform: 'node',
  target: 'node20.19',
  packages: 'external',
  minify: true,
  sourcemap: true,
};

/** Under this key the main file lends its modules to the parts, so that each exists once. */
const SHARED = "Symbol.for('presetry.shared')";

const idOf = (path) => relative('.', path).replaceAll('\\', '/');
const plugin = (setup) => ({ name: 'presetry', setup });

async function resolveSource(builder, { path, resolveDir }) {
  return idOf((await builder.resolve(path, { resolveDir, kind: 'entry-point' })).path);
}

/**
 * Takes Node's own modules from `process.getBuiltinModule`. When a tool bundles us into an ES
 * module, there is no `require` to take them from.
 */
const builtInsPlugin = plugin((builder) => {
  builder.onResolve({ filter: /^node:/ }, ({ path }) => ({
    path,
    namespace: 'built-in',
    sideEffects: false,
  }));
  builder.onLoad({ filter: /./, namespace: 'built-in' }, ({ path }) => {
    const names = Object.keys(process.getBuiltinModule(path));
    const lines = names.map(
      (name) => `export const ${name} = /* @__PURE__ */ (() => all.${name})();`,
    );
    return {
      contents: `const all = process.getBuiltinModule('${path}'); export default all; ${lines.join('')}`,
    };
  });
});

/** Leaves each `require('./…')` pointing at its part, and notes the part in `parts`. */
function partsPlugin(parts, folder) {
  return plugin((builder) =>
    builder.onResolve({ filter: /^\./ }, async (args) => {
      if (args.kind !== 'require-call' || args.namespace !== 'file') return undefined;
      const source = await resolveSource(builder, args);
      const name = source
        .replace(/^src\/|\/index/g, '')
        .replaceAll('/', '-')
        .replace(/ts$/, 'js');
      parts.set(name, source);
      return { path: folder + name, external: true };
    }),
  );
}

/** Makes a part take the modules in `exportsById` from the main file. */
function sharedPlugin(exportsById) {
  return plugin((builder) => {
    builder.onResolve({ filter: /^\./ }, async (args) => {
      if (args.namespace === 'shared') return { path: args.path, external: true };
      if (args.kind !== 'import-statement') return undefined;
      const id = await resolveSource(builder, args);
      return exportsById.has(id) ? { path: id, namespace: 'shared' } : undefined;
    });
    builder.onLoad({ filter: /./, namespace: 'shared' }, ({ path }) => ({
      contents: `export const { ${exportsById.get(path)} } = require('../index.js')[${SHARED}]()['${path}'];`,
    }));
  });
}

/** The modules of the main file, each with the names that it exports. */
async function mainModules() {
  const dryRun = { write: false, metafile: true, outdir: 'dist', logLevel: 'error' };
  const plugins = [partsPlugin(new Map(), './')];
  const main = await build({ ...COMMON, ...dryRun, entryPoints: ['src/index.ts'], plugins });
  const each = await build({
    ...dryRun,
    entryPoints: Object.keys(main.metafile.inputs),
    format: 'esm',
  });
  return new Map(Object.values(each.metafile.outputs).map((out) => [out.entryPoint, out.exports]));
}

export async function bundleLibrary() {
  const modules = await mainModules();
  const [imports, objects] = [[], new Map()];
  for (const [id, names] of modules) {
    const local = (name) => `${name}$${objects.size}`;
    imports.push(`import { ${names.map((name) => `${name} as ${local(name)}`)} } from './${id}';`);
    objects.set(id, `{ ${names.map((name) => `${name}: ${local(name)}`)} }`);
  }
  const contents = `'use strict';
    ${imports.join('\n')}
    let shared;
    const lend = () => (shared ??= { ${[...objects].map(([id, object]) => `'${id}': ${object}`)} });
    module.exports = ${objects.get('src/index.ts')};
    Object.defineProperty(module.exports, ${SHARED}, { value: lend });`;

  const parts = new Map();
  const stdin = { contents, resolveDir: resolve('.') };
  await build({
    ...COMMON,
    stdin,
    outfile: 'dist/index.js',
    plugins: [partsPlugin(parts, './parts/'), builtInsPlugin],
  });
  for (const [name, source] of parts) {
    const plugins = [partsPlugin(parts, './'), sharedPlugin(modules), builtInsPlugin];
    const format = name.endsWith('.mjs') ? 'esm' : 'cjs';
    await build({
      ...COMMON,
      format,
      entryPoints: [source],
      outfile: `dist/parts/${name}`,
      plugins,
    });
  }
}

export async function bundleCommand() {
  const library = { path: './index.js', external: true };
  await build({
    ...COMMON,
    entryPoints: ['src/cli/index.ts'],
    outfile: 'dist/cli.js',
    banner: { js: '#!/usr/bin/env node' },
    plugins: [plugin((builder) => builder.onResolve({ filter: /^\.\.\/index$/ }, () => library))],
  });
}
