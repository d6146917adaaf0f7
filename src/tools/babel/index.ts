import type { Path } from '../../index';
import { describeTool } from '../tool';
import { listOf, Named } from '../values';
import { connect } from './ask';
import { asWritten, read } from './read';

const isPlugins = (path: Path) => path.length === 1 && path[0] === 'plugins';

export const babel = describeTool({
  read,
  connect,
  packages: ['@babel/core'],
  structureKeys: ['presets', 'extends', 'overrides', 'env'],
  asWritten,
  manifestKey: 'babel',
  selectionKeys: ['ignore', 'only'],
  configNames: /^(?:babel\.config\.\w+|\.babelrc(?:\.\w+)?)$/,
  // Babel knows a plugin by another name than its package's, and not which preset brought it.
  isSame(path, ours, theirs) {
    const optionsOf = (it: unknown) => listOf(it instanceof Named ? it.description : it)[1];
    const [own, other] = [ours, theirs].map((all) => JSON.stringify(listOf(all).map(optionsOf)));
    return isPlugins(path) && own === other;
  },
  // An earlier presetry saved no options, and some plugins as "a function".
  isSameAsSaved: (path, saved, now) =>
    isPlugins(path) &&
    listOf(saved).length === listOf(now).length &&
    listOf(saved).every(
      (it, at) =>
        typeof it === 'string' &&
        (it.startsWith('a function') || it === listOf(listOf(now)[at])[0]),
    ),
});
