// Node's `require` fails on an ES module that an `import()` has met and not yet linked.
import { pause, type Task } from '../core/task';

/** For each import of ours that may still be linking, a way to wait until it has linked. */
export const underWay = new Set<() => Promise<unknown>>();

/** Waits, where it may, until `require` is safe. The caller must not pause before it calls that. */
export function* awaitLinking(): Task<void> {
  while (underWay.size > 0) {
    const all = () => Promise.all([...underWay].map((linked) => linked())).then(() => true);
    if (!(yield* pause('', all, () => false))) return;
  }
}
