// What the page is given. All of it is text that is ready to show, with secrets masked.

/** A place, with the lines around it if its file could be read. */
export interface Spot {
  place: string;
  /** An index into `files`, and the line in that. */
  at?: [file: number, line: number];
  /** For a place far into a long line, the text from there on. */
  near?: string;
  /** For a place in a package, the project's own line that brought it in. */
  used?: Spot;
}

/** One layer's part in a value. */
export interface Step extends Spot {
  value: string;
  notes: string;
  /** An index into `layers`, or -1 for a hook or the schema. */
  layer: number;
  isOverridden: boolean;
  /** What is left of the value, if only some is. */
  left?: string;
}

export interface Row {
  key: string;
  value: string;
  /** The value laid out, if it is too long for one line. */
  whole?: string;
  history: Step[];
}

export interface Branch {
  kind: string;
  name: string;
  note: string;
  layer?: number;
  children: Branch[];
}

export interface Section extends Spot {
  label?: string;
  files: string;
  ignores: string;
  /** An index into `layers`, if it applies. */
  layer?: number;
}

export interface Note extends Spot {
  title: string;
  text: string;
}

export interface Report {
  name: string;
  /** The config file, and the file and the environment that it was loaded for. */
  about: string[];
  layers: string[];
  tree: Branch[];
  rows: Row[];
  sections: Section[];
  warnings: Note[];
  /** The lines of the user's own config that change nothing. */
  idle: Note[];
  /** For each file, the lines that are shown, by their numbers. */
  files: Record<number, string>[];
}
