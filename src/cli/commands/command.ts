import type { LoadOptions, LoadResult } from '../../index';
import type { Flags } from '../arguments';
import type { Paint } from '../terminal';

export type Options = LoadOptions<unknown>;
export type Result = LoadResult<unknown>;

/** What a command is given. */
export interface Call {
  /** The word after the tool's name. */
  argument: string | undefined;
  flags: Flags;
  /** The tool's options, with the flags over them. */
  options: Options;
  /** Loads the config, and reports the files that were passed over. */
  load: (more?: Partial<Options>) => Promise<Result>;
  /** The same config with every section applied, if `result` passed some over. */
  loadAllSections: (result: Result) => Promise<Result | undefined>;
  /** The path that a key stands for. A known tool's may leave out its start. */
  pathOf: (key: string, result: Result) => string;
  paint: Paint;
}

export interface Command {
  /** Its argument, as the help text shows it. Brackets mean that it may be left out. */
  takes: string;
  summary: string;
  /** What to say when the argument is missing, if it must be given. */
  needs?: string;
  /** Prints, and gives the exit code unless that is 0. */
  run(call: Call): Promise<number | void>;
}

export const nothingFound = ({ name }: Options) => `No ${name} config was found.`;
