import { escapeControls, shortPath } from '../../explain/for-terminal';
import { layersAsListed } from '../showing/as-listed';
import { answer } from '../showing/output';
import { shownPath } from '../showing/paths';
import { placeOf } from '../showing/show-origin';
import { align, type Paint, printJson, rowWidth } from '../showing/terminal';
import { buildTree, NOTES, titleOf, type TreeNode } from '../showing/tree';
import { type Command, nothingFound, WHICH_CONFIG } from './command';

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
