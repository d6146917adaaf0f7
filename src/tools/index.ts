// The tools that the command knows without being told. Each is written on the public API alone.
import { babel } from './babel';
import { commitlint } from './commitlint';
import { eslint } from './eslint';
import { prettier } from './prettier';
import { stylelint } from './stylelint';
import type { Question, Tool } from './tool';
import { tsc } from './tsc';

export const TOOLS = new Map<string, (question: Question) => Promise<Tool> | Tool>(
  Object.entries({ babel, commitlint, eslint, prettier, stylelint, tsc }),
);
