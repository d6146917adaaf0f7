import { checkedSources, prepareSources, readSource } from './read-source';
import type { OwnSource, Source } from './source';

/** The layers of the first of these sources that finds any. Falsy items are skipped. */
export function first(...sources: (Source | false | null | undefined | '' | 0)[]): Source {
  const parts = checkedSources(sources);
  const source: OwnSource = {
    name: 'first',
    parts,
    prepare: (context) => prepareSources(parts, context),
    *read(context) {
      for (const part of parts) {
        const layers = yield* readSource(part, context);
        if (layers.length > 0)
          return layers.map((layer) => ({ ...layer, source: layer.source ?? part.name }));
      }
      return undefined;
    },
  };
  return source;
}
