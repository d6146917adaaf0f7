import { basename, isAbsolute } from 'node:path';
import { escapeControls, shortPath } from '../../explain/for-terminal';
import type { AppliedLayer } from '../../index';
import { layersAsListed } from '../showing/as-listed';
import { answer } from '../showing/output';
import { shownPath } from '../showing/paths';
import { showMatch, showPatterns } from '../showing/patterns';
import { placeOf } from '../showing/show-origin';
import { align, type Paint, printJson, rowWidth } from '../showing/terminal';
import { type Command, nothingFound, WHICH_CONFIG } from './command';

export interface TreeNode {
  /** A source's name, or `preset`, `plugin`, `section`, `$env`, `$replace` or `$remove`. */
  type: string;
  name?: string;
  filepath?: string;
  line?: number;
  /** For a section, what it calls itself, and its patterns as written. */
  label?: string;
  files?: unknown;
  usedAt?: AppliedLayer['usedAt'];
  /** An index into the layers. */
  layer?: number;
  status?: 'skipped' | 'replaced' | 'removed' | 'off';
  children: TreeNode[];
}

const STATUS = { add: undefined, replace: 'replaced', remove: 'removed' } as const;
export const NOTES = {
  skipped: '(skipped: already applied)',
  replaced: '(replaces the earlier one)',
  removed: '(removed)',
  off: '(turned off)',
};

export function buildTree(layers: AppliedLayer[]): TreeNode[] {
  function childrenOf(index: number): TreeNode[] {
    const { presets, plugins, markers, section, sections = [] } = layers[index] as AppliedLayer;
    return [
      ...presets.map(({ layer, turnedOff, ...preset }): TreeNode => {
        if (layer === undefined)
          return { type: 'preset', ...preset, status: turnedOff ? 'off' : 'skipped', children: [] };
        // A preset that a package lists is brought in by the line of the one above it.
        const usedAt = layers[index]?.usedAt ? undefined : layers[layer]?.usedAt;
        return { type: 'preset', ...preset, usedAt, layer, children: childrenOf(layer) };
      }),
      ...markers.map(({ action, path }) => ({
        type: `$${action}`,
        name: path.join('.'),
        children: [],
      })),
      ...plugins.map(({ action, ...plugin }) => ({
        type: 'plugin',
        ...plugin,
        status: STATUS[action],
        children: [],
      })),
      ...(section === undefined
        ? []
        : [
            {
              type: '$env',
              name: layers[section]?.env,
              layer: section,
              children: childrenOf(section),
            },
          ]),
      ...sections.map((at) => {
        const own = layers[at] as AppliedLayer;
        const name = own.files === undefined ? undefined : showPatterns(own.files);
        return {
          type: 'section',
          name,
          filepath: own.filepath,
          line: own.line,
          label: own.label,
          files: own.files as unknown,
          usedAt: own.usedAt,
          layer: at,
          children: childrenOf(at),
        };
      }),
    ];
  }
  const inner = new Set(layers.flatMap(({ sections = [] }) => sections));
  return layers.flatMap(({ source, name, filepath, chain, env }, index) =>
    chain.length === 0 && env === undefined && !inner.has(index)
      ? [{ type: source, name, filepath, layer: index, children: childrenOf(index) }]
      : [],
  );
}

/** What a node is called. `file` is the one that the config is for. */
export function titleOf(
  { type, name = '', label, files }: TreeNode,
  file: string | undefined,
): string {
  if (type !== 'section') return isAbsolute(name) ? basename(name) : name;
  const patterns = files === undefined ? '' : showMatch(files, file);
  return label === undefined ? patterns : `"${label}"${patterns && ` for ${patterns}`}`;
}

/** For each node: its title, its place, where it is used, and the indent of any further line. */
function rowsOf({ children }: TreeNode, indent: string, file: string | undefined): string[][] {
  return children.flatMap((node, index) => {
    const isLast = index === children.length - 1;
    const { type, filepath, line, status, usedAt } = node;
    const title = `${indent}${isLast ? '└─' : '├─'} ${type} ${titleOf(node, file)}`;
    const place = [
      filepath && shownPath(filepath, usedAt?.filepath) + (line ? `:${line}` : ''),
      status && NOTES[status],
    ];
    const inner = indent + (isLast ? '   ' : '│  ');
    const used = usedAt ? `used at ${placeOf(usedAt)}` : '';
    const below = inner + (node.children.length > 0 ? '│ ' : '  ');
    return [
      [title.trimEnd(), place.filter(Boolean).join(' '), used, below],
      ...rowsOf(node, inner, file),
    ];
  });
}

function showTree(roots: TreeNode[], file: string | undefined, paint: Paint): string {
  const blocks = roots.map((root) => {
    const title = root.filepath
      ? shortPath(root.filepath)
      : `${root.type} ${root.name ?? ''}`.trim();
    const rows = rowsOf(root, '', file);
    const aligned = align(rows.map((row) => row.slice(0, 3)));
    const lines = aligned.every((row) => row.join('').length <= rowWidth())
      ? aligned.map(([head, ...rest]) => head + paint('dim', rest.join('')))
      : rows.flatMap((row) => {
          // The user's own line stays beside the title, and the package's goes below.
          const [head = '', place = '', used = '', below = ''] = row.map(escapeControls);
          const isBeside = !used && head.length + place.length + 2 <= rowWidth();
          const beside = isBeside ? place : used;
          const first = beside ? `${head}  ${paint('dim', beside)}` : head;
          return isBeside ? first : [first, below + paint('dim', place)];
        });
    return [paint('bold', escapeControls(title)), ...lines].join('\n');
  });
  return blocks.join('\n');
}

export const tree: Command = {
  takes: [...WHICH_CONFIG],
  summary: 'the presets and plugins as a tree',
  isTolerant: true,
  async run({ flags, options, reader, load, paint }) {
    const result = await load();
    const roots = buildTree(flags.json ? result.layers : layersAsListed(result, options));
    if (flags.json) printJson(roots);
    else answer(showTree(roots, reader.file, paint) || nothingFound(options));
  },
};
