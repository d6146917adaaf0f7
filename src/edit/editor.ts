import type { Path } from '../core/paths';
import type { Outline } from '../formats/format';
import type { Splice } from './splice';

/** One key or item to set; or, with `undefined`, to delete. */
export interface Change {
  path: Path;
  value: unknown;
  /** The value goes in before the item at `path`, and does not take its place. */
  inserts?: boolean;
  /** The whole document as it has to read afterwards. */
  after: unknown;
}

/** How to change the files of one format. It is given text with `\n` line ends and no byte-order mark. */
export interface Editor {
  /** Matches the start of a comment. */
  comment: RegExp;
  read(text: string): unknown;
  outline(text: string): Outline | undefined;
  /** The splices for one change. They do not overlap. */
  edit(text: string, change: Change): Splice[];
  /** A value as the file will read it back. It refuses what the format cannot hold. */
  store?(value: unknown): unknown;
  /** Whether a key is one name, dots and all. */
  isFlat?: boolean;
  /** Refuses a change that cannot be made to `document`. */
  check?(document: unknown, path: Path, value: unknown): void;
  /** Whether the value at `path` is written elsewhere, and follows a change there. */
  isBorrowed?(text: string, path: Path): boolean;
}
