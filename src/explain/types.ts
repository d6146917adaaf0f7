// What a result tells of its history.
import type { Origin, Place } from '../core/origin';
import type { Path } from '../core/paths';
import type { BasicConfig, Untyped } from '../core/types';

/** One layer that was applied. */
export interface AppliedLayer extends Pick<
  Origin,
  | 'source'
  | 'name'
  | 'filepath'
  | 'chain'
  | 'env'
  | 'files'
  | 'label'
  | 'line'
  | 'column'
  | 'usedAt'
> {
  /** What it says, as written, less markers and `$env`, and with sensitive values masked. */
  value: BasicConfig;
  /** The presets that it lists. `layer` is an index into `layers`; a skipped repeat has none. */
  presets: { name: string; filepath?: string; layer?: number; turnedOff?: true }[];
  /** The plugins that it adds, and those that it replaces or removes. */
  plugins: { name: string; filepath?: string; action: 'add' | 'replace' | 'remove' }[];
  /** Its `$replace` and `$remove` markers. */
  markers: { action: 'replace' | 'remove'; path: Path }[];
  /** The index into `layers` of its `$env` section, when one applied. */
  section?: number;
  /** For a section, the patterns that it leaves out, as written. */
  ignores?: Untyped;
  /** Its sections that do not apply to this file, when it has any. */
  skippedSections?: (Place & { files?: Untyped; ignores?: Untyped; label?: string })[];
  /** The indexes into `layers` of its sections for this file, when any applied. */
  sections?: number[];
}

/** The answer to "who set this value?". */
export interface Explanation {
  path: Path;
  value: unknown;
  /** Every layer that set the path, in the order applied. */
  origins: Origin[];
}

/** One value that differs between two configs. A list is one value. */
export interface Change {
  path: Path;
  /** `undefined` for a value that is new. */
  before: unknown;
  /** `undefined` for a value that is gone. */
  after: unknown;
  /** Who set it or took it away, if anyone did. */
  origin: Origin | undefined;
}
