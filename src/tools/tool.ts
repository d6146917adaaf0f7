// What the command needs to know of a tool that does not use presetry itself.
import type { Ignored, LoadOptions, LoadResult, Origin, Path } from '../index';

/** A pattern that leaves a file out. One in a package comes with the line that brought it in. */
export type IgnoredBy = Ignored & Pick<Origin, 'usedAt'>;

export type Options = LoadOptions<unknown>;
export type Result = LoadResult<unknown>;
export type Settings = Record<string, unknown>;
export type Overrides = NonNullable<Options['overrides']>;
export type Match = NonNullable<Exclude<Options['sections'], boolean | undefined>['match']>;

export type Awaitable<T> = T | Promise<T>;

/** A tool's package on the disk. */
export interface Installation {
  /** The real folder of the package. */
  folder: string;
  /** A folder from which its name leads to it. */
  seenFrom: string;
  version: string;
  /** The versions of Node that it says it runs on. */
  engines?: string;
}

/** How the tool would be run. Paths are absolute. */
export interface Setup {
  cwd: string;
  /** The config file that the user named. */
  config?: string;
  envName?: string;
  /** No code of the project may run, and that includes the tool. */
  dataOnly?: boolean;
  installation?: Installation;
}

/** Something that the tool says is wrong, in its own words. */
export interface Finding extends Partial<Pick<Origin, 'filepath' | 'line' | 'column'>> {
  message: string;
  /** The tool goes on all the same. */
  isWarning?: boolean;
}

/** What sets a value that is written nowhere: another key, or a file of another kind. */
export type Cause = { key: Path } | Pick<Origin, 'name' | 'filepath' | 'line' | 'column'>;

/** What the installed tool makes of one file. */
export interface Answer {
  /** What was written, once all is merged. The tool has no say on a top-level key that is missing here. */
  written: Settings;
  /** The same, with implied options and defaults. */
  inForce: Settings;
  causeOf?(path: Path): Cause | undefined;
  isIgnored?: boolean;
  /** It finds no config file. */
  hasNoConfig?: boolean;
  /** What it refuses, though it has values to give. */
  refusals?: Finding[];
}

/** The installed tool. Each method throws the tool's own error if that refuses the config. */
export interface Installed {
  /**
   * `file` need not exist, and is absent in a question about no file. `ours` is presetry's reading, and
   * `config` is what `Tool.configFor` gave.
   */
  ask(file: string | undefined, ours: Settings, config?: string): Promise<Answer>;
  /** All that it finds wrong when it sets to work on a file. Absent if the part that does so is not installed. */
  judge?(file: string | undefined, config?: string): Promise<Finding[]>;
  /** `false` for a file that it leaves out. Otherwise, files with different configs give different values. */
  groupOf?(file: string): Promise<unknown>;
  /** For a tool that can say only this much about which files it takes up. */
  ignores?(file: string): Promise<boolean>;
}

/** presetry's own reading of a tool's config. It finds the lines, and serves when the tool is absent. */
export interface Tool {
  /** Files that can share a loader get the same object. */
  optionsFor(file: string | undefined): Awaitable<Options>;
  /** For a tool that has to be told which config to read. */
  configFor?(file: string | undefined): Promise<string | undefined>;
  /** The key that holds most settings. A user may leave it out. */
  prefix?: string;
  /** Whether a key stands beside `prefix`, though no config need have it yet. */
  isTopKey?(key: string): boolean;
  /** The keys that say where settings come from, such as `extends`. No final config has them. */
  structureKeys: string[];
  /** The options that leave those keys in the config, where the usual way will not do. */
  asWritten?(options: Options): Options;
  /** The paths that only say which files the tool takes up. */
  selectionKeys?: string[];
  /** The names of its config files. Without them, one config serves all files. */
  configNames?: RegExp;
  /** Whether it would take up a file of this kind, unless that is ignored. Default: yes. */
  takesUp?(file: string, result: Result): Awaitable<boolean>;
  /** Names that it may give to the parts of a file, such as code blocks. Each part has a config of its own. */
  partsOf?(file: string, result: Result): string[];
  /** The pattern that leaves a file out, where the option `ignore` cannot tell. */
  ignoredBy?(file: string, result: Result): Awaitable<IgnoredBy | false>;
  /** What the user should know before reading the answer. */
  notes?(file: string | undefined, result: Result): Awaitable<string[]>;
  /** The same, for one key. */
  notesOnKey?(path: Path, file: string | undefined, result: Result): string[];
  /** One spelling for all that the tool takes for the same value. `undefined` is for no setting at all. */
  usualSpelling?(path: Path, value: unknown): unknown;
  /** Whether the tool's value is ours, in a form that `usualSpelling` cannot give. */
  isSame?(path: Path, ours: unknown, theirs: unknown): boolean;
  /** Whether a value that an earlier presetry saved says as much as today's. */
  isSameAsSaved?(path: Path, saved: unknown, now: unknown): boolean;
  /** For a tool with rules under `prefix`: what turns one off, and whether a value does. */
  rules?: { off: unknown; isOff(value: unknown): boolean };
  /** Finishes the merged config, where the installed tool does not. */
  settle?(config: Settings): Promise<Settings>;
  /** Whether a config file is code that exports a list of sections. */
  isListInCode?(filepath: string): boolean;
}

export interface KnownTool<I extends Installed = Installed> {
  /** Any one of these packages is the tool. */
  packages: string[];
  /** What else people call it. */
  aliases?: string[];
  /** Loads the installed tool, and throws unless that answers a question about an empty config. */
  connect(setup: Setup, installation: Installation): Promise<I>;
  read(setup: Setup, installed?: I): Tool;
}

/** The keys that make presetry's own conventions ordinary keys, as they are to any other tool. */
export const NO_CONVENTIONS = { plugins: false, markers: false, envName: false } as const;

/** Gives what `make` gave before for the same key. */
export function remembering<K, V>(make: (key: K) => V): (key: K) => V {
  const made = new Map<K, V>();
  return (key) => (made.has(key) ? made : made.set(key, make(key))).get(key) as V;
}

/** Tells the keys that stand beside `rules`: these words, and any in camel case, which no rule is. */
export const besideRules = (words: string) => (key: string) =>
  words.split(' ').includes(key) || /^[a-z]+[A-Z]\w*$/.test(key);

/** The path of a rule, in a tool that keeps them under `rules`. */
export const isRulePath = (path: Path) => path.length === 2 && path[0] === 'rules';

/** Holds a plugin or a parser, which presetry would otherwise copy and print key by key. */
export class Named<T = unknown> {
  readonly #value: T;

  constructor(
    value: T,
    readonly description: unknown,
  ) {
    this.#value = value;
  }

  get value(): T {
    return this.#value;
  }

  toJSON(): unknown {
    return this.description;
  }
}

export const isObject = (value: unknown): value is Settings =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

export const listOf = <T>(value: T | T[] | undefined): T[] =>
  Array.isArray(value) ? value : value === undefined ? [] : [value];
