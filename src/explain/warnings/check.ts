import type { GivenOptions } from '../../core/check-option';
import type { KnownKey } from '../../core/known-key';
import { isInPackage, type Layer, type Remark } from '../../core/layer';
import type { Origin, Place } from '../../core/origin';
import type { Path, PathLike } from '../../core/paths';
import type { SchemaNode } from '../../schema/json-schema';
import type { History } from '../history';

/** What is probably a mistake, as a stable name. docs/errors.md describes each. */
export type WarningCode =
  | 'DEPRECATED_KEY'
  | 'DUPLICATE_KEY'
  | 'EMPTY_VALUE'
  | 'NO_EFFECT'
  | 'ODD_PATTERN'
  | 'SHADOWED_CONFIG'
  | 'UNKNOWN_KEY'
  | 'UNKNOWN_OPTION';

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

/** What the command knows of a warning beside its fields. */
interface Facts {
  /** For an unknown key, the key that it suggests. */
  meant?: string;
  /** It is about how presetry merges plugins. To the users of another tool, that tool's way is no news. */
  isOfOurRules?: boolean;
}

export type Finding = Omit<Warning, 'code'> & Place & Facts;

export const factsAbout = new WeakMap<object, Facts>();

/** What the checks go by. */
export interface CheckInput {
  history: History;
  /** What the defaults say, if there are any. */
  defaults: unknown;
  /** The keys that the schema and the defaults know. */
  declared?: KnownKey;
  /** The tool's keys for presets, plugins and sections. */
  specialKeys: readonly string[];
  presetsKey?: string;
  /** The `$env` section to apply, in a tool that has them. */
  envName?: string;
  hasMarkers: boolean;
  /** The tool's schema, if its library lists the keys. */
  schema?: SchemaNode;
  sensitive: readonly PathLike[];
  /** The tool's names for a section's own keys, and its own way to match them. */
  sections?: { files: string; ignores: string; match?: unknown };
  /** Whether a file has a part in the config. */
  isRead: (filepath: string) => boolean;
  remarksOf: (layer: Layer) => readonly Remark[];
  /** Whether one of the tool's options names the path. */
  isNamed: (path: Path) => boolean;
  /** Whether the schema takes any notice of the path; `undefined` if that cannot be told. */
  schemaReads: (path: Path) => boolean | undefined;
  options: GivenOptions[];
  /** The variables and flags that would set a path. */
  namesFor: (path: Path) => string[];
  /** A value as it may be shown. */
  show: (value: unknown, path: Path) => string;
}

/** A published preset is written for many projects, and its user cannot mend it. */
export function isPublished({ filepath = '' }: Place): boolean {
  return isInPackage(filepath);
}

export const isText = (source: string) => /^(?:env|dotenv|argv)$/.test(source);

/** A key as its user knows it: by its variable or flag, or else by its path. */
export function subjectOf({ source, name }: Pick<Origin, 'source' | 'name'>, path: Path): string {
  return isText(source) && name ? name : `"${path.join('.')}"`;
}

/** `path` as it would be typed where `origin` is: in a file, as a variable or as a flag. */
export function spelt(input: CheckInput, { source }: Pick<Origin, 'source'>, path: Path): string {
  const isFlag = source === 'argv';
  const name = isText(source) && input.namesFor(path).find((it) => it.startsWith('-') === isFlag);
  return name || `"${path.join('.')}"`;
}
