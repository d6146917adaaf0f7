import { onDemand } from '../core/lazy';
import { file } from './file';
import { search } from './search';
import { values } from './values';
import defer * as cosmiconfigSource from './cosmiconfig';
import defer * as rcSource from './rc';
import defer * as envSource from './env';
import defer * as dotenvSource from './dotenv';
import defer * as argvSource from './argv';
import defer * as directorySource from './directory';
import defer * as urlSource from './url';

/** The built-in sources, for the `sources` option of `loadConfig`. */
export const from = {
  search,
  file,
  values,
  cosmiconfig: onDemand(() => cosmiconfigSource.cosmiconfig),
  rc: onDemand(() => rcSource.rc),
  env: onDemand(() => envSource.env),
  dotenv: onDemand(() => dotenvSource.dotenv),
  argv: onDemand(() => argvSource.argv),
  directory: onDemand(() => directorySource.directory),
  url: onDemand(() => urlSource.url),
};
