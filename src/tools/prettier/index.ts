import type { KnownTool } from '../tool';
import { connect } from './ask';
import { read } from './read';

export const prettier: KnownTool<Awaited<ReturnType<typeof connect>>> = {
  packages: ['prettier'],
  connect,
  read,
};
