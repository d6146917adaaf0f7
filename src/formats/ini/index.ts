import { formatPath } from '../../core/paths';
import { getOwn, isArray, isPlainObject, setOwn, type PlainObject } from '../../core/values';
import { nodeAt, syntaxError, type Outline, type Syntax } from '../format';
import { readIniLines } from './lines';

/** Parsed here because the `ini` package accepts any junk, cuts values at `#` and has no positions. */
export const ini: Syntax = {
  parse(text) {
    const root: PlainObject = {};
    for (const { kind, path, value, at } of readIniLines(text)) {
      const clash = () =>
        syntaxError(text, at, `Invalid INI: "${formatPath(path)}" is both a section and a value.`);
      let parent = root;
      for (const key of kind === 'section' ? path : path.slice(0, -1)) {
        const inner = getOwn(parent, key) ?? {};
        if (!isPlainObject(inner)) return clash();
        setOwn(parent, key, inner);
        parent = inner;
      }
      if (kind === 'section') continue;

      const key = path.at(-1) as string;
      const earlier = getOwn(parent, key);
      if (isPlainObject(earlier)) clash();
      else if (kind === 'switch') setOwn(parent, key, true);
      else if (isArray(earlier)) earlier.push(value);
      else if (kind === 'value') setOwn(parent, key, value);
      else setOwn(parent, key, earlier === undefined ? [value] : [earlier, value]);
    }
    return root;
  },

  outline(text) {
    const root: Outline = { at: 0, start: 0, end: text.length };
    for (const { kind, path, value, at, start, end } of readIniLines(text)) {
      let node = root;
      let isNew = false;
      for (const key of path) {
        const children = (node.children ??= new Map<string, Outline>());
        isNew = !children.has(key);
        node = children.get(key) ?? { at, start, end };
        children.set(key, node);
      }
      if (kind === 'item' || node.kind === 'list') {
        node.kind = 'list';
        delete node.earlier;
        // A plain `key = a` before `key[] = b` is the first item.
        node.children ??= new Map(isNew ? [] : [['0', { ...node }]]);
        node.children.set(String(node.children.size), { at, start, end });
      } else if (kind !== 'section') {
        if (!isNew) node.earlier = node.at;
        Object.assign(node, { at, start, end }).repeats ??= [];
        node.repeats?.push(value);
      }
    }
    return root;
  },

  /** A repeated key gives its last value, unless it is known to be a list. */
  rereader(text) {
    let outline: Outline | undefined;
    return (_, path, types) => {
      if (!types().includes('array')) return undefined;
      const repeats = nodeAt((outline ??= ini.outline(text)), path)?.repeats ?? [];
      return repeats.length > 1 ? repeats : undefined;
    };
  },
};
