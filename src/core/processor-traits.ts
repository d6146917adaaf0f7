// How the built-in processors behave. The engine acts on this, and `explain` retraces it.

/** Whether a list of objects, at the top of the key, merges into an object one after another. */
export function mergesInTurn(processor: unknown): boolean {
  return processor === 'automatic' || processor === 'mergeDeep';
}

/** Whether it makes a list item of anything that is not a list. */
export function makesLists(processor: unknown): boolean {
  return processor === 'arrayPush' || processor === 'arrayConcat' || processor === 'arrayUnique';
}

export function replacesLists(processor: unknown): boolean {
  return processor === 'replace' || processor === 'overlay' || processor === 'mergeShallow';
}
