// The layers as a tree, for the terminal and for the page.
import { basename, isAbsolute } from 'node:path';
import type { AppliedLayer } from '../../index';
import { showMatch, showPatterns } from './patterns';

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
