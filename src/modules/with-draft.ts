import { draft } from '../disk/draft';
import { realPath } from '../disk/files';
import { isOfProject } from './host';
import { Linker } from './linker';
import type { Unit } from './linker/unit';
import { locate } from './locate';

/**
 * Runs `step` as if the files had these texts. The linker runs the project's code meanwhile, so Node
 * keeps nothing of it. `step` is given the files that have been read from `texts` so far.
 */
export async function withDraft<T>(
  texts: ReadonlyMap<string, string>,
  step: (read: ReadonlySet<string>) => Promise<T>,
): Promise<T> {
  const names = new Map(
    [...texts.keys()].flatMap((it) => [[it, it] as const, [realPath(it) ?? it, it] as const]),
  );
  const read = new Set<string>();
  const copy = { units: new Map<string, Unit>(), urls: new Set<string>() };
  const linker = new Linker({
    reach: locate,
    ownCopy: (filepath) => (isOfProject(filepath) ? copy : undefined),
  });
  const outer = draft.current;
  draft.current = {
    textOf(filepath) {
      const name = names.get(filepath);
      if (name !== undefined) read.add(name);
      return name && texts.get(name);
    },
    run: (filepath, extension) => linker.load(filepath, extension),
  };
  try {
    return await step(read);
  } finally {
    draft.current = outer;
  }
}
