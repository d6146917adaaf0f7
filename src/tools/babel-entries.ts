// Babel's presets and plugins.
import { installed, requireFrom } from './project';
import { listOf, Named, type Overrides, type Settings } from './tool';

/** A plugin as Babel takes it. The label starts with its owner: the preset that listed it, if one did. */
type Plugin = Named<[plugin: unknown, options: unknown, label?: string]>;

const ownerOf = (label = '') => /^preset \d+/.exec(label)?.[0];
const defaultOf = (exported: unknown) => (exported as Settings | undefined)?.default ?? exported;
const naming = (kind: string) => ({ prefix: `babel-${kind}`, org: '@babel', orgPrefix: kind });

/** A preset lists most plugins as functions. This finds the package, or the file, that exports one. */
function nameOf(plugin: unknown, dirname: string): string | undefined {
  const exportsIt = (it?: NodeJS.Module) =>
    it?.exports === plugin ||
    Object.getOwnPropertyDescriptor(it?.exports ?? {}, 'default')?.value === plugin;
  const file = Object.values(requireFrom(dirname).cache).find(exportsIt)?.filename;
  const name = /.*node_modules\/((?:@[^/]+\/)?[^/]+)/.exec(file?.replaceAll('\\', '/') ?? '')?.[1];
  return name && installed(name, dirname) === file ? name : file;
}

/** A config's own plugins run first, then its presets', from the last preset to the first. */
function inRunningOrder(current: Plugin[], added: Plugin[]): Plugin[] {
  const ownersOf = (plugins: Plugin[]) => plugins.map(({ value }) => ownerOf(value[2]));
  const known = ownersOf(current);
  const owners = new Set([
    undefined,
    ...ownersOf(added).filter((it) => !known.includes(it)),
    ...known,
  ]);
  return [...owners].flatMap((owner) =>
    [...current, ...added].filter(({ value }) => ownerOf(value[2]) === owner),
  );
}

export function entriesFor(api: object, envName: string): Overrides {
  const presets = new Map<string | undefined, string | undefined>();

  /** Babel replaces an entry only within one config or preset, so each preset labels those that it lists. */
  function labelled(part: Settings, owner: string, dirname: string): Settings {
    const label = (entry: unknown) => {
      const [id, options, name = ''] = listOf(entry) as [unknown, unknown?, string?];
      const found = typeof id === 'function' ? nameOf(id, dirname) : undefined;
      return (
        entry && [
          found?.replace(/^(?!@babel\/)(?=[@\w][^:]*$)/, 'module:') ?? id,
          options,
          `${owner}:${name}`,
        ]
      );
    };
    const own = (part.env as Record<string, Settings> | undefined)?.[envName];
    return {
      ...part,
      presets: (part.presets as unknown[] | undefined)?.map(label),
      plugins: (part.plugins as unknown[] | undefined)?.map(label),
      overrides: (part.overrides as Settings[] | undefined)?.map((it) =>
        labelled(it, owner, dirname),
      ),
      env: own && { [envName]: labelled(own, owner, dirname) },
    };
  }

  return {
    presets: {
      resolve: naming('preset'),
      inline: true,
      invoke(exported, { options, dirname, id }) {
        const preset = defaultOf(exported);
        const owner = `preset ${presets.size + 1}`;
        presets.set(owner, id);
        const value =
          typeof preset === 'function'
            ? (preset as (...all: unknown[]) => unknown)(api, options, dirname)
            : preset;
        return labelled(value as Settings, owner, dirname);
      },
    },
    plugins: {
      resolve: naming('plugin'),
      inline: true,
      invoke(exported, { options, label, id = 'a function' }) {
        const preset = presets.get(ownerOf(label));
        const name = id.replace(/^module:|.*node_modules[/\\]/, '');
        return new Named(
          [defaultOf(exported), options, label],
          preset ? `${name} (from ${preset})` : name,
        );
      },
      processor: ({ value, current }) =>
        inRunningOrder(listOf(current as Plugin[]), listOf(value as Plugin[])),
    },
  };
}
