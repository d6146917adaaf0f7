import { loadConfig, type Ignored } from '../index';
import { ignoreFile } from './project';
import type { Question } from './tool';

/** For a tool that reads ignore files in its working folder alone, and keeps them out of its config. */
export async function ignoredByFiles(
  { cwd, file }: Question,
  names: string[],
): Promise<Ignored | false> {
  // Each file stands alone: a `!` in one takes back nothing of another.
  for (const name of file ? names : []) {
    const { ignored } = await loadConfig({
      name,
      cwd,
      file,
      sources: [ignoreFile(name, 'patterns')],
      ignore: { defaults: 'node_modules', key: 'patterns' },
    });
    if (ignored) return ignored;
  }
  return false;
}
