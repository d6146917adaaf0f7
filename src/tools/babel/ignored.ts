// The line that makes Babel skip a file: in `ignore`, in `only`, or in .babelignore.
import { dirname } from 'node:path';
import { nearest, pathFrom, readLines } from '../project';
import type { IgnoredBy, Result } from '../tool';
import { listOf } from '../values';
import { isCovered, type Pattern } from './api';

export function ignoredBy(
  file: string,
  result: Result,
  cwd: string,
  envName: string,
): IgnoredBy | false {
  const covers = (it: Pattern) => isCovered(it, file, cwd, envName);
  const [ignore = [], only] = ['ignore', 'only'].map(
    (key) => result.get(key) as Pattern[] | undefined,
  );
  const placeOf = (...path: (string | number)[]) => {
    const { filepath, line, usedAt } = result.explain(path).origins.findLast((it) => it.line) ?? {};
    return { filepath, line, usedAt };
  };
  const shown = (it: Pattern | undefined) =>
    typeof it === 'string' ? pathFrom(cwd, it) : String(it);

  const index = listOf(ignore).findIndex(covers);
  if (index !== -1) return { pattern: shown(listOf(ignore)[index]), ...placeOf('ignore', index) };
  if (only && !listOf(only).some(covers))
    return { pattern: `only: ${listOf(only).map(shown).join(', ')}`, ...placeOf('only') };

  const filepath = nearest(['.babelignore'], dirname(file));
  const lines = (readLines(filepath ?? '') ?? []).map((line) => line.replace(/#.*/, '').trim());
  const at = lines.findIndex(
    (it) => it !== '' && isCovered(it, file, dirname(filepath ?? ''), envName),
  );
  return at !== -1 && { pattern: lines[at] as string, filepath, line: at + 1 };
}
