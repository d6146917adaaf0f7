import { check } from './check';
import type { Command } from './command';
import { diff } from './diff';
import { explain } from './explain';
import { inspect } from './inspect';
import { keys } from './keys';
import { list } from './list';
import { print } from './print';
import { schema } from './schema';
import { set, unset } from './set';
import { tree } from './tree';

export const COMMANDS: Record<string, Command> = {
  print,
  explain,
  list,
  tree,
  check,
  diff,
  inspect,
  keys,
  schema,
  set,
  unset,
};
