import type { KnownTool } from '../tool';
import { connect } from './ask';
import { read } from './read';

export const eslint: KnownTool<Awaited<ReturnType<typeof connect>>> = {
  packages: ['eslint'],
  connect,
  read,
};
