import { onDemand } from '../core/lazy';
import defer * as argvSource from './argv';
import defer * as cosmiconfigSource from './cosmiconfig';
import defer * as directorySource from './directory';
import defer * as dotenvSource from './dotenv';
import defer * as envSource from './env';
import defer * as fileSource from './file';
import defer * as firstSource from './first';
import defer * as rcSource from './rc';
import defer * as searchSource from './search';
import defer * as urlSource from './url';
import defer * as valuesSource from './values';

/** The built-in sources, for the `sources` option of `loadConfig`. */
export const from = {
  search: onDemand(() => searchSource.search),
  file: onDemand(() => fileSource.file),
  values: onDemand(() => valuesSource.values),
  first: onDemand(() => firstSource.first),
  cosmiconfig: onDemand(() => cosmiconfigSource.cosmiconfig),
  rc: onDemand(() => rcSource.rc),
  env: onDemand(() => envSource.env),
  dotenv: onDemand(() => dotenvSource.dotenv),
  argv: onDemand(() => argvSource.argv),
  directory: onDemand(() => directorySource.directory),
  url: onDemand(() => urlSource.url),
};
