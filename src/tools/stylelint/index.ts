import { isDeepStrictEqual } from 'node:util';
import { describeTool } from '../tool';
import { besideRules, isRulePath, listOf } from '../values';
import { connect } from './ask';
import { normalizeRule, read } from './read';

export const stylelint = describeTool({
  read,
  connect,
  packages: ['stylelint'],
  prefix: 'rules',
  isTopKey: besideRules('extends plugins overrides processors formatter fix cache quiet'),
  structureKeys: ['extends', 'overrides'],
  selectionKeys: ['ignoreFiles'],
  configNames: /^(?:\.?stylelintrc(?:\.\w+)?|stylelint\.config\.[cm]?[jt]s)$/,
  manifestKey: 'stylelint',
  usualExtension: '.css',
  rules: { off: null, isOff: (rule) => listOf(rule)[0] === null },
  usualSpelling: (path, value) =>
    isRulePath(path) ? normalizeRule(String(path[1]), value) : value,
  // An earlier presetry put an object for such a rule into a list of its own.
  isSameAsSaved: (path, saved, now) => isRulePath(path) && isDeepStrictEqual(saved, [now]),
});
