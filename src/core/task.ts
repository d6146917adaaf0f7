import { ConfigError } from './errors';

/** A step at which the sync and the async API part ways. */
export interface Pause {
  /** What needs waiting for, to start the sync API's refusal: "The validator returned a promise". */
  readonly reason: string;
  /** It is the config's own code that waits, which its author can change and the tool cannot. */
  readonly isOfConfig?: boolean;
  readonly async: () => PromiseLike<unknown>;
  /** The same step without waiting, where there is such a way. */
  readonly sync?: () => unknown;
}

export type Cause = Pick<Pause, 'reason' | 'isOfConfig'>;

/** Work that runs in both APIs. Inside a generator, `yield*` gives its result. */
export type Task<T> = Generator<Pause, T, unknown>;

/** Drives `task` without waiting. `asyncName` is the function to point to when it would have to. */
export function runSync<T>(task: Task<T>, asyncName: string): T {
  let step = task.next();
  while (!step.done) {
    let result: unknown;
    try {
      result = (step.value.sync ?? refuse(step.value, asyncName))();
    } catch (error) {
      step = task.throw(error);
      continue;
    }
    step = task.next(result);
  }
  return step.value;
}

/** The command sets this, to fail a wait that nothing is left to end. */
export const waits: { watch?: <T>(wait: PromiseLike<T>) => PromiseLike<T> } = {};

export async function runAsync<T>(task: Task<T>): Promise<T> {
  let step = task.next();
  while (!step.done) {
    const wait = step.value.async();
    step = await (waits.watch?.(wait) ?? wait).then(
      (result) => task.next(result),
      (error: unknown) => task.throw(error),
    );
  }
  return step.value;
}

function refuse({ reason, isOfConfig }: Pause, asyncName: string): never {
  // The user of a tool can change a config or a preset, but not the function that the tool calls.
  const advice = isOfConfig
    ? `which works only in a tool that calls ${asyncName}. This one calls ${asyncName}Sync, which cannot wait, so take out the waiting.`
    : `and ${asyncName}Sync cannot wait. Use ${asyncName} instead.`;
  throw new ConfigError('ASYNC_REQUIRED', `${reason}, ${advice}`);
}

export function* pause<T>(
  why: string | Cause,
  async: () => PromiseLike<T>,
  sync?: () => T,
): Task<T> {
  return (yield { ...(typeof why === 'string' ? { reason: why } : why), async, sync }) as T;
}

/** A step that never waits, as a task. */
// eslint-disable-next-line require-yield
export function* now<T>(step: () => T): Task<T> {
  return step();
}

export function isThenable(value: unknown): value is PromiseLike<unknown> {
  return typeof (value as Partial<PromiseLike<unknown>> | null | undefined)?.then === 'function';
}

/** The outcome of something that user code returned, which may be a promise. */
export function* settle<T>(value: T | PromiseLike<T>, who: string, isOfConfig = false): Task<T> {
  if (!isThenable(value)) return value;
  const promise = Promise.resolve(value);
  // The sync API abandons the promise; its rejection must not end the process later.
  promise.catch(() => {});
  return yield* pause({ reason: `${who} returned a promise`, isOfConfig }, () => promise);
}

/** Runs each step of `task`, and starts each of its waits, inside `within`. */
export function* stepsWithin<T>(within: <R>(step: () => R) => R, task: Task<T>): Task<T> {
  let step = within(() => task.next());
  while (!step.done) {
    const { async, sync } = step.value;
    let resume: () => typeof step;
    try {
      const value = yield {
        ...step.value,
        async: () => within(async),
        sync: sync && (() => within(sync)),
      };
      resume = () => task.next(value);
    } catch (error) {
      resume = () => task.throw(error);
    }
    step = within(resume);
  }
  return step.value;
}
