import { checkArgument, checkOptions } from '../core/check-option';
import type { Source } from './source';

/** The object itself. `name` is what `explain` calls it. */
export function values(object: object, options: { name?: string } = {}): Source {
  checkArgument('from.values(object)', object, 'an object');
  checkOptions('from.values', options, { name: 'a string' });
  return { name: 'values', read: () => ({ value: object, name: options.name }) };
}
