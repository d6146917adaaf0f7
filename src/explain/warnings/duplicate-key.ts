import { formatPath, type Path } from '../../core/paths';
import { isPublished, type CheckInput, type Finding } from './check';

/** JSON has no comments, so people write them under a key like these, again and again. */
const COMMENT = /^(?:\/\/|#|[$_]*comments?_*$|_*$)/i;

export function* duplicateKeys({ history, remarksOf, declared }: CheckInput): Generator<Finding> {
  const isList = (path: Path) =>
    path
      .slice(path[0] === '$env' ? 2 : 0)
      .reduce((known, key) => known?.at(key), declared)
      ?.types()
      .includes('array');

  for (const { layer } of history.records) {
    for (const remark of isPublished(layer) ? [] : remarksOf(layer)) {
      if (remark.kind !== 'repeated') continue;
      const { path, line, column, earlier } = remark;
      // In INI, that is how a list is written.
      if (COMMENT.test(String(path.at(-1))) || (layer.convertsText && isList(path))) continue;
      const message = `"${formatPath(path)}" is set twice, so its value on line ${earlier.line} is lost. Keep only one.`;
      yield { message, filepath: layer.filepath ?? layer.name, line, column, path };
    }
  }
}
