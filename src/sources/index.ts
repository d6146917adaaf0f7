import { onDemand } from '../core/on-demand';
import type { argv } from './argv';
import type { cosmiconfig } from './cosmiconfig';
import type { directory } from './directory';
import type { dotenv } from './dotenv';
import type { env } from './env';
import { file } from './file';
import type { rc } from './rc';
import { search } from './search';
import type { url } from './url';
import { values } from './values';

/** The built-in sources, for the `sources` option of `loadConfig`. */
export const from = {
  search,
  file,
  values,
  cosmiconfig: onDemand<typeof cosmiconfig>('cosmiconfig', () => require('./cosmiconfig')),
  rc: onDemand<typeof rc>('rc', () => require('./rc')),
  env: onDemand<typeof env>('env', () => require('./env')),
  dotenv: onDemand<typeof dotenv>('dotenv', () => require('./dotenv')),
  argv: onDemand<typeof argv>('argv', () => require('./argv')),
  directory: onDemand<typeof directory>('directory', () => require('./directory')),
  url: onDemand<typeof url>('url', () => require('./url')),
};
