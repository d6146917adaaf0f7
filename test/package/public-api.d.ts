/**
 * A value that only the tool knows the shape of. ex-config types these as `any`, and its callers
 * read them without a cast, so `unknown` would break them.
 */
export type Untyped = any;
/** A config object. */
export type BasicConfig = Record<string, Untyped>;
/** The object that a tool shares with its hooks, presets and plugins. */
export type Api = Record<string, Untyped>;
export type Awaitable<T> = T | PromiseLike<T>;
/** The argument of a config, preset or plugin that is a function. */
export interface ConfigFunctionParameters<EntryOptions = Untyped, ToolApi = Api> {
	/** The second item of `[id, options]`, or `{}`. */
	options: EntryOptions;
	/** The folder of the config that listed it. */
	dirname: string;
	api: ToolApi & Api;
}
/** A config, or a function that makes one. */
export type Config = BasicConfig | ((parameters: ConfigFunctionParameters) => Promise<BasicConfig> | BasicConfig);
/** A config, or a function that makes one without waiting. */
export type ConfigSync = BasicConfig | ((parameters: ConfigFunctionParameters) => BasicConfig);
/** What a preset exports: a config, or a function of its options that makes one. */
export type Preset<T = BasicConfig, EntryOptions = Untyped, ToolApi = Api> = T | ((parameters: ConfigFunctionParameters<EntryOptions, ToolApi>) => Awaitable<T>);
/** What a plugin exports: an object, or a function of its options that makes one. */
export type Plugin<T = BasicConfig, EntryOptions = Untyped, ToolApi = Api> = Preset<T, EntryOptions, ToolApi>;
/** The argument of every hook. */
export interface LifecycleParams {
	/** The layer, one key's value in it, or for the postProcessor the result. */
	value: Untyped;
	/** In a per-key hook, the key's value so far. */
	current?: Untyped;
	/** The result so far; but the layer itself in a processor and in the top config's base hooks. */
	config: BasicConfig;
	/** The layer's folder. */
	dirname: string;
	api: Api;
	/** In a per-key hook, the key. */
	key?: string;
	/** The layer's file, when it has one. */
	filepath?: string;
	/** The folder of the top config that led to the layer. Always given. */
	root?: string;
}
/** Throws when `value` is not acceptable. */
export type Validator = (parameters: LifecycleParams) => Promise<void> | void;
/** A `Validator` that does not wait. */
export type ValidatorSync = (parameters: LifecycleParams) => void;
/** Returns the value to use in place of `value`. */
export type Preprocessor = (parameters: LifecycleParams) => Promise<BasicConfig> | BasicConfig;
/** A `Preprocessor` that does not wait. */
export type PreprocessorSync = (parameters: LifecycleParams) => BasicConfig;
/** Returns a key's new value, made from `current` and `value`. */
export type Processor = (parameters: LifecycleParams) => unknown;
/** A `Processor` that does not wait. */
export type ProcessorSync = (parameters: LifecycleParams) => unknown;
/** Returns the final config. */
export type PostProcessor = Preprocessor;
/** A `PostProcessor` that does not wait. */
export type PostProcessorSync = PreprocessorSync;
/** How a short name becomes a package name. */
export interface ResolveOptions {
	/** `example-preset` turns `a` into `example-preset-a`. A list is tried in order; `false` is none. */
	prefix?: string | readonly string[] | false;
	/** The tool's own npm scope, with or without its `@`. */
	org?: string;
	/** The prefix inside `org`: `preset` turns `@example/a` into `@example/preset-a`. */
	orgPrefix?: string | readonly string[];
	/** `false` also tries the name as it is written. Default: `true`. */
	strict?: boolean;
	/** The extensions to try, in order. Default: Node's, then those of every format. */
	extensions?: readonly string[];
	/** Which file of a package that has one for each to take. Default: `'require'`. */
	prefer?: "import" | "require";
	/** More folders to find a package from, for a tool that is installed globally or run by npx. */
	fallback?: string | readonly string[];
}
/** Turns a file into a value. A `line` and `column` on its error give a code frame. */
export type Loader = (filepath: string, text: string) => unknown;
/** The keys and list indexes that lead to a value. */
export type Path = readonly (string | number)[];
/** A path as people write it: `'db.port'`, or `['db', 'port']`. */
export type PathLike = string | Path;
/** The options of `updateConfig`. */
export interface UpdateOptions {
	/** An extension to edit the file as, such as `'ini'`. Default: what its name, or else its text, suggests. */
	format?: string;
}
declare function updateConfigSync(path: string, changes: Readonly<Record<string, unknown>>, options?: UpdateOptions): void;
declare function updateConfig(path: string, changes: Readonly<Record<string, unknown>>, options?: UpdateOptions): Promise<void>;
/** A type that text can convert to. */
export type ValueType = "string" | "number" | "boolean" | "array" | "object" | "null";
/** What is known of one place in the config, from the schema, the defaults and lower layers. */
export interface KnownKey {
	/** The types that it may have; none when nothing is known. */
	types(): readonly ValueType[];
	/** The known keys inside it. */
	keys(): readonly string[];
	/** What is known of a key inside it, or with a number, of its items. */
	at(key: string | number): KnownKey;
	/** Its value so far. */
	value?(): unknown;
	/** The only texts that it may be, where a schema lists them. */
	texts?(): readonly string[] | undefined;
	/** The same, less the branches of a union that an object with these values cannot be. */
	narrow?(valueOf: (key: string) => unknown): KnownKey;
	/** Whether a schema has the last word, so that text which fits no type is left for it. */
	hasSchema?: boolean;
}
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
	usedAt?: {
		filepath: string;
		line: number;
		column: number;
	};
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
	action?: "replace" | "remove";
	/** The items or keys that were listed for removal. */
	removed?: readonly unknown[];
	/** Present when one of the tool's preprocessors changed what the layer wrote. */
	hook?: "preprocessor";
}
/** What went wrong, as a stable name. docs/errors.md gives the cause and remedy of each. */
export type ErrorCode = "ASYNC_REQUIRED" | "CODE_REFUSED" | "CONFIG_NOT_FOUND" | "FETCH_FAILED" | "FILE_NOT_FOUND" | "INVALID_CONFIG" | "INVALID_ENCODING" | "INVALID_ENTRY" | "INVALID_EXPORT" | "INVALID_MARKER" | "INVALID_OPTION" | "INVALID_VALUE" | "LIMIT_EXCEEDED" | "LOAD_FAILED" | "MISSING_DEPENDENCY" | "MISSING_REQUIRED" | "MODULE_NOT_FOUND" | "NOT_EXPORTED" | "PRESET_CYCLE" | "PROMPT_CANCELLED" | "READ_FAILED" | "SYNTAX_ERROR" | "UNSAFE_INTEGER" | "UNSUPPORTED_FORMAT" | "UPDATE_REFUSED" | "VALIDATION_FAILED" | "WATCH_FAILED" | "WRITE_FAILED";
/** One value that the schema refused, or one required value that is missing. */
export interface Issue {
	path: Path;
	message: string;
	/** Where the value came from; absent when nothing set it. */
	origin?: Origin;
}
/** What is known about where an error arose. */
export interface ErrorDetails extends Partial<Position> {
	filepath?: string;
	path?: Path;
	chain?: readonly string[];
	issues?: readonly Issue[];
	cause?: unknown;
}
/** Every error that presetry itself raises. */
export declare class ConfigError extends Error {
	/** A stable name for what went wrong. */
	readonly code: ErrorCode;
	/** The file, or URL, at fault. */
	readonly filepath?: string;
	/** Counts from 1. */
	readonly line?: number;
	/** Counts from 1. */
	readonly column?: number;
	/** The key at fault. */
	readonly path?: Path;
	/** The presets that led here, as they were written, outermost first. */
	readonly chain?: readonly string[];
	/** Every bad value, for `VALIDATION_FAILED` and `MISSING_REQUIRED`. */
	readonly issues?: readonly Issue[];
	constructor(code: ErrorCode, message: string, details?: ErrorDetails);
}
/** Gives a part of the incoming value in a form that the result may keep: a copy, if need be. */
export type Take = (part: unknown) => unknown;
/**
 * A built-in processor, as the engine runs it. It may change `current`, so a merge costs only the
 * size of `value`. It leaves `value` alone, and passes whatever it keeps of it through `take`.
 */
export type Combine = (current: unknown, value: unknown, take?: Take) => unknown;
declare function append(current: unknown, value: unknown, take?: Take): unknown;
declare function prepend(current: unknown, value: unknown, take?: Take): unknown;
declare function appendUnique(current: unknown, value: unknown, take?: Take): unknown;
declare function mergeDeep(current: unknown, value: unknown, take?: Take): unknown;
declare function automatic(current: unknown, value: unknown, take?: Take): unknown;
declare function overlay(current: unknown, value: unknown, take?: Take): unknown;
declare function mergeShallow(current: unknown, value: unknown, take?: Take): unknown;
declare const PROCESSORS: {
	automatic: typeof automatic;
	mergeDeep: typeof mergeDeep;
	mergeShallow: typeof mergeShallow;
	overlay: typeof overlay;
	replace: (_current: unknown, value: unknown, take?: Take | undefined) => unknown;
	arrayPush: typeof append;
	arrayConcat: typeof prepend;
	arrayUnique: typeof appendUnique;
	rule: Combine;
};
/** The name of a built-in processor. */
export type ProcessorName = keyof typeof PROCESSORS;
/** What is probably a mistake, as a stable name. docs/errors.md describes each. */
export type WarningCode = "DEPRECATED_KEY" | "DUPLICATE_KEY" | "EMPTY_VALUE" | "NO_EFFECT" | "ODD_PATTERN" | "SHADOWED_CONFIG" | "UNKNOWN_KEY" | "UNKNOWN_OPTION";
/** Something in a config that is probably a mistake. */
export interface Warning {
	code: WarningCode;
	/** The cause and the remedy, without the place. */
	message: string;
	filepath?: string;
	line?: number;
	column?: number;
	path?: Path;
}
declare function formatWarning(warning: Omit<Warning, "code"> & {
	code: string;
}): string;
/** A step at which the sync and the async API part ways. */
export interface Pause {
	/** What needs waiting for, to start the sync API's refusal: "The validator returned a promise". */
	readonly reason: string;
	/** It is the config's own code that waits, which its author can change and the tool cannot. */
	readonly isOfConfig?: boolean;
	readonly async: () => PromiseLike<unknown>;
	/** The same step without waiting, where there is such a way. */
	readonly sync?: () => unknown;
}
/** Work that runs in both APIs. Inside a generator, `yield*` gives its result. */
export type Task<T> = Generator<Pause, T, unknown>;
/** What `lookup` answers: nothing, another id, or the export itself. */
export type LookupResult = undefined | string | {
	value: unknown;
	filepath?: string;
};
/** The second argument of a preset's or plugin's `invoke`. */
export interface InvokeParameters extends ConfigFunctionParameters {
	/** The entry's id as written; none for an inline one. */
	id?: string;
	/** The third item of `[id, options, label]`. */
	label?: string;
	filepath?: string;
	/** The layer that lists the entry. */
	config: BasicConfig;
}
/** How a tool spells its settings for some files. */
export interface SectionOptions {
	/** The key that lists sections. Default: `'overrides'`. */
	key?: string;
	/** A section's key for the patterns that it applies to. Default: `'files'`. */
	files?: string;
	/** A section's key for the patterns that it does not apply to. Default: `'ignores'`. */
	ignores?: string;
	/** A section's key for its own name, which then shows in origins and layers. Default: none. */
	label?: string;
	/** Whether a pattern with no slash matches a file's name at any depth. Default: `true`. */
	matchBase?: boolean;
	/** Decides in place of the patterns, unless it returns `undefined`. `file` is absolute. */
	match?: (parameters: {
		section: BasicConfig;
		file: string;
		dirname: string;
		root: string;
	}) => boolean | undefined;
}
/** The settings for one key. */
export interface Override {
	/** Runs in addition to the base preprocessor, and returns the key's value. */
	preprocessor?: (parameters: LifecycleParams) => unknown;
	/** Runs in addition to the base validator. */
	validator?: Validator | ValidatorSync;
	/** Runs in place of the base processor. */
	processor?: Processor | ProcessorName;
	/**
	 * Makes its text, or each item of its list, an absolute path: from its file's folder, from root, or
	 * as the name of a module, by `resolve`.
	 */
	path?: "file" | "root" | "module";
	/** Settings for the keys inside this one; `*` stands for any key. */
	overrides?: Record<string, Override>;
	/** Settings for each item of its list. */
	items?: Pick<Override, "preprocessor" | "validator" | "path" | "overrides" | "resolve" | "items">;
	/** For the presets and plugins keys, and with `path: 'module'`: how names become packages. */
	resolve?: ResolveOptions;
	/** For the presets and plugins keys: answers names such as `eslint:recommended`. */
	lookup?: (parameters: {
		id: string;
		dirname: string;
		api: Api;
	}) => Awaitable<LookupResult>;
	/** For the presets and plugins keys: turns an export into the preset or plugin. */
	invoke?: (exported: Untyped, parameters: InvokeParameters) => unknown;
	/** For the presets and plugins keys: accepts an object or function where an id goes. */
	inline?: boolean;
	/** For the plugins key: keeps entries as data until all layers have merged, then orders and calls them. */
	callLast?: boolean;
	/** Under `callLast`: joins a later entry's options to the earlier. `true` does so as `overlay` does. */
	mergeOptions?: boolean | ((earlier: Untyped, later: Untyped) => unknown);
}
/** The options of `exConfig`. */
export interface Options {
	/** The folder that the config's presets and plugins resolve from. Default: the working folder. */
	baseDirectory?: string;
	/** Handed, by reference, to every hook, preset and plugin. Default: `{}`. */
	api?: Api;
	/** The key that lists presets, or `false` for none. Default: `'presets'`. */
	presets?: string | false;
	/** The key that lists plugins, or `false` for none. Default: `'plugins'`. */
	plugins?: string | false;
	/** Runs first on each layer, and returns the layer to use. */
	preprocessor?: Preprocessor;
	/** Runs on each layer after the preprocessor. */
	validator?: Validator;
	/** Combines each key of each layer with the result so far. Default: `'automatic'`. */
	processor?: Processor | ProcessorName;
	/** Runs once, last, and returns the final config. */
	postProcessor?: PostProcessor;
	/** Settings by key; `*` stands for any key. */
	overrides?: Record<string, Override>;
	/** Readers by extension (`'.xml'`, or `noExt`), added to or replacing the built-in ones. */
	loaders?: Record<string, Loader>;
	/** The `$env` section to apply. Without it, `$env` is an ordinary key. */
	envName?: string | false;
	/** Turns on settings for some files, as in `overrides: [{ files: '*.ts', … }]`. */
	sections?: boolean | SectionOptions;
	/** The file that the config is for, which decides the sections that apply. It need not exist. */
	file?: string;
	/**
	 * Applies a repeated preset once, and lets an entry be turned off. With `'replace'`, a preset that
	 * is listed again is re-configured, as a plugin is.
	 */
	dedupe?: boolean | "replace";
	/** `false` makes `$replace`, `$remove` and `$add` ordinary keys. */
	markers?: boolean;
	/** Checks the options of a preset or plugin against the `optionsSchema` that it exports. */
	checkOptions?: boolean;
	/** Refuses to run any JavaScript or TypeScript file. */
	dataOnly?: boolean;
}
/** The options of `exConfigSync`. */
export interface OptionsSync extends Options {
	preprocessor?: PreprocessorSync;
	validator?: ValidatorSync;
	postProcessor?: PostProcessorSync;
}
/** A value, and where it came from. */
export interface SourceLayer {
	/** A config object. */
	value: unknown;
	/** The kind of origin that `explain` reports. Default: the source's name. */
	source?: string;
	/** What `explain` calls this layer. */
	name?: string;
	/** Its file, from whose folder its presets and plugins resolve. */
	filepath?: string;
	/** Where a key was written, when that can be told more exactly. Called only on demand. */
	locate?: (path: Path) => Place | undefined;
	/** Its strings convert to the types known for their keys. */
	convertsText?: boolean;
	/** It uses `overlay` in place of the base processor. */
	overlays?: boolean;
	/** It may not list presets or plugins. */
	refusesEntries?: boolean;
	/** The paths that it sets inside list items. The rest of each such list is as it was inherited. */
	patches?: readonly Path[];
}
/** Takes the config out of all that a data file holds. `undefined` passes the file over. */
export type Select = (file: {
	value: Untyped;
	filepath: string;
}) => unknown;
export interface ReadFileOptions {
	/** An extension to read the file as. */
	format?: string;
	/** A missing file gives `undefined`, not an error. */
	optional?: boolean;
	/** The key to take from a package.json. Default: the tool's name. */
	packageKey?: string;
	/** Takes the config out of a data file, in place of `packageKey`. */
	select?: Select;
	/** The top level may be any value, not only an object. */
	anyValue?: boolean;
	/** The keys that the file's value will go under. */
	mount?: Path;
}
/** What a source is told and offered when its turn comes. */
export interface SourceContext {
	/** The tool's name, as given. */
	readonly name: string;
	/** The name as it goes into file and variable names: `@org/tool` is `org-tool`. */
	readonly fileName: string;
	readonly cwd: string;
	/** The folder of the file that the config is for. A search starts here, in place of `cwd`. */
	readonly searchDir?: string;
	readonly envName: string | undefined;
	readonly dataOnly: boolean;
	readonly loaders: Readonly<Record<string, Loader>>;
	/** The keys and types of the schema, the defaults and the layers so far. */
	readonly known: KnownKey;
	/**
	 * Reads a config file of any format: `yield* context.readFile(path)`. A `package.json` gives its
	 * key. Under `lenient`, a file that cannot be read gives `undefined`.
	 */
	readFile(path: string, options?: ReadFileOptions): Task<SourceLayer | undefined>;
	/** Runs `read` on a file that the source parses itself, for `result.files` and `lenient`. */
	track<T>(filepath: string, read: () => T): T | undefined;
}
/** The layers that a source found, lowest first. */
export type SourceLayers = SourceLayer | readonly (SourceLayer | undefined)[] | undefined;
/** Somewhere that config comes from. */
export interface Source {
	readonly name: string;
	/** A generator works in both APIs; an async function only in `loadConfig`. */
	read(context: SourceContext): Awaitable<SourceLayers> | Task<SourceLayers>;
	/** Runs before any source is read. */
	prepare?(context: SourceContext): void;
}
export interface SchemaIssue {
	readonly message: string;
	readonly path?: readonly (PropertyKey | {
		readonly key: PropertyKey;
	})[] | undefined;
}
export type SchemaResult<T> = {
	readonly value: T;
	readonly issues?: undefined;
} | {
	readonly issues: readonly SchemaIssue[];
};
/** What presetry needs of a Standard Schema (https://standardschema.dev). */
export interface StandardSchema<Output = unknown> {
	readonly "~standard": {
		readonly validate: (value: unknown) => SchemaResult<unknown> | Promise<SchemaResult<unknown>>;
		readonly types?: {
			readonly output: Output;
		} | undefined;
	};
}
/** Where a tool's users say which files it leaves out. Each holds lines of a `.gitignore`. */
export interface IgnoreOptions {
	/** The tool's own patterns. They rank lowest. */
	defaults?: string | readonly string[];
	/** The names of the files to look for in each folder, such as `.gitignore`. */
	files?: string | readonly string[];
	/** A key of the config. Its patterns are from root, and rank highest. */
	key?: string;
}
/** The pattern that leaves a file out, and where that was written. */
export interface Ignored {
	pattern: string;
	filepath?: string;
	line?: number;
}
/** How to ask for one value. */
export interface Prompt {
	/** The path that the answer sets. */
	name: PathLike;
	/** Default: by the key's known type, and `password` for a sensitive one. */
	type?: "input" | "password" | "select" | "multiselect" | "confirm" | "number";
	/** Default: the path. */
	message?: string;
	/** For `select` and `multiselect`. */
	choices?: readonly (string | number | boolean | {
		value: unknown;
		label?: string;
	})[];
	/** The answer that is offered. Default: the value so far. */
	initial?: unknown;
}
/** A value, or a function of the config so far that gives it. */
export type Computed<T> = T | ((config: BasicConfig) => T);
/** The options of `loadConfig` and `loadConfigSync`. */
export interface LoadOptions<T = BasicConfig> extends Omit<Options, "baseDirectory"> {
	/** The tool's name. It sets the file names, the variable prefix and the package prefixes. */
	name: string;
	/** Where searches and relative paths start. Default: the working folder. */
	cwd?: string;
	/** Lowest first. Falsy items are skipped. Default: `[from.search()]`. */
	sources?: readonly (Source | false | null | undefined | "" | 0)[];
	/** Turns whatever a config file gives into the config, in place of our calling convention. */
	invoke?: (exported: Untyped, parameters: {
		dirname: string;
		filepath: string;
		api: Api;
	}) => unknown;
	/** Fills what no layer set. */
	defaults?: BasicConfig;
	/** Any Standard Schema. `result.config` is its output. */
	schema?: StandardSchema<T>;
	/** Paths whose values are masked wherever they would be shown. `*` stands for any keys. */
	sensitive?: readonly PathLike[];
	/** Old paths, and the new ones to read them as: `{ port: 'server.port' }`. */
	renamed?: Readonly<Record<string, PathLike>>;
	/** Paths that must have a value. */
	required?: Computed<readonly PathLike[]>;
	/** How to ask, on a terminal, for the values that are missing. */
	prompts?: Computed<readonly Prompt[]>;
	/** Paths to ask for even when they have a value. */
	prompt?: Computed<readonly PathLike[]>;
	/** Says in `result.ignored` whether the file is one to leave out, and by which line. */
	ignore?: IgnoreOptions;
	/** Has the code that this load runs note where each key is set. It is slow: use it for commands. */
	trace?: boolean;
	/** Skips a file that cannot be read or parsed, and lists its error in `result.errors`. */
	lenient?: boolean;
	/** The `$env` section to apply; `false` for none. Default: `NODE_ENV`, then `'development'`. */
	envName?: string | false;
}
/** One layer that was applied. */
export interface AppliedLayer extends Pick<Origin, "source" | "name" | "filepath" | "chain" | "env" | "files" | "label" | "line" | "column" | "usedAt"> {
	/** What it says, as written, less markers and `$env`, and with sensitive values masked. */
	value: BasicConfig;
	/** The presets that it lists. `layer` is an index into `layers`; a skipped repeat has none. */
	presets: {
		name: string;
		filepath?: string;
		layer?: number;
		turnedOff?: true;
	}[];
	/** The plugins that it adds, and those that it replaces or removes. */
	plugins: {
		name: string;
		filepath?: string;
		action: "add" | "replace" | "remove";
	}[];
	/** Its `$replace` and `$remove` markers. */
	markers: {
		action: "replace" | "remove";
		path: Path;
	}[];
	/** The index into `layers` of its `$env` section, when one applied. */
	section?: number;
	/** For a section, the patterns that it leaves out, as written. */
	ignores?: Untyped;
	/** Its sections that do not apply to this file, when it has any. */
	skippedSections?: (Place & {
		files?: Untyped;
		ignores?: Untyped;
		label?: string;
	})[];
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
/** The keys of a dotted path. */
export type KeysOf<P> = P extends `${infer Key}.${infer Rest}` ? [
	Key,
	...KeysOf<Rest>
] : P extends string ? [
	P
] : P;
/** What `T` holds at `Key`. It is `any` for a key that `T` does not declare. */
export type ValueOf<T, Key> = T extends null | undefined ? undefined : Key extends keyof T ? T[Key] : T extends readonly (infer Item)[] ? Key extends `${number}` ? Item : Untyped : Untyped;
export type ValueAlong<T, Keys> = unknown extends T ? Untyped : Keys extends readonly [
] ? T : Keys extends readonly [
	infer Key,
	...infer Rest
] ? string extends Key ? Untyped : ValueAlong<ValueOf<T, Key>, Rest> : Untyped;
/** The type of the value at the path `P` in the config `T`, or `any` if the path cannot be followed. */
export type ValueAt<T, P> = ValueAlong<T, KeysOf<P>>;
/** An item of `presets` or `plugins`: an id, alone or with its options and a label. `false` and `null` are skipped. */
export type UserEntry = string | readonly [
	id: string,
	options?: unknown,
	label?: string
] | false | null | undefined;
/** The characters that an id is likely to have. */
export type IdCharacter = "a" | "b" | "c" | "d" | "e" | "f" | "g" | "h" | "i" | "j" | "k" | "l" | "m" | "n" | "o" | "p" | "q" | "r" | "s" | "t" | "u" | "v" | "w" | "x" | "y" | "z" | "0" | "1" | "2" | "3" | "4" | "5" | "6" | "7" | "8" | "9" | "-" | "_" | "." | "/" | "@" | ":";
/**
 * Any id but `Ids`. TypeScript has no such type, so this spells it out: beside `ab`, it is `a`, or it
 * starts with another character than `a`, or with `a` and another than `b`, or goes on after `ab`.
 */
export type OtherId<Ids extends string> = [
	Ids
] extends [
	never
] ? string : ("" extends Ids ? never : "") | {
	[First in IdCharacter]: `${First}${OtherId<Ids extends `${First}${infer Rest}` ? Rest : never>}`;
}[IdCharacter];
/** A plugin that a config has imported, in a tool that takes those. */
export type ImportedPlugin = object & {
	readonly [Symbol.iterator]?: never;
};
/** An item of `plugins`. `Options` has the type of the options for some ids. */
export type PluginEntry<Options> = Exclude<UserEntry, readonly unknown[]> | ImportedPlugin | readonly [
	plugin: OtherId<keyof Options & string> | ImportedPlugin,
	options?: unknown,
	label?: string
] | {
	[Id in keyof Options]: readonly [
		id: Id,
		options?: Partial<Options[Id]> | false | null,
		label?: string
	];
}[keyof Options];
/** What may be written for `plugins`: a list, or its markers. */
export type UserPlugins<Options> = string | readonly PluginEntry<Options>[] | {
	$replace?: UserPlugins<Options>;
	$remove?: readonly PluginEntry<Options>[];
	$add?: readonly PluginEntry<Options>[];
	$order?: readonly (string | ImportedPlugin)[];
};
/** What may be written for a value of type `T`: a part of it, or a marker. */
export type UserValue<T> = unknown extends T ? T : UserPart<T> | {
	$replace: UserPart<T>;
};
export type UserPart<T> = T extends readonly (infer Item)[] ? Readonly<T> | {
	$remove: readonly Item[];
	$add?: readonly Item[];
} | {
	$add: readonly Item[];
} : T extends ((...args: never[]) => unknown) | Date | RegExp | ReadonlyMap<unknown, unknown> | ReadonlySet<unknown> ? T : T extends object ? UserKeys<T> | ({
	$remove: readonly string[];
} & (string extends keyof T ? Record<string, UserValue<T[keyof T]> | readonly string[]> : UserKeys<T>)) : T;
export type UserKeys<T> = {
	[Key in keyof T]?: UserValue<T[Key]>;
};
/** What a config author may write for the config `T`. Every key is optional. `Options` maps a plugin's id to the type of its options. */
export type UserConfig<T, Options = object> = UserKeys<Omit<T, "presets" | "plugins">> & {
	presets?: string | readonly UserEntry[];
	plugins?: UserPlugins<Options>;
	/** Sections for some files, in a tool that has them. */
	overrides?: "overrides" extends keyof T ? unknown : readonly (UserSection<T, Options> | false | undefined)[];
	/** Sections for some environments. */
	$env?: Record<string, UserConfig<T, Options>>;
	$remove?: readonly string[];
	$replace?: UserConfig<T, Options>;
};
/** A section for some files. */
export type UserSection<T, Options = object> = UserConfig<Omit<T, "files" | "ignores">, Options> & {
	files?: string | readonly string[];
	ignores?: string | readonly string[];
};
/** What `loadConfig` gives. Inspected or stringified, it masks sensitive values. */
export interface LoadResult<T = BasicConfig> {
	config: T;
	/** The config file that ranks highest. */
	filepath: string | undefined;
	/** The defaults, then every layer in the order applied. */
	layers: AppliedLayer[];
	/** Every config, preset and plugin file that was read, and the project's own files that those import. */
	files: string[];
	/** The errors of the files that were passed over. */
	errors: ConfigError[];
	/** With the option `ignore`: the pattern that leaves the file out, or `false`. */
	ignored?: Ignored | false;
	/** What is probably a mistake, with sensitive values masked. It is worked out when first read. */
	warnings: Warning[];
	/** The value at a path. Its type is known where the path can be followed through `T`. */
	get: {
		<const P extends PathLike>(path: P & (unknown extends T ? never : unknown)): ValueAt<T, P>;
		(path: PathLike): Untyped;
	};
	/** Who set the value at a path, with sensitive values masked. */
	explain: (path: PathLike) => Explanation;
	/** Each value that differs from an earlier result, or a plain config, with sensitive values masked. */
	diff: (before: LoadResult<unknown> | object) => Change[];
	/** The result's data, with sensitive values masked. */
	toJSON: () => Pick<LoadResult, "config" | "filepath" | "layers" | "files" | "errors" | "ignored">;
}
declare function loadConfig<T = BasicConfig>(options: LoadOptions<T>): Promise<LoadResult<T>>;
declare function loadConfigSync<T = BasicConfig>(options: LoadOptions<T>): LoadResult<T>;
/** What a watcher's listener is told. */
export interface WatchEvent<T = BasicConfig> {
	/** The last good answer of `load()`. With `error`, that is an earlier one, or none. */
	result: LoadResult<T> | undefined;
	/** What differs from the good result before it. */
	changes: Change[];
	error?: Error;
}
export interface WatchOptions {
	/** How many milliseconds of quiet end a burst of changes. Default: 50. */
	debounce?: number;
}
/** What `watch` gives. */
export interface Watcher<T = BasicConfig> {
	/** The last good answer of `load()`. */
	readonly result: LoadResult<T> | undefined;
	close: () => Promise<void>;
}
/** What `createLoader` gives. */
export interface ConfigLoader<T = BasicConfig> {
	/**
	 * The config for `file`, as `loadConfig` gives it. Files with the same configs and the same
	 * matching sections get the same result, so treat it as read-only.
	 */
	load: (file?: string) => Promise<LoadResult<T>>;
	/** `load` without waiting. */
	loadSync: (file?: string) => LoadResult<T>;
	/** Forgets everything, the project's own JavaScript and TypeScript included. */
	clear: () => void;
	/**
	 * Watches all that the answers rest on. After a burst of changes it clears, loads again and calls
	 * `listener` once. It resolves once nothing can be missed.
	 */
	watch: (listener: (event: WatchEvent<T>) => unknown, options?: WatchOptions) => Promise<Watcher<T>>;
}
declare function createLoader<T = BasicConfig>(options: LoadOptions<T>): ConfigLoader<T>;
declare function describeSchema(schema: StandardSchema): string;
export interface FindConfigOptions {
	/** Where to start. Default: the working folder. */
	cwd?: string;
	/** The subfolder to try in each folder too. Default: `'.config'`. */
	dir?: string;
	/** Keeps the name's leading dot inside `dir`. Default: `false`. */
	dot?: boolean;
	/** Tries the home folder last. Default: `true`. */
	home?: boolean;
	/** Resolves as `require` does, so that `name` finds `name.js` or `name/index.js`. */
	module?: boolean;
}
declare function findConfig(filename: string, options?: FindConfigOptions): string | null;
/** Expands a config's presets, loads its plugins, and folds it all into one object. */
export declare function exConfig<T = BasicConfig>(config: Config, options?: Options): Promise<T>;
/** `exConfig` without waiting. Top-level await, or a promise from any code but a validator, is an error. */
export declare function exConfigSync<T = BasicConfig>(config: ConfigSync, options?: OptionsSync): T;
/** A built-in processor. It changes neither argument, and its result shares nothing with them. */
export type BuiltInProcessor = (parameters: {
	value: unknown;
	current?: unknown;
}) => Untyped;
/** Onto a list, appends; an object onto an object, `mergeDeep`; otherwise replaces. */
declare const automatic$1: BuiltInProcessor;
/** Merges objects at every depth, and appends to lists. */
declare const mergeDeep$1: BuiltInProcessor;
/** Merges one level of keys; each value replaces. */
declare const mergeShallow$1: BuiltInProcessor;
/** Merges objects at every depth; all else, lists too, replaces. */
declare const overlay$1: BuiltInProcessor;
/** Gives the later value. */
export declare const replace: BuiltInProcessor;
/** Appends. Anything but a list is one item. */
export declare const arrayPush: BuiltInProcessor;
/** Prepends. Anything but a list is one item. */
export declare const arrayConcat: BuiltInProcessor;
/** Appends the items that are not deeply equal to one already there. */
export declare const arrayUnique: BuiltInProcessor;
/** lodash's callback: it returns the merged value of one key, or `undefined` to let lodash decide. */
export type Customizer = (current: Untyped, value: Untyped, key: string, currentParent: Untyped, valueParent: Untyped) => unknown;
/** Makes a processor that merges as lodash's `mergeWith(result, layer, customizer)` would. */
export declare function mergeWith(customizer?: Customizer): (parameters: {
	value: unknown;
	current?: unknown;
	key?: string;
}) => Untyped;
/** A member of `api` as the hooks see it. One that starts out empty says nothing of what it will hold. */
export type Member<T> = [
	T
] extends [
	null | undefined | readonly never[]
] ? Untyped : [
	T
] extends [
	Set<infer Item>
] ? unknown extends Item ? Set<Untyped> : T : [
	T
] extends [
	Record<string, unknown>
] ? [
	keyof T
] extends [
	never
] ? Untyped : ApiOf<T> : T;
/** It may still gain other members. */
export type ApiOf<T> = ([
	T
] extends [
	Record<string, unknown>
] ? {
	[Key in keyof T]: Member<T[Key]>;
} : T) & Api;
/** `Parameter` with the type `A` for its `api`, if it has one. */
export type WithApi<Parameter, A> = 0 extends 1 & Parameter ? Parameter : Parameter extends {
	api: Api;
} ? Omit<Parameter, "api"> & {
	api: A;
} : Parameter;
export type Hook<F, A> = F extends (...parameters: infer All) => infer Result ? (...parameters: {
	[Index in keyof All]: WithApi<All[Index], A>;
}) => Result : F;
export type HooksOf<T, A> = {
	[Key in keyof T]: Hook<T[Key], A>;
};
export interface TypedOverride<A> extends HooksOf<Omit<Override, "overrides" | "items">, A> {
	overrides?: Record<string, TypedOverride<A>>;
	items?: Pick<TypedOverride<A>, keyof NonNullable<Override["items"]>>;
}
export type HookName = "preprocessor" | "validator" | "processor" | "postProcessor" | "invoke";
export type TypedHooks<A> = HooksOf<Pick<LoadOptions, HookName>, ApiOf<A>> & {
	api?: A;
	overrides?: Record<string, TypedOverride<ApiOf<A>>>;
};
export type SchemaTypes<S extends StandardSchema> = NonNullable<S["~standard"]["types"]>;
/** What a schema takes in. */
export type InputOf<S extends StandardSchema> = SchemaTypes<S> extends {
	readonly input: infer Input;
} ? Input : SchemaTypes<S>["output"];
/** The dotted paths of `T`. Past six levels, or where `T` says nothing, any path will do. */
export type PathIn<T, Depth extends unknown[] = [
]> = unknown extends T ? string : Depth["length"] extends 6 ? string : T extends readonly (infer Item)[] ? `${number}` | `${number}.${PathIn<Item, [
	...Depth,
	0
]>}` | PathIn<Item, [
	...Depth,
	0
]> : T extends Date | RegExp | ((...args: never[]) => unknown) ? never : T extends object ? {
	[Key in keyof T & string]-?: Key | `${Key}.${PathIn<T[Key], [
		...Depth,
		0
	]>}`;
}[keyof T & string] : never;
/** A path of `T`, as text or as a list of keys. */
export type KeyIn<T> = string extends PathIn<T> ? string | readonly (string | number)[] : PathIn<T> | Readonly<KeysOf<PathIn<T>>>;
/** `T` with any of its keys left out, at any depth. */
export type PartOf<T> = T extends readonly unknown[] | Date | RegExp | ((...args: never[]) => unknown) ? T : T extends object ? {
	[Key in keyof T]?: PartOf<T[Key]>;
} : T;
export type StrictOptions<S extends StandardSchema, A = Api> = Omit<LoadOptions<SchemaTypes<S>["output"]>, "schema" | "defaults" | "sensitive" | "required" | "prompt" | "renamed" | "api" | "overrides" | HookName> & TypedHooks<A> & {
	schema?: S;
	defaults?: PartOf<InputOf<S>>;
	sensitive?: readonly (KeyIn<InputOf<S>> | `${string}*${string}`)[];
	required?: Computed<readonly KeyIn<InputOf<S>>[]>;
	prompt?: Computed<readonly KeyIn<InputOf<S>>[]>;
	renamed?: Readonly<Record<string, KeyIn<InputOf<S>>>>;
};
/** Returns `options` as they are. With a schema, TypeScript then checks each key that they name against it, and the hooks know the members of `api`. */
export declare function defineOptions<S extends StandardSchema = StandardSchema<BasicConfig>, A extends Api = Api>(options: StrictOptions<S, A>): LoadOptions<SchemaTypes<S>["output"]>;
export interface ArgvOptions {
	/** Other names for flags: `{ p: 'db.port' }`. */
	alias?: Readonly<Record<string, string>>;
	/** The flag that names a config file, or `false` for none. Default: `'config'`. */
	configFlag?: string | false;
}
declare function argv(args?: readonly string[] | object, options?: ArgvOptions): Source;
/** cosmiconfig's own options. */
export interface CosmiconfigOptions {
	searchPlaces?: string[];
	searchStrategy?: "none" | "project" | "global";
	stopDir?: string;
	packageProp?: string | string[];
	loaders?: Record<string, Loader>;
	ignoreEmptySearchPlaces?: boolean;
	mergeImportArrays?: boolean;
	mergeSearchPlaces?: boolean;
	cache?: boolean;
	transform?: (result: Found) => unknown;
}
export type Found = {
	config: unknown;
	filepath: string;
	isEmpty?: boolean;
} | null;
declare function cosmiconfig(options?: CosmiconfigOptions): Source;
export interface DirectoryOptions {
	/** Whether `redis-config.json` is the key `redisConfig`. Default: `true`. */
	camelCase?: boolean;
	/** Applies `name-<variation>.<ext>` after `name.<ext>`, and skips other numbered variants. */
	variation?: string | number;
	/** What marks a value as the name of a variable. Default: `'$ENV'`. */
	envPrefix?: string;
}
declare function directory(dir?: string, options?: DirectoryOptions): Source;
export interface VariableOptions {
	/** What the names start with, in any letter case. Default: the tool's name. `''` reads known keys only. */
	prefix?: string;
	/** Ties any variable to a path: `{ DATABASE_URL: 'db.url' }`. */
	map?: Readonly<Record<string, PathLike>>;
}
export interface DotenvOptions extends VariableOptions {
	/** The files, lowest first; a missing one is skipped. Default: `.env`, then `.env.<envName>`. */
	files?: string | readonly string[];
	/** Fills the unset variables of `process.env` before any config is read. Not under `dataOnly`. */
	populate?: boolean;
	/** Fills in `${NAME}` and `${NAME:-default}`, except in single quotes. */
	expand?: boolean;
	/** How long to wait for a file that is a named pipe, in milliseconds. Default: 10,000. */
	timeout?: number;
}
declare function dotenv(options?: DotenvOptions): Source;
export interface EnvOptions extends VariableOptions {
	/** The variables to read. Default: `process.env`. */
	env?: Readonly<Record<string, string | undefined>>;
}
declare function env(options?: EnvOptions): Source;
export interface FileOptions extends Pick<ReadFileOptions, "optional" | "format" | "select"> {
	/** The folder, from `cwd`, that the config's patterns start at. Default: that of the file. */
	root?: string;
}
declare function file(paths: string | readonly string[], options?: FileOptions): Source;
declare function first(...sources: (Source | false | null | undefined | "" | 0)[]): Source;
export interface RcOptions {
	/** The home folder, or `false` for none. Default: the user's. */
	home?: string | false;
}
declare function rc(options?: RcOptions): Source;
export interface SearchOptions {
	/** The paths to try in each folder, in order, in place of the usual ones. */
	places?: readonly string[];
	/** The folder, from `cwd`, to start in whatever the file is. */
	start?: string;
	/** Names such as `.git`. A folder that holds one of them is the last. */
	stopAt?: string | readonly string[];
	/** Takes the config out of all that a data file holds, or returns `undefined` to pass the file over. */
	select?: Select;
	/** The last folder to look in. Default: the home folder, or the root when outside it. */
	stopDir?: string;
	/** Gives every config on the way up, as far as one with `root: true`; the nearest wins. */
	cascade?: boolean;
	/** The key of package.json that holds the config. Default: the tool's name. */
	packageKey?: string;
	/** Finding nothing is an error. */
	mustExist?: boolean;
}
declare function search(options?: SearchOptions): Source;
export interface UrlOptions {
	/** Sent to the URL's own origin, and to no other. */
	headers?: Record<string, string>;
	/** For the whole exchange, in milliseconds. Default: 10,000. */
	timeout?: number;
	/** How often a watched loader asks whether it has changed, in milliseconds. Default: never. */
	interval?: number;
	/** An extension to read the document as. Default: by its path, its content type or its text. */
	format?: string;
}
declare function url(address: string | URL, options?: UrlOptions): Source;
export interface ValuesOptions {
	/** What `explain` calls it. */
	name?: string;
	/** Treats the value as if this file had given it. The file need not exist. */
	filepath?: string;
}
declare function values(value: object, options?: ValuesOptions): Source;
/** The built-in sources, for the `sources` option of `loadConfig`. */
export declare const from: {
	search: typeof search;
	file: typeof file;
	values: typeof values;
	first: typeof first;
	cosmiconfig: typeof cosmiconfig;
	rc: typeof rc;
	env: typeof env;
	dotenv: typeof dotenv;
	argv: typeof argv;
	directory: typeof directory;
	url: typeof url;
};
/** Returns `config` as it is. It is there to give a config file its types. */
export declare function defineConfig<T extends Config>(config: T): T;
/** Finds, reads, merges and validates a tool's config, and remembers who set each value. */
declare const loadConfig$1: typeof loadConfig;
/** `loadConfig` without waiting. Anything that needs waiting for is an error that says so. */
declare const loadConfigSync$1: typeof loadConfigSync;
/** A loader that remembers, for a tool that asks for the config of many files. */
declare const createLoader$1: typeof createLoader;
/** A plain-text table of a schema's keys, types and defaults, for a tool's help or docs. */
declare const describeSchema$1: typeof describeSchema;
/** A warning as one line, as the command prints it: `warning .examplerc:2:1: … (UNKNOWN_KEY)`. */
declare const formatWarning$1: typeof formatWarning;
/** The path of the nearest `filename` from `cwd` upwards, or `null`, like the `find-config` package. */
declare const findConfig$1: typeof findConfig;
/**
 * Sets keys in a config file of any format, or a .env file, and changes only the bytes that it must.
 * `undefined` deletes a key. A missing file is created.
 */
declare const updateConfig$1: typeof updateConfig;
/** `updateConfig` without a promise. */
declare const updateConfigSync$1: typeof updateConfigSync;

export {
	automatic$1 as automatic,
	createLoader$1 as createLoader,
	describeSchema$1 as describeSchema,
	findConfig$1 as findConfig,
	formatWarning$1 as formatWarning,
	loadConfig$1 as loadConfig,
	loadConfigSync$1 as loadConfigSync,
	mergeDeep$1 as mergeDeep,
	mergeShallow$1 as mergeShallow,
	overlay$1 as overlay,
	updateConfig$1 as updateConfig,
	updateConfigSync$1 as updateConfigSync,
};

export {};
