import { extensionsWith } from '../formats/table';
import { transpilePackage } from '../modules';
import { Resolver } from '../resolve';
import type { Settings } from './settings';

export const resolverFor = ({ loaders }: Settings) =>
  new Resolver(extensionsWith(loaders), transpilePackage);
