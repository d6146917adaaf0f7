/** One thing that a load looked at, and what it saw. */
export interface Observation {
  seen: unknown;
  /** Observations again. */
  again: () => unknown;
  /** The paths at which a change could alter what is seen. A final separator means all in that folder. */
  paths: () => readonly string[];
}

/** Gathers all that a loader's answers rest on. There is one only while the loader is watched. */
export interface Footprint {
  add(key: string, observation: Observation): void;
  /** For what gives no events: `hasChanged` is asked every `interval` milliseconds. */
  poll(key: string, interval: number, hasChanged: (signal: AbortSignal) => Promise<boolean>): void;
}

let current: Footprint | undefined;

export const currentFootprint = () => current;

/** Runs `step`, with every look at the disk that it takes added to `footprint`. */
export function withFootprint<T>(footprint: Footprint | undefined, step: () => T): T {
  const outer = current;
  current = footprint;
  try {
    return step();
  } finally {
    current = outer;
  }
}
