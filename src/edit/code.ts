import { dirname, extname } from 'node:path';
import { fail } from '../core/errors';
import { formatPath, getAt, startsWith, type Path } from '../core/paths';
import { isOnlyTrivia, positionAt } from '../core/scan';
import { getOwn, isContainer } from '../core/values';
import { packageAround } from '../disk/manifest';
import { COMPUTED, readLiteral, UNNAMED } from '../formats/code/literal';
import { nodeAt } from '../formats/format';
import type { Editor } from './editor';
import { editBraces, render, SLASH_COMMENT, type Style } from './json';
import { laterWrites } from './later-writes';
import { appendLines } from './splice';

export function styleOf(text: string, quote: string | undefined): Style {
  const mark = quote ?? (text.split('"').length > text.split("'").length ? '"' : "'");
  const scalar = (value: unknown) => {
    const json = JSON.stringify(value);
    if (typeof value !== 'string' || mark === '"') return json;
    return `'${json.slice(1, -1).replace(/\\.|'/g, (it) => (it === "'" ? "\\'" : it === '\\"' ? '"' : it))}'`;
  };
  // Written plainly, `__proto__` would set the prototype.
  const key = (name: string) =>
    name === '__proto__'
      ? `[${scalar(name)}]`
      : /^[a-z_$][\w$]*$/i.test(name)
        ? name
        : scalar(name);
  return { key, scalar, pad: ' ' };
}

function holdsComputed(value: unknown): boolean {
  return value === COMPUTED || (isContainer(value) && Object.values(value).some(holdsComputed));
}

/** Edits the object literal that a JavaScript or TypeScript file exports. */
export function codeEditor(filepath: string): Editor {
  const literalOf = (text: string) =>
    readLiteral(filepath, text) ??
    fail(
      'UPDATE_REFUSED',
      'The file is code, and its config is not written out as one object or list. Edit it by hand.',
    );
  let latest = '';

  function refuse(path: Path, at: Path): never {
    const offset = nodeAt(literalOf(latest).outline, at)?.at;
    const reason = `Cannot change "${formatPath(path)}": ${at.length > 0 ? `"${formatPath(at)}"` : 'the config'} is computed, in whole or in part. Edit the file by hand.`;
    fail('UPDATE_REFUSED', reason, {
      path,
      ...(offset !== undefined && positionAt(latest, offset)),
    });
  }

  function refuseIfUndone(path: Path): void {
    const { program, exported, value } = literalOf(latest);
    for (const [at, offset] of laterWrites(program, exported, value)) {
      if (!startsWith(path, at) && !startsWith(at, path)) continue;
      const reason = `Cannot change "${formatPath(path)}": the code on this line may change it again. Edit the file by hand.`;
      fail('UPDATE_REFUSED', reason, { path, ...positionAt(latest, offset) });
    }
  }

  return {
    comment: SLASH_COMMENT,
    read: (text) => (isOnlyTrivia((latest = text)) ? undefined : literalOf(text).value),
    outline: (text) => literalOf(text).outline,

    check(document, path, value) {
      path.forEach((key, depth) => {
        const holder = getAt(document, path.slice(0, depth));
        if (holder === COMPUTED) refuse(path, path.slice(0, depth));
        // A key after a spread takes the place of the spread's, whole. Nothing else is certain there.
        const isCertain =
          depth < path.length - 1 ? getOwn(holder, key) !== undefined : value !== undefined;
        if (getOwn(holder, UNNAMED) && !isCertain) refuse(path, path.slice(0, depth));
      });
      if (holdsComputed(getAt(document, path))) refuse(path, path);
      if (!isOnlyTrivia(latest)) refuseIfUndone(path);
    },

    edit(text, change) {
      if (isOnlyTrivia(text)) {
        const extension = extname(filepath).toLowerCase();
        const isCommonJs =
          extension === '.cjs' ||
          (extension === '.js' && packageAround(dirname(filepath))?.manifest.type !== 'module');
        const object = render(change.after, styleOf('', "'"), '  ', '');
        return [
          appendLines(text, `${isCommonJs ? 'module.exports =' : 'export default'} ${object};`),
        ];
      }
      const root = literalOf(text).outline;
      const old = nodeAt(root, change.path);
      return editBraces(
        text,
        root,
        change,
        styleOf(text, old && /^["']/.exec(text.charAt(old.start))?.[0]),
      );
    },
  };
}
