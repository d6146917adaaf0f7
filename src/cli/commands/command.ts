import type { Options, Result, Tool } from '../../tools/tool';
import type { Flags } from '../arguments';
import type { Reader } from '../loading/reader';
import type { Paint } from '../showing/terminal';

/** What a command is given. */
export interface Call {
  /** The words after the tool's name. */
  words: string[];
  flags: Flags;
  reader: Reader;
  /** The tool's options, with the flags over them. */
  options: Options;
  tool: Tool;
  /** Loads the config, and reports the files that were passed over. */
  load: (more?: Partial<Flags>) => Promise<Result>;
  /** The same for a question about one key. It also gives the path that the key stands for. */
  loadFor: (key: string) => Promise<[Result, path: string]>;
  /** The same config with every section applied, if `result` passed some over. */
  loadAllSections: (result: Result) => Promise<Result | undefined>;
  /** The path that a key stands for. A known tool's may leave out its start. */
  pathOf: (key: string, result?: Result) => string;
  paint: Paint;
}

export interface Command {
  /** The names of the arguments that it needs, and of one more that it may be given. */
  needs?: string[];
  mayTake?: string;
  /** The flags that it has a use for, beside those that every command takes. */
  takes: (keyof Flags)[];
  /** A flag that it cannot do without, for the help text. */
  needsFlag?: string;
  /** Whether its last argument may come after `--`, as one that starts with a dash has to. */
  takesAnyValue?: boolean;
  summary: string;
  /** Whether it answers for a config that the schema refuses, after it has shown the error. */
  isTolerant?: boolean;
  /** Whether it tells of all that is amiss itself, and so needs no notes on that. */
  showsWarnings?: boolean;
  /** Whether what it writes is likely to be passed on, with any secret that is not masked. */
  showsSecrets?: boolean;
  /** Prints, and gives the exit code unless that is 0. */
  run(call: Call): Promise<number | void> | void;
}

export const nothingFound = ({ name }: Options) => `No ${name} config was found.`;

/** The flags that say which config is meant. */
export const WHICH_CONFIG = ['config', 'file', 'env'] as const;
