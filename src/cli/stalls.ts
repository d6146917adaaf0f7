// A config may wait for a promise that nothing will settle. Node then ends in silence, with the code 0.
import { waits } from '../core/task';
import { ConfigError } from '../index';

/** How to fail each wait that is under way, the innermost last. */
const underWay = new Set<(error: Error) => void>();

/** Gives `wait`, which fails once Node has nothing else left to do. */
export function unlessStalled<T>(wait: PromiseLike<T>): Promise<T> {
  return new Promise((resolve, reject) => {
    underWay.add(reject);
    Promise.resolve(wait)
      .finally(() => underWay.delete(reject))
      .then(resolve, reject);
  });
}

function failInnermost(): void {
  const reject = [...underWay].at(-1);
  if (!reject) return;
  underWay.delete(reject);
  // Node says again that it is idle only if it has had something to do.
  setImmediate(
    reject,
    new ConfigError('LOAD_FAILED', 'The config waits for a promise that never settles.'),
  );
}

/** Runs `step` so that such a wait is an error, at the file that waits where that is known. */
export async function failingStalls<T>(step: () => Promise<T>): Promise<T> {
  const outer = waits.watch;
  waits.watch = unlessStalled;
  process.on('beforeExit', failInnermost);
  try {
    return await unlessStalled(Promise.resolve().then(step));
  } finally {
    process.off('beforeExit', failInnermost);
    waits.watch = outer;
  }
}
