import type { Task } from '../core/task';

/** Texts that stand in for some files, so that a change can be tried without being written. */
export interface Draft {
  textOf(filepath: string): string | undefined;
  /** Runs one of the project's files afresh, and all of the project's that it imports. */
  run(filepath: string, extension: string): Task<unknown>;
}

export const draft: { current?: Draft } = {};
