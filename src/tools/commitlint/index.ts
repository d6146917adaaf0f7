import type { KnownTool } from '../tool';
import { connect } from './ask';
import { read } from './read';

export const commitlint: KnownTool<Awaited<ReturnType<typeof connect>>> = {
  packages: ['@commitlint/cli', 'commitlint', '@commitlint/load'],
  connect,
  read,
};
