// Turns a result into what the page shows. It reads only the masked views of the result.
import { isAbsolute, resolve } from 'node:path';
import { isInPackage } from '../../core/layer';
import { withSlashes } from '../../disk/inside';
import { splitPackageName } from '../../disk/manifest';
import { shortPath, shortPaths } from '../../explain/for-terminal';
import { layerIndexOf } from '../../explain/steps';
import type { AppliedLayer, Explanation } from '../../index';
import type { Options, Result } from '../../tools/tool';
import { explainAsListed, layersAsListed } from '../showing/as-listed';
import { partsOf } from '../showing/parts';
import { pathsIn } from '../showing/paths-in';
import { showMatch, showPatterns } from '../showing/patterns';
import type { Problem } from '../showing/problems';
import { notesOn, placeOf, valueOf } from '../showing/show-origin';
import { toJson, toLine } from '../showing/show-value';
import { buildTree, NOTES, titleOf, type TreeNode } from '../showing/tree';
import { Excerpts } from './excerpts';
import type { Branch, Report, Row, Section } from './model';

const WIDTH = 200;
const MOST_CHARACTERS = 5000;

/** Each value of the config, and each that a layer set and a later one took away. */
function explainAll(result: Result, options: Options): Explanation[] {
  const final = [...pathsIn(result.toJSON().config)];
  const paths = [...final, ...result.layers.flatMap(({ value }) => [...pathsIn(value)])];
  const own = new Set(final.map((path) => JSON.stringify(path)));
  return [...new Map(paths.map((path) => [JSON.stringify(path), path]))].flatMap(([key, path]) => {
    const explanation = explainAsListed(result, path, options);
    const isTakenAway = explanation.value === undefined && explanation.origins.at(-1)?.action;
    return own.has(key) || isTakenAway ? explanation : [];
  });
}

function nameOf(
  { source, name, filepath, env, files, label }: AppliedLayer,
  file: string | undefined,
): string {
  const isNamed = name !== undefined && !isAbsolute(name) && !name.startsWith('.');
  const own =
    isNamed || !filepath
      ? (name ?? source)
      : shortPath(filepath).replace(/.*node_modules[/\\]/, '');
  // A helper may have made the name up, so the package is named too.
  const { name: owner } = splitPackageName(withSlashes(own));
  const isOfOther = isInPackage(filepath ?? '') && !label?.includes(owner.replace(/^@|\/.*/g, ''));
  const title = label === undefined ? own : isOfOther ? `${label} (${owner})` : label;
  return [title, files !== undefined && `for ${showMatch(files, file)}`, env && `$env.${env}`]
    .filter(Boolean)
    .join(' ');
}

/** Sections for all files, and presets that apply twice, would have the same name. */
function numbered(names: string[]): string[] {
  const counts = new Map<string, number>();
  return names.map((name) => {
    const count = (counts.get(name) ?? 0) + 1;
    counts.set(name, count);
    return count > 1 ? `${name} (${count})` : name;
  });
}

function toBranch(node: TreeNode, file: string | undefined): Branch {
  const { type, filepath, status, layer, children, usedAt } = node;
  const unnamed = type === 'section' ? 'all files' : filepath && shortPath(filepath);
  // A section of the project's own is known by its line.
  const place = usedAt ?? (type === 'section' ? node : undefined);
  return {
    kind: type,
    name: titleOf(node, file) || (unnamed ?? ''),
    note: status
      ? NOTES[status]
      : place
        ? placeOf({ filepath: place.filepath, line: place.line })
        : '',
    layer,
    children: children.map((it) => toBranch(it, file)),
  };
}

function sectionsOf(layers: readonly AppliedLayer[], excerpts: Excerpts): Section[] {
  const applied = new Set(layers.flatMap(({ sections = [] }) => sections));
  const toSection = (it: Partial<AppliedLayer>, layer?: number) =>
    excerpts.spotOf(
      { filepath: it.filepath, line: it.line, column: it.column, usedAt: it.usedAt },
      {
        label: it.label,
        files: it.files === undefined ? 'all files' : showPatterns(it.files),
        ignores: it.ignores === undefined ? '' : showPatterns(it.ignores),
        layer,
      },
    );
  return layers.flatMap((layer, index) => [
    ...(applied.has(index) ? [toSection(layer, index)] : []),
    ...(layer.skippedSections ?? []).map((it) => toSection(it)),
  ]);
}

/** `unused` are the lines that are proved to change nothing. */
export function buildReport(
  result: Result,
  options: Options,
  hidesHooks: boolean,
  unused: Problem[],
): Report {
  const { layers, filepath, errors, warnings } = result;
  const file = options.file && resolve(options.cwd ?? '.', options.file);
  const excerpts = new Excerpts();
  const explanations = explainAll(result, options);

  const rows = explanations.map((explanation): Row => {
    const { path, value } = explanation;
    const line = value === undefined ? '(not set)' : toLine(value, WIDTH);
    const history = partsOf(explanation, hidesHooks).map(({ origin, whole, kept, left }) =>
      excerpts.spotOf(origin, {
        value: valueOf(origin, WIDTH),
        notes: notesOn({ ...origin, usedAt: undefined }, file),
        layer: layerIndexOf(whole),
        isOverridden: kept === 'none',
        ...(kept === 'some' && { left: toLine(left, WIDTH) }),
      }),
    );
    const json = line.length > 60 ? toJson(value) : '';
    const whole = json.length > MOST_CHARACTERS ? `${json.slice(0, MOST_CHARACTERS)}…` : json;
    return { key: path.join('.'), value: line, ...(whole && { whole }), history };
  });
  const needless = unused.map((it) =>
    excerpts.spotOf(it, { title: it.path?.join('.') ?? 'A section', text: it.message }),
  );
  const notes = [
    ...errors.map(({ code, message }) => ({ place: '', title: code, text: shortPaths(message) })),
    ...warnings.map((it) => excerpts.spotOf(it, { title: it.code, text: shortPaths(it.message) })),
  ];
  const sections = sectionsOf(layers, excerpts);
  const about = [
    filepath ? placeOf({ filepath }) : 'No config file',
    options.file && `for ${shortPath(options.file)}`,
    options.envName && `$env.${options.envName}`,
  ];
  return {
    name: options.name,
    about: about.filter((it) => typeof it === 'string'),
    layers: numbered(layers.map((it) => nameOf(it, file))),
    tree: buildTree(layersAsListed(result, options)).map((it) => toBranch(it, file)),
    rows,
    sections,
    warnings: notes,
    idle: needless,
    files: excerpts.read(result, options),
  };
}
