// A site is a place in traced code that calls the recorder. The code holds only the site's number.
import type { Position } from '../../core/origin';

export const RECORDER = '__presetryTrace';

/** A file as it ran. */
export interface TracedFile {
  filepath: string;
  text: string;
  /** The folder of its package, or nothing for the project. Code copies from what other code of the same owner has listed. */
  owner: string;
}

/** Where a key was set. */
export interface Spot extends Position {
  file: TracedFile;
  computed?: true;
  /** The text, number or boolean that is written there, if one is. */
  literal?: { value: unknown };
}

/** A member of a literal. The value of a spread, and a computed key, are noted when they are evaluated. */
export type Member = { key: string; spot: Spot } | { site: OperandSite; spot?: Spot };

export interface OperandSite {
  kind: 'operand';
  /** A stack, as a literal may be built again while it is being built. */
  values: unknown[];
}

export type Site =
  | OperandSite
  /** The texts of a list count as its keys. */
  | { kind: 'literal'; spot: Spot; members: Member[] }
  | {
      kind: 'assignment' | 'export' | 'listing' | 'built' | 'assign' | 'define';
      spot: Spot;
      key?: string;
    }
  | { kind: 'clone'; source: OperandSite };

export const sites: Site[] = [];
