import type { Untyped } from './types';

/** A place in a text. Both count from 1. */
export interface Position {
  line: number;
  column: number;
}

/** Where, within one layer, a value was written. */
export interface Place extends Partial<Position> {
  /** The preset, variable, flag or URL, as written. */
  name?: string;
  filepath?: string;
  /** Under `trace`: the key is written out nowhere, and this is the place that computed it. */
  computed?: true;
  /** For a place in a package: the nearest one in the project's own files that brought it in. */
  usedAt?: { filepath: string; line: number; column: number };
}

/** One layer's part in a value. */
export interface Origin extends Place {
  /** `file`, `preset`, `env`, `argv`, `defaults`, `hook`, `schema`, or another source's name. */
  source: string;
  /** The presets that led here, as they were written, outermost first. */
  chain: readonly string[];
  /** What this layer gave. `undefined` when it took something away. */
  value: unknown;
  /** Whether later layers left nothing of `value`. */
  overridden: boolean;
  /** The indexes in `value` of the plugins that were replaced or removed later, when others were not. */
  overriddenItems?: readonly number[];
  /** The `$env` section that holds it. */
  env?: string;
  /** The patterns, as written, of the section for some files that holds it or lists its preset. */
  files?: Untyped;
  /** The name of that section, under `sections.label`. */
  label?: string;
  /** Under `trace`, in place of `filepath` for a key that has no line: the code file that it came through. */
  loadedBy?: string;
  /** Present when this layer dropped what was inherited, or a part of it. */
  action?: 'replace' | 'remove';
  /** The items or keys that were listed for removal. */
  removed?: readonly unknown[];
  /** Present when one of the tool's preprocessors changed what the layer wrote. */
  hook?: 'preprocessor';
}
