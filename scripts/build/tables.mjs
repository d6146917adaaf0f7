// A file of dist/ may load another on demand that in turn requires the first. That is safe, but Rollup
// warns of each such circle. So these loads go by number through a table, which the entry file holds.
import { requireChunk } from './links.mjs';

/** `imports` and `chunkOf` come from `planChunks`. `entries` are the chunks that a user may load. */
export function planTables({ imports, chunkOf }, entries) {
  const edges = [...imports].flatMap(([path, all]) =>
    all
      .filter(({ target }) => target)
      .map(({ target, namespace }) => ({
        from: chunkOf.get(path),
        to: chunkOf.get(target),
        isDeferred: Boolean(namespace),
      })),
  );
  const reachedFrom = (start, stops = []) => {
    const reached = new Set([start]);
    for (const chunk of reached)
      for (const { from, to } of edges) if (from === chunk && !stops.includes(to)) reached.add(to);
    return reached;
  };
  const circular = edges.filter(
    ({ from, to, isDeferred }) => isDeferred && reachedFrom(to).has(from),
  );
  const numbered = [...new Set(circular.map(({ to }) => to))];

  return {
    /** The code with which `from` loads `to` on demand. */
    loaderOf(from, to) {
      const isCircular = circular.some((edge) => edge.from === from && edge.to === to);
      return isCircular ? `main_.loadChunk(${numbered.indexOf(to)})` : requireChunk(to);
    },

    /** The code with which an entry hands over its table. One that loads `index` adds only what that lacks. */
    tableOf(entry) {
      const reached = reachedFrom(entry, entries);
      const ofIndex =
        entry !== 'index' && reachedFrom(entry).has('index') ? reachedFrom('index') : new Set();
      const cases = numbered.flatMap((chunk, number) =>
        reached.has(chunk) && !ofIndex.has(chunk)
          ? `case ${number}: return ${requireChunk(chunk)};`
          : [],
      );
      const table = `(number) => { switch (number) { ${cases.join(' ')} } }`;
      // Rollup would drop `require(…).tables.push(…)`, since the package says that it has no side effects.
      return `(({ tables }) => tables.push(${table}))(main_)`;
    },
  };
}
