import { describeTool } from '../tool';
import { connect } from './ask';
import { read } from './read';

export const prettier = describeTool({
  read,
  connect,
  packages: ['prettier'],
  companionNames: ['.editorconfig'],
  manifestKey: 'prettier',
  sectionKey: 'options',
  structureKeys: ['overrides'],
  configNames: /^(?:\.prettierrc(?:\.\w+)?|prettier\.config\.\w+|\.editorconfig)$/,
});
