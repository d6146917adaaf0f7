// The tools that the command knows without being told. In each folder, ask.ts asks the installed tool,
// and the other files read its config as presetry does, to find the lines.
import { connect as askBabel } from './babel/ask';
import { read as readBabel } from './babel/read';
import { connect as askCommitlint } from './commitlint/ask';
import { read as readCommitlint } from './commitlint/read';
import { connect as askEslint } from './eslint/ask';
import { read as readEslint } from './eslint/read';
import { connect as askPrettier } from './prettier/ask';
import { read as readPrettier } from './prettier/read';
import { connect as askStylelint } from './stylelint/ask';
import { read as readStylelint } from './stylelint/read';
import type { Installed, KnownTool } from './tool';
import { connect as askTsc } from './tsc/ask';
import { read as readTsc } from './tsc/read';

export { findInstallation } from './installation';

/** Checks that `read` takes what the tool's own `connect` gives. */
const known = <T extends Installed>(tool: KnownTool<T>): KnownTool => tool;

export const TOOLS = new Map<string, KnownTool>(
  Object.entries({
    babel: known({ packages: ['@babel/core'], connect: askBabel, read: readBabel }),
    commitlint: known({
      packages: ['@commitlint/cli', 'commitlint', '@commitlint/load'],
      connect: askCommitlint,
      read: readCommitlint,
    }),
    eslint: known({ packages: ['eslint'], connect: askEslint, read: readEslint }),
    prettier: known({ packages: ['prettier'], connect: askPrettier, read: readPrettier }),
    stylelint: known({ packages: ['stylelint'], connect: askStylelint, read: readStylelint }),
    tsc: known({
      packages: ['typescript'],
      aliases: ['typescript', 'tsconfig', 'ts'],
      connect: askTsc,
      read: readTsc,
    }),
  }),
);
