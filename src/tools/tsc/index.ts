import type { KnownTool } from '../tool';
import { connect } from './ask';
import { read } from './read';

export const tsc: KnownTool<Awaited<ReturnType<typeof connect>>> = {
  packages: ['typescript'],
  aliases: ['typescript', 'tsconfig', 'ts'],
  connect,
  read,
};
