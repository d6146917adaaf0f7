import { argv } from './argv';
import { cosmiconfig } from './cosmiconfig';
import { directory } from './directory';
import { dotenv } from './dotenv';
import { env } from './env';
import { file } from './file';
import { rc } from './rc';
import { search } from './search';
import { url } from './url';
import { values } from './values';

/** The built-in sources, for the `sources` option of `loadConfig`. */
export const from = { search, file, values, cosmiconfig, rc, env, dotenv, argv, directory, url };
