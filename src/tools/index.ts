// The tools that the command knows without being told. In each folder, ask.ts asks the installed tool,
// and the other files read its config as presetry does, to find the lines.
import { babel } from './babel';
import { commitlint } from './commitlint';
import { eslint } from './eslint';
import { prettier } from './prettier';
import { stylelint } from './stylelint';
import type { KnownTool } from './tool';
import { tsc } from './tsc';

export { findInstallation } from './installation';

export const TOOLS = new Map<string, KnownTool>(
  Object.entries({ babel, commitlint, eslint, prettier, stylelint, tsc }),
);
