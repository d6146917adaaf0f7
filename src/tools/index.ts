// The tools that the command knows without being told. In each folder, index.ts describes the tool,
// ask.ts asks the installed one, and read.ts reads its config as presetry does, to find the lines.
import { babel } from './babel';
import { commitlint } from './commitlint';
import { eslint } from './eslint';
import { prettier } from './prettier';
import { stylelint } from './stylelint';
import { tsc } from './tsc';

export { findInstallation } from './installation';

export const TOOLS = new Map(
  Object.entries({ babel, commitlint, eslint, prettier, stylelint, tsc }),
);
