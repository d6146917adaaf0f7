// A site is a place in traced code that calls the recorder. The code holds only its file's id, and its number.
import type { Position } from '../../core/origin';

export const RECORDER = '__presetryTrace';

/** These comments enclose all that tracing adds to a file. */
export const [OPENING, CLOSING] = [' /*<~*/', '/*~>*/'];

/** A file as it ran. */
export interface TracedFile {
  filepath: string;
  text: string;
  /** The folder of its package, or nothing for the project. Code copies from what other code of the same owner has listed. */
  owner: string;
  /** Most sites are never reached, so each stays JSON until it is. */
  sites: (string | Site)[];
}

/** A place in a file, before the file is known. */
export interface Mark extends Position {
  computed?: true;
  /** The text, number or boolean that is written there, if one is. */
  literal?: { value: unknown };
}

/** Where a key was set. */
export interface Spot extends Mark {
  file: TracedFile;
}

/** A member of a literal. The value of a spread, and a computed key, are noted by the site numbered `operand`. */
export type Member<S = Spot> =
  { key: string; spot: S } | { operand: number; spot: S; isSpread?: true };

/** An item of a list, or an argument of a call, in one of the project's own files. */
export interface Input<S = Spot> {
  spot: S;
  operand?: number;
  isSpread?: true;
}

export type Site<S = Spot> =
  /** Its values are a stack, as a literal may be built again while it is being built. */
  | { kind: 'operand'; values: unknown[] }
  /** The texts of a list count as its keys. */
  | { kind: 'literal'; spot: S; members: Member<S>[]; items?: Input<S>[] }
  | {
      kind: 'assignment' | 'export' | 'listing' | 'built' | 'assign' | 'define';
      spot: S;
      key?: string;
    }
  | { kind: 'clone' | 'descriptors' | 'await'; source: number }
  | { kind: 'call'; spot: S; inputs: Input<S>[]; method?: string };

/** By their ids. */
export const tracedFiles = new Map<string, TracedFile>();

/** Starts the JSON of a literal that has only plain keys. Most are that, and are never asked about. */
export const PLAIN = ' ';

export function siteAt(file: TracedFile, number: number): Site {
  const found = file.sites[number] as string | Site;
  if (typeof found !== 'string') return found;
  const site = JSON.parse(found) as Site & Partial<Record<'members' | 'items' | 'inputs', Input[]>>;
  for (const it of [site, site.members, site.items, site.inputs].flat())
    if (it && 'spot' in it) it.spot.file = file;
  return (file.sites[number] = site);
}

/** Takes the latest value of an operand. It is in a list, which is empty if the operand was not noted. */
export function takeOperand(file: TracedFile, number: number): unknown[] {
  const site = siteAt(file, number);
  return site.kind === 'operand' ? site.values.splice(-1) : [];
}

export const isOwn = ({ file }: Spot) => file.owner === '';
