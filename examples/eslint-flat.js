// ESLint 9's and 10's eslint.config.js, as presetry options. A file that ESLint would pass over has
// `ignored: true`.
import { relative, resolve, sep } from 'node:path';
import { Minimatch } from 'minimatch';
import { from } from 'presetry';

const compiled = new Map();

function matches(pattern, path, file) {
  if (typeof pattern === 'function') return pattern(file);
  if (Array.isArray(pattern)) return pattern.every((part) => matches(part, path, file));
  if (!compiled.has(pattern))
    compiled.set(pattern, new Minimatch(pattern.replace(/^(!?)\.\//, '$1'), { dot: true }));
  return compiled.get(pattern).match(path);
}

/** A later `!` takes back what an earlier pattern ignored. */
const isIgnoredBy = (patterns, path, file, ignored = false) =>
  patterns.reduce(
    (so, it) =>
      it[0] === '!' ? so && !matches(it.slice(1), path, file) : so || matches(it, path, file),
    ignored,
  );

const pathFrom = (root, basePath = '.', file) =>
  relative(resolve(root, basePath), file).replaceAll(sep, '/');

/** A file is ignored if it is, or if any folder on the way to it is. */
function isGloballyIgnored(entries, root, file) {
  const names = pathFrom(root, '.', file).split('/');
  return names.some((_, depth) => {
    const place = resolve(root, ...names.slice(0, depth + 1));
    return entries.reduce((so, { ignores, basePath }) => {
      const path = pathFrom(root, basePath, place);
      if (path === '' || path.startsWith('..')) return so;
      return isIgnoredBy(ignores, depth < names.length - 1 ? `${path}/` : path, place, so);
    }, false);
  });
}

function match({ section: { files, ignores = [], basePath, globalIgnores }, file, root }) {
  if (globalIgnores) return isGloballyIgnored(globalIgnores, root, file);
  const path = pathFrom(root, basePath, file);
  const isListed = files?.some((pattern) => matches(pattern, path, file)) ?? true;
  return isListed && !path.startsWith('../') && !isIgnoredBy(ignores, path, file);
}

const isGlobalIgnore = (entry) =>
  Object.keys(entry).every((key) => /^(ignores|name|basePath)$/.test(key)) && entry.ignores;
/** A pattern such as `src/*` adds settings, but does not make ESLint take a file up. */
const isSpecific = (pattern) =>
  [pattern].flat().some((it) => typeof it !== 'string' || !/^\*$|^!|\/\*\*?$/.test(it));
/** presetry copies plain objects, and ESLint knows a plugin or a parser by its identity. */
const keep = (object) => object && (() => object);

function invoke(exported) {
  if (typeof exported?.then === 'function') return exported.then(invoke);
  if (typeof exported === 'function') return invoke(exported());
  const entries = [exported].flat();
  const settings = entries.filter((entry) => !isGlobalIgnore(entry));
  return [
    ...settings.map(
      ({ plugins = {}, processor, languageOptions: { parser, ...language } = {}, ...rest }) => ({
        ...rest,
        plugins: Object.fromEntries(Object.entries(plugins).map(([name, it]) => [name, keep(it)])),
        processor: keep(processor),
        languageOptions: { ...language, parser: keep(parser) },
      }),
    ),
    ...[{ files: ['**/*.{js,mjs,cjs}'] }, ...settings.filter(({ files }) => files)].map(
      ({ files, ignores, basePath }) => ({
        files: files.filter(isSpecific),
        ignores,
        basePath,
        ignored: false,
      }),
    ),
    {
      globalIgnores: [
        { ignores: ['**/node_modules/', '.git/'] },
        ...entries.filter(isGlobalIgnore),
      ],
      ignored: true,
    },
  ];
}

function postProcessor({
  value: { plugins = {}, processor, languageOptions: { parser, ...language } = {}, ...rest },
}) {
  for (const key of ['name', 'basePath', 'globalIgnores']) delete rest[key];
  return {
    ...rest,
    ...(processor && { processor: processor() }),
    plugins: Object.fromEntries(Object.entries(plugins).map(([name, get]) => [name, get()])),
    languageOptions: { ...language, ...(parser && { parser: parser() }) },
  };
}

/** A rule that gives only a severity keeps the options that it inherits. */
function mergeRule({ value, current = [] }) {
  const [severity, ...options] = [value].flat();
  return [severity, ...(options.length > 0 ? options : current.slice(1))];
}

export default {
  name: 'eslint',
  sources: [
    from.search({
      places: ['js', 'mjs', 'cjs', 'ts', 'mts', 'cts'].map((end) => `eslint.config.${end}`),
    }),
  ],
  presets: false,
  plugins: false,
  sections: { match },
  defaults: { ignored: true },
  processor: 'overlay',
  overrides: { rules: { overrides: { '*': { processor: mergeRule } } } },
  invoke,
  postProcessor,
};
