// One measurement of watching, in a process of its own: watch.mjs <what> <root> [first|again]
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { createLoader, from } from '../dist/index.mjs';

const [what, root, when] = process.argv.slice(2);
const cwd = fs.mkdtempSync(join(root, 'watch-'));
const save = (name, text) => fs.writeFileSync(join(cwd, name), text);
let hear;
const heard = () => new Promise((done) => (hear = done));
const watch = (options, more) =>
  createLoader({ name: 'bench', cwd, ...more }).watch(() => hear?.(), options);

/** The median time from a save to the listener. */
async function latency(start) {
  const saveConfig = (n) => save('bench.config.ts', `export default { n: ${n} as number }`);
  saveConfig(0);
  const close = await start();
  const times = [];
  for (let n = 1; n <= 11; n++) {
    await sleep(250);
    const [waiting, begin] = [heard(), performance.now()];
    saveConfig(n);
    await waiting;
    times.push(performance.now() - begin);
  }
  await close();
  return { time: times.sort((a, b) => a - b)[5] };
}

/** What 1,000 reloads leave behind, of a config that imports 100 rules. */
async function leak(extension, config, gives) {
  const rules = Object.fromEntries(
    Array.from({ length: 100 }, (_, n) => [`rule-${n}`, ['error', { max: n }]]),
  );
  let n = 0;
  const edit = () => save(`a.${extension}`, `${gives} ${JSON.stringify({ ...rules, n: n++ })}`);
  save(`bench.config.${extension}`, config);
  edit();
  const watcher = await watch({ debounce: 1 });
  const reload = async (count) => {
    while (count--) await Promise.all([heard(), edit()]);
    await sleep(100);
    // Newer versions of V8 give up their cache of compiled code only when memory is short.
    globalThis.gc({ flavor: 'last-resort', type: 'major' });
    globalThis.gc();
    return [process.memoryUsage().heapUsed / 1e6, process.getActiveResourcesInfo().length];
  };
  const [before, after] = [await reload(100), await reload(1000)];
  await watcher.close();
  return { growth: after[0] - before[0], handles: after[1] - before[1] };
}

/** A config's loop that calls an import and reads a global: from the first load, and after `clear`. */
async function speed(extension, method) {
  const isEs = extension !== 'cjs';
  const step = '(n) => Math.imul(n, 31) % 1009';
  const loop =
    '() => { let sum = 0; for (let n = 0; n < 2e7; n++) sum += step(n) + Math.abs(n); return sum }';
  save(`step.${extension}`, isEs ? `export const step = ${step}` : `exports.step = ${step}`);
  save(
    `bench.config.${extension}`,
    isEs
      ? `import { step } from './step.${extension}'; export default { loop: ${loop} }`
      : `const { step } = require('./step.cjs'); exports.loop = ${loop}`,
  );
  const loader = createLoader({ name: 'bench', cwd });
  if (when === 'again') {
    await loader[method]();
    loader.clear();
  }
  const { config } = await loader[method]();
  const times = Array.from({ length: 9 }, () => {
    const start = performance.now();
    config.loop();
    return performance.now() - start;
  });
  return { time: Math.min(...times) };
}

const MEASURES = {
  presetry: () => latency(async () => (await watch()).close),
  c12: () =>
    latency(async () => {
      const { watchConfig } = await import('c12');
      return (await watchConfig({ name: 'bench', cwd, onUpdate: () => hear() })).unwatch;
    }),

  'leak of CommonJS': () => leak('cjs', `exports.a = require('./a.cjs')`, 'module.exports ='),
  'leak of ES modules': () =>
    leak('mjs', `import a from './a.mjs'; export default { a }`, 'export default'),
  'speed of CommonJS': () => speed('cjs', 'load'),
  'speed of an ES module': () => speed('mjs', 'load'),
  'speed of an ES module, sync': () => speed('mjs', 'loadSync'),
  'speed of TypeScript': () => speed('ts', 'load'),

  /** Seeded edits, renames and deletes, after which the watcher must agree with a new process. */
  async storm() {
    let seed = 20260101;
    const random = (count) => (seed = (seed * 48271) % 2147483647) % count;
    const FILES = {
      '.benchrc.json': (n) => `{ "top": ${n}, "presets": ["./p.mjs"] }`,
      'sub/.benchrc.yaml': (n) => `sub: ${n}`,
      'p.mjs': (n) => `import q from './q.cjs'; export default { p: ${n}, q }`,
      'q.cjs': (n) => `module.exports = ${n}`,
    };
    const names = Object.keys(FILES);
    const put = (name, text) => (
      fs.mkdirSync(join(cwd, 'sub'), { recursive: true }),
      save(name, text)
    );
    const watcher = await watch(
      { debounce: 5 },
      { cwd: join(cwd, 'sub'), sources: [from.search({ cascade: true })] },
    );
    const script = `const { from, loadConfigSync } = require(${JSON.stringify(join(import.meta.dirname, '..'))});
      console.log(JSON.stringify(loadConfigSync({ name: 'bench', cwd: 'sub', sources: [from.search({ cascade: true })] }).config))`;
    let stale = 0;
    for (let round = 0; round < 10; round++) {
      for (let step = 0; step < 60; step++) {
        const name = names[random(names.length)];
        const text = FILES[name](random(1000));
        [
          () => put(name, text),
          () => put(name, text.slice(0, 5)),
          () => (put('.saved', text), fs.renameSync(join(cwd, '.saved'), join(cwd, name))),
          () => fs.rmSync(join(cwd, name.split('/')[0]), { force: true, recursive: true }),
        ][random(4)]();
        await sleep(random(12));
      }
      // The last good result is kept, so a round has to end in a config that loads.
      for (const name of names) {
        put(name, FILES[name](random(1000)));
        await sleep(random(8));
      }
      await sleep(500);
      const fresh = execFileSync(process.execPath, ['-e', script], { cwd, encoding: 'utf8' });
      if (fresh.trim() !== JSON.stringify(watcher.result.config)) stale++;
    }
    await watcher.close();
    return { stale };
  },
};

console.log(JSON.stringify(await MEASURES[what]()));
