// Babel's presets and plugins.
import { installed, requireFrom } from '../installation';
import type { Overrides, Settings } from '../tool';
import { listOf, Named } from '../values';
import { describePlugin, type InstalledBabel } from './ask';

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

/** The label of the entry that stands for a config's `extends`. What that file lists is the config's own. */
export const EXTENDED = 'extends';

export function entriesFor(api: object, envName: string, babel?: InstalledBabel): Overrides {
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
      async invoke(exported, { options, dirname, id, label }) {
        const preset = defaultOf(exported);
        const make = async () =>
          (typeof preset === 'function'
            ? await (preset as (...all: unknown[]) => unknown)(api, options, dirname)
            : preset) as Settings;
        if (label === EXTENDED) return await make();
        const owner = `preset ${presets.size + 1}`;
        presets.set(owner, id);
        // The installed Babel gives the values of a preset that needs more than we offer. Only their lines are lost.
        const value = await (babel ? make().catch(() => ({})) : make());
        return labelled(value, owner, dirname);
      },
    },
    plugins: {
      resolve: naming('plugin'),
      inline: true,
      async invoke(exported, { options, label, id }) {
        const plugin = defaultOf(exported);
        const preset = presets.get(ownerOf(label));
        const name =
          id?.replace(/^module:|.*node_modules[/\\]/, '') ??
          (await babel?.nameOf(plugin, options).catch(() => undefined)) ??
          'a plugin with no name';
        const description = describePlugin(preset ? `${name} (from ${preset})` : name, options);
        return new Named([plugin, options, label], description);
      },
      processor: ({ value, current }) =>
        inRunningOrder(listOf(current as Plugin[]), listOf(value as Plugin[])),
    },
  };
}
