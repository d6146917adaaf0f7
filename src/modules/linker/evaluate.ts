// Runs a graph in the order of the ECMAScript specification: depth first, with a module that waits
// holding up only those that import it.
import type { Unit } from './unit';

interface State {
  unit: Unit;
  status: 'entered' | 'waiting' | 'done' | 'failed';
  error?: unknown;
  /** For Tarjan's algorithm: a module on a cycle is ready only when the cycle's first one is. */
  index: number;
  reaches: number;
  first?: State;
  /** How many modules it waits for, and in which order it began to wait. */
  pending: number;
  order: number;
  importers: State[];
  listeners: (() => void)[];
}

const states = new WeakMap<Unit, State>();
let counter = 0;

export const statusOf = (unit: Unit) => states.get(unit)?.status;

function settle(state: State, status: 'done' | 'failed', error?: unknown): void {
  if (state.status === 'failed') return;
  Object.assign(state, { status, error });
  for (const listener of state.listeners.splice(0)) listener();
  if (status === 'failed') for (const importer of state.importers) settle(importer, status, error);
}

/** Runs one module. Returns whether it has finished. */
function execute(state: State, mayWait: boolean): boolean {
  const promise = state.unit.run(mayWait);
  promise?.then(
    () => finish(state),
    (error: unknown) => settle(state, 'failed', error),
  );
  return !promise;
}

/** A module has finished waiting. Runs those that waited only for it. */
function finish(finished: State): void {
  const ready: State[] = [];
  const release = (state: State) => {
    settle(state, 'done');
    for (const importer of state.importers.splice(0))
      if (--importer.pending === 0) ready.push(importer);
    ready.sort((a, b) => b.order - a.order);
  };
  release(finished);
  for (let state; (state = ready.pop());) {
    try {
      if (state.status !== 'failed' && execute(state, true)) release(state);
    } catch (error) {
      settle(state, 'failed', error);
    }
  }
}

function enter(unit: Unit, stack: State[], mayWait: boolean): State {
  const known = states.get(unit);
  if (known?.status === 'failed') throw known.error;
  if (known) return known;

  const index = counter++;
  const state: State = {
    unit,
    status: 'entered',
    index,
    reaches: index,
    pending: 0,
    order: 0,
    importers: [],
    listeners: [],
  };
  states.set(unit, state);
  stack.push(state);
  for (const dependency of unit.dependencies) {
    const entered = enter(dependency, stack, mayWait);
    if (!entered.first) state.reaches = Math.min(state.reaches, entered.reaches);
    const awaited = entered.first ?? entered;
    if (awaited.status === 'failed') throw awaited.error;
    if (awaited.status === 'waiting' && awaited.importers.push(state)) state.pending++;
  }

  if (state.pending === 0 && execute(state, mayWait)) state.status = 'done';
  else Object.assign(state, { status: 'waiting', order: counter++ });
  if (state.reaches === index)
    for (const member of stack.splice(stack.indexOf(state))) member.first = state;
  return state;
}

/** Runs `root` and all that it imports. It returns a promise only if something waits. */
export function evaluate(root: Unit, mayWait: boolean): Promise<void> | undefined {
  const stack: State[] = [];
  let state: State;
  try {
    const entered = enter(root, stack, mayWait);
    state = entered.first ?? entered;
  } catch (error) {
    for (const open of stack) settle(open, 'failed', error);
    throw error;
  }
  if (state.status !== 'waiting') return undefined;
  return new Promise<void>((resolve) => state.listeners.push(resolve)).then(() => {
    if (state.status === 'failed') throw state.error;
  });
}
