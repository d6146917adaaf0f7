// Checks and calls the plugins, once their list is final.
import type { Task } from '../../../core/task';
import { isContainer } from '../../../core/values';
import { copyIn } from '../../copy-in';
import type { Run } from '../../run';
import type { Entry } from '../../stages';
import { callExport, optionsFor } from '../load';
import type { ReadPlugin } from './order';

const numbers = new WeakMap<object, number>();
let count = 0;

/** The same text for equal data. A function or an instance is equal only to itself. */
function textOf(value: unknown, above: unknown[] = []): string {
  if (typeof value !== 'function' && (typeof value !== 'object' || value === null))
    return `${typeof value} ${JSON.stringify(String(value))}`;
  if (isContainer(value) && !above.includes(value)) {
    const members = Object.entries(value).map(
      ([key, it]) => `${JSON.stringify(key)}:${textOf(it, [...above, value])}`,
    );
    return `${Array.isArray(value) ? 'list' : 'map'}(${members.sort().join()})`;
  }
  if (!numbers.has(value)) numbers.set(value, ++count);
  return `#${numbers.get(value)}`;
}

/** The entry that the plugin is called for: the last, with the options in force. */
function finalEntryOf({ listing: { last, entries, options } }: ReadPlugin): Entry {
  return { ...last, options, mergedFrom: last.kind.mergeOptions ? entries : undefined };
}

/** A loader calls them once for each distinct list of plugins and options. */
export function* callPlugins(run: Run, plugins: ReadPlugin[]): Task<unknown[]> {
  const entries = plugins.map(finalEntryOf);
  const options: unknown[] = [];
  for (const [index, { document }] of plugins.entries())
    options.push(yield* optionsFor(run, entries[index] as Entry, document));

  const key = textOf(
    plugins.map(({ located, listing }) => [located.key, listing.last.label, listing.options]),
  );
  const values = yield* run.recall.remember(`plugins\0${key}`, function* () {
    const made: unknown[] = [];
    for (const [index, { layer, document }] of plugins.entries())
      made.push(yield* callExport(run, entries[index] as Entry, layer, document, options[index]));
    return made;
  });
  return plugins.map(({ layer }, index) => copyIn(layer, values[index]).value);
}
