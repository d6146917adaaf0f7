// Fails if a folder of src/ imports one that it may not, or if files import each other in a circle.
// Imports of types count, and so do those that are deferred.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { posix } from 'node:path';
import ts from 'typescript';

/** Each folder, and those that it may import besides `core` and `packages`. */
const MAY_IMPORT = {
  core: [],
  packages: [],
  disk: [],
  processors: [],
  schema: [],
  secrets: ['formats'],
  formats: [],
  resolve: ['disk'],
  modules: ['disk', 'formats'],
  lines: ['disk', 'formats', 'modules'],
  edit: ['disk', 'formats'],
  sources: ['disk', 'formats', 'modules', 'schema', 'secrets'],
  lifecycle: ['disk', 'processors', 'resolve', 'formats', 'modules', 'lines', 'schema'],
  explain: ['processors', 'formats', 'schema', 'secrets'],
};
MAY_IMPORT.load = Object.keys(MAY_IMPORT);
MAY_IMPORT.loader = Object.keys(MAY_IMPORT);
MAY_IMPORT.tools = ['index.ts', 'disk', 'modules'];

/** The command may use the public API, and these folders. */
MAY_IMPORT.cli = [
  'index.ts',
  'tools',
  ...['disk', 'edit', 'explain', 'formats', 'lifecycle', 'load', 'loader'],
  ...['modules', 'processors', 'schema', 'secrets', 'sources'],
];

/** The parts of src/cli, lowest first. Each may import those in the rows above it, and none beside it. */
const LAYERS_OF_COMMAND = [
  ['arguments.ts', 'stalls.ts'],
  ['showing'],
  ['loading'],
  ['asking', 'page', 'project', 'schema'],
  ['checking'],
  ['editing', 'unused'],
  ['commands', 'jobs.ts'],
  ['run.ts'],
  ['bin.ts', 'index.ts', 'worker.ts'],
];

function problemInCommand(file, target) {
  const [from, to] = [file, target].map((it) => it.split('/')[2]);
  const [own, other] = [from, to].map((it) =>
    LAYERS_OF_COMMAND.findIndex((row) => row.includes(it)),
  );
  if (own === -1) return `${from} has no place in the command's layers`;
  return from !== to && other >= own && `${to} is not a lower layer of the command than ${from}`;
}

const folderOf = (file) => file.split('/')[1];

function allowedFor(folder) {
  if (folder === 'core') return ['core'];
  return [...new Set([folder, 'core', 'packages', ...(MAY_IMPORT[folder] ?? [])])];
}

function problemWith(file, specifier, target, isTypeOnly) {
  const folder = folderOf(file);
  if (!target) {
    if (specifier === 'node:fs' && folder === 'core') return 'core does not read the disk';
    const isPackage = !/^(?:node:|\.)/.test(specifier) && !isTypeOnly;
    return isPackage && folder !== 'packages' && 'only src/packages/ loads a package';
  }
  if (folder === 'cli' && folderOf(target) === 'cli') return problemInCommand(file, target);
  const allowed = allowedFor(folder);
  const isEntry = folder.endsWith('.ts');
  return !isEntry && !allowed.includes(folderOf(target)) && `it may import: ${allowed.join(', ')}`;
}

const problems = [];
const files = readdirSync('src', { recursive: true })
  .map((name) => `src/${name.replaceAll('\\', '/')}`)
  .filter((file) => /(?<!\.d)\.ts$/.test(file));

const graph = new Map(
  files.map((file) => {
    const { statements } = ts.createSourceFile(
      file,
      readFileSync(file, 'utf8'),
      ts.ScriptTarget.Latest,
    );
    const targets = statements.flatMap(({ moduleSpecifier, importClause }) => {
      if (!moduleSpecifier) return [];
      const base = posix.join(posix.dirname(file), moduleSpecifier.text);
      const target =
        moduleSpecifier.text[0] === '.' && [`${base}.ts`, `${base}/index.ts`].find(existsSync);
      const problem = problemWith(file, moduleSpecifier.text, target, importClause?.isTypeOnly);
      if (problem) problems.push(`${file} imports ${moduleSpecifier.text}, but ${problem}.`);
      return target || [];
    });
    return [file, targets];
  }),
);

const finished = new Set();
function findCircles(file, above) {
  if (above.includes(file))
    return problems.push(`A circle: ${[...above.slice(above.indexOf(file)), file].join(' → ')}`);
  if (finished.has(file)) return;
  for (const target of graph.get(file)) findCircles(target, [...above, file]);
  finished.add(file);
}
for (const file of files) findCircles(file, []);

console.log(problems.join('\n') || `The imports of ${files.length} files are in order.`);
process.exitCode = problems.length > 0 ? 1 : 0;
