import { check } from './check';
import type { Command } from './command';
import { diff } from './diff';
import { explain } from './explain';
import { inspect } from './inspect';
import { list } from './list';
import { print } from './print';
import { tree } from './tree';

export const COMMANDS: Record<string, Command> = {
  print,
  explain,
  list,
  tree,
  check,
  diff,
  inspect,
};
