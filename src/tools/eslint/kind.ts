// ESLint has two kinds of config: flat ones, and eslintrc files.
import { basename } from 'node:path';
import { nearest } from '../project';
import type { Setup } from '../tool';

export const FLAT_PLACES = ['js', 'mjs', 'cjs', 'ts', 'mts', 'cts'].map(
  (end) => `eslint.config.${end}`,
);
export const RC_PLACES = ['.js', '.cjs', '.yaml', '.yml', '.json', ''].map(
  (end) => `.eslintrc${end}`,
);

/** Chooses as the installed version does. With none, it goes by what there is from `start` upwards. */
export function usesFlatConfig({ cwd, config, installation }: Setup, start = cwd): boolean {
  if (config && /eslintrc|\.(?:json|ya?ml)$/.test(basename(config))) return false;
  if (config && (!installation || FLAT_PLACES.includes(basename(config)))) return true;
  if (!installation) return nearest(FLAT_PLACES, start) !== undefined;
  const [major = 0, minor = 0] = installation.version.split('.').map(Number);
  const wish = process.env.ESLINT_USE_FLAT_CONFIG;
  if (major >= 9) return major > 9 || wish !== 'false';
  if (major < 8 || minor < 21 || wish === 'false') return false;
  return wish === 'true' || nearest(FLAT_PLACES, cwd) !== undefined;
}
