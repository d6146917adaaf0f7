import { join } from 'node:path';
import { createLoader, from, type Ignored } from '../index';
import { pathFrom, readLines } from './project';

/**
 * For a tool that reads ignore files in its working folder alone, pays no heed to letter case in them,
 * and keeps them out of its config.
 */
export function ignoredByFiles(cwd: string, names: string[]): (file: string) => Ignored | false {
  // Each file stands alone: a `!` in one takes back nothing of another.
  const lists = names.map((name) => {
    const filepath = join(cwd, name);
    const lines = readLines(filepath) ?? [];
    const patterns = lines.map((line) => line.toLowerCase());
    const ignore = { defaults: 'node_modules', key: 'patterns' };
    const { loadSync } = createLoader({ name, cwd, sources: [from.values({ patterns })], ignore });
    return { filepath, lines, patterns, loadSync };
  });
  return (file) => {
    for (const { filepath, lines, patterns, loadSync } of lists) {
      const { ignored } = loadSync(pathFrom(cwd, file).toLowerCase());
      if (!ignored) continue;
      const index = patterns.findLastIndex((it) => it.trim() === ignored.pattern);
      return index === -1
        ? ignored
        : { pattern: lines[index]?.trim() ?? '', filepath, line: index + 1 };
    }
    return false;
  };
}
