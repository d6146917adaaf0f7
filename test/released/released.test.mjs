// "Programs keep working": on random layers, this build does what each released one did.
import fc from 'fast-check';
import * as current from 'presetry';
import { expect, test } from 'vitest';
import { folder } from '../setup.mjs';
import { buildRelease, FIRST, RELEASES } from './oracle.mjs';
import { asText, FILES, install, observe, PLUGINS, RUNS, scenarioOf } from './scenarios.mjs';

test.each(RELEASES)('exConfigSync gives the config, hook calls and errors of %s', (commit) => {
  const released = buildRelease(commit);
  const baseDirectory = folder(PLUGINS);
  const property = fc.property(scenarioOf(commit !== FIRST), (it) => {
    install(baseDirectory, it);
    const [ours, theirs] = [current, released].map(({ exConfigSync }) =>
      observe(it, (options) => asText(exConfigSync(it.tops[0], { ...options, baseDirectory }))),
    );
    expect(ours).toEqual(theirs);
  });
  fc.assert(property, RUNS);
});

function pathsIn(value, path = []) {
  if (typeof value !== 'object' || value === null) return [path];
  const inner = Object.entries(value).map(([name, item]) =>
    pathsIn(item, [...path, Array.isArray(value) ? Number(name) : name]),
  );
  return [path, ...inner.flat()];
}

const withoutLines = ({ origins }) =>
  origins.map((origin) => ({
    ...origin,
    line: 0,
    column: 0,
    ...(origin.source === 'argv' && { name: '' }),
  }));

const UNSET = ['a', 'b', 'c'].flatMap((first) => [[first], [first, 'a'], [first, 'b']]);

test.each(RELEASES)(
  'loadConfigSync gives the config, hook calls, errors, layers and origins of %s',
  (commit) => {
    const released = buildRelease(commit);
    const cwd = folder(PLUGINS);
    const property = fc.property(scenarioOf(commit !== FIRST), (it) => {
      install(cwd, it);
      const [ours, theirs] = [current, released].map(({ from, loadConfigSync }) => {
        const sources = [from.file(it.tops.map((_, n) => `top${n}.json`)), from.argv(it.args)];
        return observe(it, (options) => loadConfigSync({ ...options, name: 'x', cwd, sources }));
      });
      // Of two flags that are both wrong, either may be named.
      for (const { error } of [ours, theirs])
        if (error?.code === 'INVALID_VALUE' && it.args.length > 1) delete error.path;
      expect({ ...ours, result: asText(ours.result) }).toEqual({
        ...theirs,
        result: asText(theirs.result),
      });
      if (!theirs.result) return;
      for (const path of [...pathsIn(theirs.result.config), ...UNSET]) {
        // The first release placed a renamed value at the key, or the flag, that it moved to, which was wrong.
        const shown = ({ result }) => {
          const explanation = result.explain(path);
          if (commit !== FIRST) return explanation;
          // It also took a plugin that had been replaced or removed for one that applied.
          const hasLostPlugins = result.layers.some(({ plugins }) =>
            plugins.some(({ action }) => action !== 'add'),
          );
          for (const origin of hasLostPlugins && path.join() === 'plugins'
            ? explanation.origins
            : [])
            Object.assign(origin, { overridden: undefined, overriddenItems: undefined });
          return it.options.preprocessor === 'renames' ? withoutLines(explanation) : explanation;
        };
        expect(shown(ours)).toEqual(shown(theirs));
      }
    });
    fc.assert(property, RUNS);
  },
);

test.each(RELEASES.slice(1))(
  'createLoader gives each file what %s gave it, and shares the same results',
  (commit) => {
    const released = buildRelease(commit);
    const cwd = folder(PLUGINS);
    const property = fc.property(scenarioOf(true), (it) => {
      install(cwd, it);
      const [ours, theirs] = [current, released].map(({ from, createLoader }) => {
        const places = it.tops.map((_, n) => `top${n}.json`);
        const sources = [from.search({ places, stopDir: cwd }), from.file(places.slice(1))];
        return observe(it, (options) => {
          const { loadSync, clear } = createLoader({ ...options, name: 'x', cwd, sources });
          const results = [...FILES, ...FILES].map(
            (file, n) => (n === 8 && clear(), loadSync(file)),
          );
          return asText(results.map((result) => [result, results.indexOf(result)]));
        });
      });
      expect(ours).toEqual(theirs);
    });
    fc.assert(property, { ...RUNS, numRuns: RUNS.numRuns / 4 });
  },
);
