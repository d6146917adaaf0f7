import type { KnownTool } from '../tool';
import { connect } from './ask';
import { read } from './read';

export const stylelint: KnownTool<Awaited<ReturnType<typeof connect>>> = {
  packages: ['stylelint'],
  connect,
  read,
};
