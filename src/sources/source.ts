import type { GivenOptions } from '../core/check-option';
import type { ConfigError } from '../core/errors';
import type { KnownKey } from '../core/known-key';
import type { Layer } from '../core/layer';
import type { Place } from '../core/origin';
import type { Path } from '../core/paths';
import type { Task } from '../core/task';
import type { Awaitable, Loader, Untyped } from '../core/types';
import type { Document } from '../formats/document';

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

/** What the built-in sources give besides. */
export interface OwnLayer
  extends
    SourceLayer,
    Partial<Pick<Layer, 'remarks' | 'root' | 'unfitTexts'>>,
    Pick<Document, 'keysAbove'> {
  /** Its file holds nothing but the name of a preset. */
  isName?: boolean;
  /** The keys that the value of its file has been put under. */
  mount?: Path;
}

/** Takes the config out of all that a data file holds. `undefined` passes the file over. */
export type Select = (file: { value: Untyped; filepath: string }) => unknown;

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

/** What the built-in sources are offered besides. */
export interface OwnContext extends SourceContext {
  /** The tool's name for the key of a section that holds its patterns. */
  readonly filesKey: string | undefined;
  /** Whether `select` would take a config from this file. It runs no code. */
  isSelected(filepath: string, select: Select): boolean;
  /** Notes in `result.errors` the error of a file that the source goes on without. */
  passOver(error: ConfigError): void;
  /** Does `work` once for each key, for as long as a loader remembers. */
  remember<T>(key: string, work: () => Task<T>): Task<T>;
  /** The same, and once in a call of `loadConfig` too. */
  once<T>(key: string, work: () => Task<T>): Task<T>;
  /** A data document, with its values as the schema and the defaults show that they were meant. */
  asMeant(document: Document, mount?: Path): Document;
  /** Runs a JavaScript or TypeScript file, and gives its export. */
  runModule(filepath: string): Task<unknown>;
  /** Finds the keys of `value`, which a JavaScript or TypeScript file gave. */
  locateCode(filepath: string, value: unknown): SourceLayer['locate'];
  /** The layer that a file's value makes: it is called, or handed to the tool's `invoke`. */
  interpret(
    filepath: string,
    document: Pick<Document, 'value' | 'locate' | 'remarks' | 'module' | 'keysAbove'>,
  ): Task<SourceLayer>;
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

/** What a built-in source may tell besides. */
export interface OwnSource extends Source {
  /** Its options, for the warning about a misspelt one. */
  options?: GivenOptions;
  /** The sources that it is made of. */
  parts?: readonly OwnSource[];
  /** The key of package.json that it reads, where that is not the tool's name. */
  packageKey?: string;
  /** For a search upwards: tells the folders from which it finds just what it finds from their parents. */
  passesThrough?(context: SourceContext): ((folder: string) => boolean) | undefined;
  /** The variable or flag that would set `path`. */
  nameFor?(path: Path, context: SourceContext): string | undefined;
}
