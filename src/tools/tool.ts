// What the command needs to know of a tool. docs/architecture.md says how to add one.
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

/** A `base` is only extended, and is no run. One that is `extended` is a run too, and need hold no file. */
export type Role = 'project' | 'extended' | 'base';

/** How the tool would be run. Paths are absolute. */
export interface Setup {
  cwd: string;
  /** The config file that the user named. */
  config?: string;
  envName?: string;
  /** For a tool in which each config is a run: `config` is that, and speaks for its own files alone. */
  role?: Role;
  /** No code of the project may run, and that includes the tool. */
  dataOnly?: boolean;
  installation?: Installation;
}

/** Something that the tool says is wrong, in its own words. */
export interface Finding extends Partial<Pick<Origin, 'filepath' | 'line' | 'column'>> {
  message: string;
  /** The tool goes on all the same. */
  isWarning?: boolean;
  /** It is no fault. The message says what could not be checked. */
  isUnchecked?: boolean;
}

/** The same, once its line is known. */
export type PlacedFinding = Finding & Pick<Origin, 'usedAt'> & { path?: Path };

/** Whether the tool takes up a file. It is `ignored` if a pattern leaves it out, and `unmatched` if nothing brings it in. */
export interface FileStatus {
  status: 'taken' | 'ignored' | 'unmatched';
  /** The pattern that decides, where that is known. */
  by?: IgnoredBy;
  /** The installed tool's own mark for the config of the file. */
  group?: unknown;
  /** It is taken only if the tool's command line names such files, as ESLint's `--ext` does. */
  isOnlyIfNamed?: boolean;
  /** The names that the tool gives to its parts, such as code blocks. Each has a config of its own. */
  parts?: string[];
}

export function fileStatus(ignored: IgnoredBy | boolean | undefined, isMatched = true): FileStatus {
  if (ignored) return { status: 'ignored', by: ignored === true ? undefined : ignored };
  return { status: isMatched ? 'taken' : 'unmatched' };
}

/** What sets a value that is written nowhere: another key, or a file of another kind. */
export type Cause = { key: Path } | Pick<Origin, 'name' | 'filepath' | 'line' | 'column'>;

/** What the installed tool makes of one file. */
export interface Answer {
  /** What was written, once all is merged. The tool has no say on a top-level key that is missing here. */
  written: Settings;
  /** The same, with implied options and defaults. */
  inForce: Settings;
  /** `inForce` as two projects are compared by it, where that is otherwise: without what says nothing, with paths resolved. */
  compared?: Settings;
  /** For an older kind of config, the same under the names that the newer kind has for them. */
  translated?: () => Settings;
  causeOf?(path: Path): Cause | undefined;
  /** It finds no config file. */
  hasNoConfig?: boolean;
  /** What it refuses, though it has values to give. */
  refusals?: Finding[];
}

/** The installed tool. Each method throws the tool's own error if that refuses the config. */
export interface Installed {
  /** `file` need not exist, and is absent in a question about no file. `ours` is presetry's reading. */
  ask(file: string | undefined, ours: Settings): Promise<Answer>;
  /**
   * All that it finds wrong with the config of a file. With `setsToWork`, it also works on a scrap of
   * that name, which is slower. Absent if the part that does so is not installed.
   */
  judge?(file: string | undefined, setsToWork: boolean): Promise<Finding[]>;
  /** Whether it takes a file up. If so, only files with the same config have the same `group`. */
  statusOf?(file: string, ours: Settings): Promise<FileStatus>;
  /** It picks its kinds of file itself. Other tools take whatever they are given, so our reading picks for them. */
  picksFiles?: boolean;
}

/** presetry's own reading of a tool's config, for one run. It finds the lines, and serves when the tool is absent. */
export interface ToolReader {
  /** Files that can share a loader get the same object. */
  optionsFor(file: string | undefined): Awaitable<Options>;
  statusOf(file: string, result: Result): Awaitable<FileStatus>;
  /** The files that the config of a run lists, which may lie outside its folder. */
  listedFiles?(): Iterable<string> | undefined;
  /** Names that the parts of a file might have one day. */
  partsOf?(file: string, result: Result): string[];
  /** What the user should know before reading the answer. */
  notes?(file: string | undefined, result: Result): Awaitable<string[]>;
  /** The same, for one key. */
  notesOnKey?(path: Path, file: string | undefined, result: Result): string[];
  /** The files that can take a key, widest first. `all` has every section applied, and `asked` is the config of `--file`. */
  scopesFor?(path: Path, all: Result, asked: Settings | undefined): Scope[];
  /** An inherited value, with each path in it absolute, so that another file can have it. */
  carriedOver?(path: Path, result: Result): unknown;
  /** Finishes the merged config, where the installed tool does not. */
  settle?(config: Settings): Promise<Settings>;
}

export interface Rules {
  /** What turns a rule off. */
  off: unknown;
  isOff(value: unknown): boolean;
  /** A rule is a list that starts with its severity. */
  startsWithSeverity?: boolean;
  /** A severity alone does not inherit the options, so they have to be written again. */
  repeatsOptions?: boolean;
}

/** The files that a new line is for. With no patterns, those are all. */
export interface Scope {
  files?: unknown[];
  ignores?: unknown[];
  /** Whether a file that has this config is among them. */
  takes: (config: Settings) => boolean;
}

/** What holds for a tool in every run. `describeTool` has the defaults. */
export interface Tool<I extends Installed = Installed> {
  read(setup: Setup, installed?: I): ToolReader;
  /** Loads the installed tool, and throws unless that answers a question about an empty config. */
  connect?(setup: Setup, installation: Installation): Promise<I>;
  /** Any one of these packages is the tool. */
  packages: string[];
  /** What else people call it. */
  aliases: string[];
  /** Whether its users know presetry's own notions: hooks, a schema, `$env` and markers. */
  hasOurConventions: boolean;
  /** The names of its config files. */
  configNames?: RegExp;
  /** Those of them that only add to a config, such as `.editorconfig`. */
  companionNames: string[];
  /** The key of package.json that may hold its config. */
  manifestKey?: string;
  /** What a made-up file of its kind ends in. */
  usualExtension: string;
  /** For a tool in which each config is a run: the role of each, and of those that they refer to. */
  rolesOf?: (
    configs: string[],
    files: string[],
    setup: Setup,
  ) => Promise<Map<string, Role | 'ignored'>>;
  /** The key that holds most settings. A user may leave it out. */
  prefix?: string;
  /** Whether a key stands beside `prefix`, though no config need have it yet. */
  isTopKey(key: string): boolean;
  /** The keys that say where settings come from, such as `extends`. No final config has them. */
  structureKeys: string[];
  /** Whether a key in its config is one that only other programs read. */
  isOfOtherProgram(path: Path): boolean;
  /** The options that leave those keys in the config. */
  asWritten(options: Options): Options;
  /** The keys that only say which files the tool takes up. */
  selectionKeys: string[];
  /** For a tool with rules under `prefix`. */
  rules?: Rules;
  /** The key under which a section keeps its settings, if they do not stand beside its patterns. */
  sectionKey?: string;
  /** One spelling for all that the tool takes for the same value. `undefined` is for no setting at all. */
  usualSpelling(path: Path, value: unknown): unknown;
  /** Whether the tool's value is ours, in a form that `usualSpelling` cannot give. */
  isSame(path: Path, ours: unknown, theirs: unknown): boolean;
  /** Whether a value that an earlier presetry saved says as much as today's. */
  isSameAsSaved(path: Path, saved: unknown, now: unknown): boolean;
  /** Whether two values in force differ only because another version, or another kind of config, spells them otherwise. */
  isSameAcross(gap: 'versions' | 'kinds', path: Path, one: unknown, other: unknown): boolean;
}

/** The presets of a section apply beside those of its config. One alone stays as it is written. */
const addingUp = ({ current, value }: { current?: unknown; value: unknown }) =>
  current === undefined ? value : [current, value].flat();

export function describeTool<I extends Installed>(
  description: Partial<Tool<I>> & Pick<Tool<I>, 'read'>,
): Tool {
  return {
    packages: [],
    aliases: [],
    hasOurConventions: false,
    companionNames: [],
    usualExtension: '.js',
    isTopKey: () => false,
    isOfOtherProgram: () => false,
    structureKeys: [],
    asWritten: (options) => ({
      ...options,
      presets: false,
      preprocessor: undefined,
      invoke: undefined,
      overrides: { extends: { processor: addingUp } },
    }),
    selectionKeys: [],
    usualSpelling: (_, value) => value,
    isSame: () => false,
    isSameAsSaved: () => false,
    isSameAcross: () => false,
    ...description,
  };
}
