import { describeTool } from '../tool';
import { besideRules, listOf } from '../values';
import { connect } from './ask';
import { read } from './read';

export const commitlint = describeTool({
  read,
  connect,
  packages: ['@commitlint/cli', 'commitlint', '@commitlint/load'],
  configNames: /^(?:\.commitlintrc(?:\.\w+)?|commitlint\.config\.[cm]?[jt]s)$/,
  manifestKey: 'commitlint',
  prefix: 'rules',
  isTopKey: besideRules('extends plugins formatter ignores prompt'),
  structureKeys: ['extends'],
  rules: {
    off: [0],
    isOff: (rule) => listOf(rule)[0] === 0,
    startsWithSeverity: true,
    repeatsOptions: true,
  },
});
