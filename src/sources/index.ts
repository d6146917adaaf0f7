import { onDemand } from '../core/lazy';
import { file } from './file';
import { search } from './search';
import { values } from './values';

/** The built-in sources, for the `sources` option of `loadConfig`. */
export const from = {
  search,
  file,
  values,
  cosmiconfig: onDemand(
    () => (require('./cosmiconfig') as typeof import('./cosmiconfig')).cosmiconfig,
  ),
  rc: onDemand(() => (require('./rc') as typeof import('./rc')).rc),
  env: onDemand(() => (require('./env') as typeof import('./env')).env),
  dotenv: onDemand(() => (require('./dotenv') as typeof import('./dotenv')).dotenv),
  argv: onDemand(() => (require('./argv') as typeof import('./argv')).argv),
  directory: onDemand(() => (require('./directory') as typeof import('./directory')).directory),
  url: onDemand(() => (require('./url') as typeof import('./url')).url),
};
