// Finding lines in code needs the parser, so a bundle of `presetry/lite` leaves out both.
import type { Layer } from '../core/layer';
import type { Task } from '../core/task';
import type { Document } from '../formats/document';
import { loadLineFinder } from '../packages';
import type { LINE_FINDER } from './find';

function finder(): typeof LINE_FINDER | undefined {
  try {
    return loadLineFinder() as typeof LINE_FINDER;
  } catch {
    return undefined;
  }
}

/** The lines of `made`, which is what a module gave, or what a call or the tool's `invoke` made of that. */
export function linesOf(
  owner: { trace?: boolean },
  document: Document,
  made: unknown,
): Layer['locate'] {
  return finder()?.linesOf(owner, document, made);
}

/** `task`, with the code that it runs noting where each key is set. */
export function tracing<T>(task: Task<T>): Task<T> {
  return finder()?.tracing(task) ?? task;
}
