import { basename, isAbsolute } from 'node:path';
import type { AppliedLayer } from '../../index';
import { showPatterns } from '../showing/show-value';
import { align, escapeControls, printJson, shortPath, type Paint } from '../showing/terminal';
import { nothingFound, type Command } from './command';

export interface TreeNode {
  /** A source's name, or `preset`, `plugin`, `section`, `$env`, `$replace` or `$remove`. */
  type: string;
  name?: string;
  filepath?: string;
  line?: number;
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
        return { type: 'preset', ...preset, layer, children: childrenOf(layer) };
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

function rowsOf({ children }: TreeNode, indent: string): string[][] {
  return children.flatMap((node, index) => {
    const isLast = index === children.length - 1;
    const { type, name = '', filepath, line, status } = node;
    const label = `${indent}${isLast ? '└─' : '├─'} ${type} ${isAbsolute(name) && type !== 'section' ? basename(name) : name}`;
    const notes = [
      filepath && shortPath(filepath) + (line ? `:${line}` : ''),
      status && NOTES[status],
    ]
      .filter(Boolean)
      .join(' ');
    return [[label.trimEnd(), notes], ...rowsOf(node, indent + (isLast ? '   ' : '│  '))];
  });
}

function showTree(roots: TreeNode[], paint: Paint): string {
  const blocks = roots.map((root) => {
    const title = root.filepath
      ? shortPath(root.filepath)
      : `${root.type} ${root.name ?? ''}`.trim();
    const rows = align(rowsOf(root, '')).map(([label, notes = '']) => label + paint('dim', notes));
    return [paint('bold', escapeControls(title)), ...rows].join('\n');
  });
  return blocks.join('\n');
}

export const tree: Command = {
  takes: '',
  summary: 'the presets and plugins as a tree',
  isTolerant: true,
  async run({ flags, options, load, paint }) {
    const roots = buildTree((await load()).layers);
    if (flags.json) printJson(roots);
    else console.log(showTree(roots, paint) || nothingFound(options));
  },
};
