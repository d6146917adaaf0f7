import { describeTool } from '../tool';
import { besideRules } from '../values';
import { connect } from './ask';
import { read } from './read';
import { isOff, isSame, usualSpelling } from './rules';
import { isSameAcross } from './translate';

export const eslint = describeTool({
  read,
  connect,
  packages: ['eslint'],
  prefix: 'rules',
  isTopKey: besideRules(
    'root extends plugins overrides env globals parser settings processor language files ignores',
  ),
  structureKeys: ['extends', 'overrides', 'root'],
  selectionKeys: ['globalIgnores', 'ignorePatterns'],
  configNames: /^(?:eslint\.config\.[cm]?[jt]s|\.eslintrc(?:\.\w+)?)$/,
  manifestKey: 'eslintConfig',
  rules: { off: 'off', isOff, startsWithSeverity: true },
  usualSpelling,
  isSame,
  isSameAcross,
});
