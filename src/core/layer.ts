import type { ErrorParts } from './errors';
import type { Place, Position } from './origin';
import type { Path } from './paths';
import type { PlainObject } from './values';

/** The name of a preset or plugin that is listed itself, and not by an id. */
export const INLINE = '(inline)';

/** Where one layer's value comes from, and the rules that it is applied under. */
export interface Layer {
  source: string;
  name?: string;
  filepath?: string;
  /** The folder that its presets and plugins resolve from. */
  dirname: string;
  /** The folder of the top config that led to it. Patterns are relative to this. */
  root: string;
  /** How many presets and sections it is inside. */
  depth: number;
  /** For a preset, the layer that listed it. */
  parent?: Layer;
  /** For a preset, its place in that layer. */
  listedAt?: Path;
  /** For a preset, what tells it from others: its real file or its id, and its options. */
  identity?: { key: unknown; options: unknown; label?: string };
  /** For a preset inside a plugin, that plugin. */
  bundledIn?: { filepath: string; fullName: string };
  /** The options that it gives its presets and plugins, for the warnings about them. */
  entryOptions?: EntryOptions[];
  /** The ids in its `$order` that are not in the list of plugins, by their indexes. */
  unordered?: { index: number; name: string }[];
  /** For a section, the layer that holds it. */
  owner?: Layer;
  /** For a section, its path in that layer. */
  at?: Path;
  /** The names of its `$env` sections, whether they apply or not. */
  envNames?: string[];
  /** The `$env` section that it is, or is in. */
  env?: string;
  /** The patterns, as written, of the section for some files that it is, or is in. */
  files?: unknown;
  /** What such a section calls itself. */
  label?: string;
  /** The patterns, as written, that such a section leaves out. */
  ignores?: unknown;
  /** It is written as a list of sections. */
  isList?: boolean;
  /** Its sections that do not apply to the file. */
  skipped?: Pick<Layer, 'files' | 'ignores' | 'label' | 'start' | 'at'>[];
  /** All its sections for some files, as written, for the warnings about them. */
  listedSections?: { section: PlainObject; at: Path; locate: (path: Path) => Place | undefined }[];
  /** For a section of a list, where it starts. */
  start?: () => Place | undefined;
  /** Its strings stand for values of any type, as in INI or on a command line. */
  convertsText?: boolean;
  /** The keys that were left out, as their text fits no type. Each is an error unless a later layer sets it. */
  unfitTexts?: { path: Path; error: unknown }[];
  /** It uses `overlay` in place of the base processor. */
  overlays?: boolean;
  /** It may not list presets or plugins. */
  refusesEntries?: boolean;
  /** The paths that it sets inside list items. The rest of each such list is as it was inherited. */
  patches?: readonly Path[];
  locate?: (path: Path) => Place | undefined;
  /** The keys that it writes under an old name. With `isLost`, it has the new name as well. */
  renames?: { from: Path; to: Path; place: Place; isLost: boolean }[];
  /** What there is to say of its file besides its value. It is worked out for warnings alone. */
  remarks?: () => Remark[];
}

/** What became of the options in one `[id, options]`. */
export interface EntryOptions {
  /** Such as `the plugin "links"`. */
  subject: string;
  /** Where the entry is listed. */
  layer: Layer;
  path: Path;
  given: unknown;
  fate:
    | { kind: 'unreceived' }
    | { kind: 'checked'; schema: unknown; output: unknown }
    /** Another entry lists the same preset or plugin, with the options `kept`. */
    | { kind: 'dropped'; layer: Layer; path: Path; kept: unknown }
    /** A later entry of the same list is the same plugin. */
    | { kind: 'repeated'; layer: Layer; path: Path };
}

export type Remark =
  | ({ kind: 'repeated'; path: Path; earlier: Position } & Position)
  | ({ kind: 'empty'; path: Path } & Position)
  /** A flag that does not do what it seems to. `paths` are the keys that it set. */
  | { kind: 'flag'; message: string; paths: Path[] }
  /** Another config in the same folder, which lost the search. */
  | { kind: 'shadows'; filepath: string };

/** A `$replace` or `$remove` that was taken out of a layer. */
export type Marker =
  | { action: 'replace'; path: Path }
  /** With `adds`, the layer has a value to join what is left. `missed` are the items that it did not find. An `$add` alone removes nothing. */
  | {
      action: 'remove';
      path: Path;
      items: readonly unknown[];
      adds?: boolean;
      missed?: unknown[];
      isOnlyAdd?: boolean;
    };

export interface PresetUse {
  name: string;
  filepath?: string;
  /** Absent when it was skipped as a repeat, or turned off. */
  layer?: Layer;
  turnedOff?: true;
}

export interface PluginUse {
  name: string;
  filepath?: string;
  /** Its place in the list that names it. */
  path: Path;
  action: 'add' | 'replace' | 'remove';
  value?: unknown;
  /** The earlier use that this one replaces or removes. */
  earlier?: PluginUse;
  /** The package or the file that it names, where it is not inline. */
  fullName?: string;
  label?: string;
  /** Those of its entry, and those that the plugin has from here on. They differ where options merge. */
  options?: { given: unknown; inForce: unknown };
  /** Under `callLast`, the plugin's index in the sorted list. */
  rank?: number;
  /** For a removal that finds nothing, the labels under which the plugin is listed. */
  labels?: string[];
}

/** A layer that no other leads to. */
export function topLayer(source: string, dirname: string, root = dirname): Layer {
  return { source, dirname, root, depth: 0 };
}

/** The layers from the top config down to `layer`. */
export function lineage(layer: Layer): Layer[] {
  const layers = [];
  for (let at: Layer | undefined = layer; at; at = at.parent) layers.push(at);
  return layers.reverse();
}

export function chainOf(layer: Layer): string[] {
  return lineage(layer).flatMap(({ parent, name }) => (parent && name ? [name] : []));
}

export function placeIn(layer: Layer, path: Path): Place {
  return { name: layer.name, filepath: layer.filepath, ...layer.locate?.(path) };
}

/** The config and the presets that led to `layer`, one line each. */
export function trailOf(layer: Layer): string[] {
  return lineage(layer).map(({ name, filepath, dirname }) => {
    if (name === undefined) return filepath ?? `the config in ${dirname}`;
    return filepath ? `${name} (${filepath})` : name;
  });
}

/** What an error about `path` in `layer` says of its whereabouts. */
export function whereabouts(layer: Layer, path: Path = []): Partial<ErrorParts> {
  const { filepath, line, column } = placeIn(layer, path);
  return {
    filepath,
    line,
    column,
    path: path.length > 0 ? path : undefined,
    chain: chainOf(layer),
    trail: layer.parent || (layer.name && !filepath) ? trailOf(layer) : undefined,
  };
}

/** Whether a file belongs to an installed package, and not to the project. */
export const isInPackage = (filepath: string) => /[/\\]node_modules[/\\]/.test(filepath);
