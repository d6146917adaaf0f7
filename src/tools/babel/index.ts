import type { KnownTool } from '../tool';
import { connect } from './ask';
import { read } from './read';

export const babel: KnownTool<Awaited<ReturnType<typeof connect>>> = {
  packages: ['@babel/core'],
  connect,
  read,
};
