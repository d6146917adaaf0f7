import { basename } from 'node:path';
import { toArray } from '../../core/values';
import { minimatch } from '../../packages';

/** Names that a pattern such as `src/*.{ts,tsx}` may match. The caller tries them. */
export function madeUpNames(patterns: unknown, extension = '.js'): string[] {
  const texts = toArray(patterns)
    .flat()
    .filter((it) => typeof it === 'string' && it[0] !== '!') as string[];
  return texts
    .flatMap((it) => minimatch().braceExpand(it).slice(0, 2))
    .flatMap((pattern) => {
      const name = pattern
        .replace(/\*\*\//g, '')
        .replace(/[?*]\([^()]*\)/g, '')
        .replace(/[@+]?\(([^()|]*)[^()]*\)/g, '$1')
        .replace(/\[(.)[^\]]*\]/g, '$1')
        .replace(/\*+|\?/g, '_')
        .replace(/\/$/, '/_');
      if (/\.\w+$/.test(name)) return name;
      // A tool meets a file with no extension only where a pattern spells its name out.
      const bare = basename(name).includes('_') ? [] : [name];
      return [name + extension, ...bare, `${name}/_${extension}`];
    })
    .slice(0, 12);
}
