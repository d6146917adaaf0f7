import { delimiter, isAbsolute, join, resolve } from 'node:path';
import { checkOptions } from '../core/check-option';
import { codeOf, type ConfigError } from '../core/errors';
import { foldersUp, homeFolder, isFile, realPath } from '../disk/files';
import type { OwnContext, OwnSource, Source } from './source';

export interface RcOptions {
  /** The home folder, or `false` for none. Default: the user's. */
  home?: string | false;
}

/** The `rc` package's places in its order, with the XDG folders beside their nearest kin. */
function rcPlaces(name: string, home: string | undefined): string[] {
  const isWindows = process.platform === 'win32';
  const { XDG_CONFIG_DIRS, XDG_CONFIG_HOME = '' } = process.env;
  const inXdg = (folder: string) =>
    isAbsolute(folder) ? [join(folder, name, 'config'), join(folder, name)] : [];
  // XDG lists its most important folder first.
  const xdgFolders = (XDG_CONFIG_DIRS || (isWindows ? '' : '/etc/xdg')).split(delimiter).reverse();
  return [
    ...(isWindows ? [] : [`/etc/${name}/config`, `/etc/${name}rc`]),
    ...xdgFolders.flatMap(inXdg),
    ...(home ? inXdg(join(home, '.config')) : []),
    ...inXdg(XDG_CONFIG_HOME),
    ...(home ? [join(home, `.${name}`, 'config'), join(home, `.${name}rc`)] : []),
  ];
}

/** The system's, the user's and the nearest `.namerc`, as the `rc` package finds them. */
export function rc(options: RcOptions = {}): Source {
  const checked = checkOptions('from.rc', options, { home: 'a string or false' });
  const source: OwnSource = {
    name: 'rc',
    options: checked,
    *read(context: OwnContext) {
      const { fileName, cwd, searchDir = cwd } = context;
      const home = options.home ?? homeFolder();
      const nearest = [...foldersUp(searchDir)]
        .map((up) => join(up, `.${fileName}rc`))
        .find(isFile);
      const places = rcPlaces(fileName, home ? resolve(cwd, home) : undefined);
      const found = [...places.filter(isFile), ...(nearest ? [nearest] : [])];
      const real = found.map(realPath);
      const layers = [];
      // A file that is reached twice, by a link or a repeated folder, has the higher of its ranks.
      for (const filepath of found.filter((_, index) => real.lastIndexOf(real[index]) === index)) {
        try {
          layers.push(yield* context.readFile(filepath));
        } catch (error) {
          const isForbidden = /EACCES|EPERM/.test(String(codeOf((error as Error).cause)));
          if (!isForbidden || codeOf(error) !== 'READ_FAILED' || !places.includes(filepath))
            throw error;
          context.passOver(error as ConfigError);
        }
      }
      return layers;
    },
  };
  return source;
}
