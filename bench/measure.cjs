// One measurement, in a process of its own: measure.cjs <mode> <workload> <subject> <root> <size>
const subjects = require('./subjects.cjs');

const [mode, workload, subject, root, size] = process.argv.slice(2);
const load = () => subjects[workload][subject](root, Number(size));
const now = () => Number(process.hrtime.bigint()) / 1e6;

function heapAfterCollection() {
  globalThis.gc();
  return process.memoryUsage().heapUsed / 1e6;
}

/** The time of each of the first calls, with no warming up. The first includes loading the library. */
async function firstCalls(count) {
  let start = now();
  const call = load();
  const times = [];
  let result;
  while (times.length < count) {
    result = await call();
    times.push(now() - start);
    start = now();
  }
  return { times, result };
}

const median = (numbers) => numbers.toSorted((a, b) => a - b)[numbers.length >> 1];

const MODES = {
  /** Loading the library, and the first call. */
  async cold() {
    const [memory, start] = [process.memoryUsage.rss(), now()];
    const result = await load()();
    const time = now() - start;
    const peak = process.resourceUsage().maxRSS * 1024;
    return { time, peak: peak / 1e6, added: (peak - memory) / 1e6, result };
  },

  /** Each of calls 1 to 5. */
  async rounds() {
    const { times, result } = await firstCalls(5);
    return { ...times, result };
  },

  /** The median of calls 2 to 12. */
  async early() {
    const { times, result } = await firstCalls(12);
    return { time: median(times.slice(1)), result };
  },

  /** The median of the calls in a second, after half a second of warming up. */
  async warm() {
    const call = load();
    let result;
    for (const end = now() + 500; now() < end;) result = await call();
    const times = [];
    for (const end = now() + 1000; now() < end || times.length < 3;) {
      const start = now();
      await call();
      times.push(now() - start);
    }
    return { time: median(times), result };
  },

  /** How much the heap grows over 10,000 calls. */
  async leak() {
    const call = load();
    for (let count = 0; count < 1000; count++) await call();
    const before = heapAfterCollection();
    for (let count = 0; count < 10_000; count++) await call();
    return { growth: heapAfterCollection() - before };
  },
};

const sortKeys = (_key, value) =>
  value?.constructor === Object
    ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)))
    : value;

MODES[mode]().then(({ result, ...figures }) => {
  const hash = require('node:crypto').createHash('sha1');
  // The peers merge the generated presets in other orders, so there the names of the rules count.
  const compared = workload === 'presets' ? result && Object.keys(result.rules).sort() : result;
  const digest = compared && hash.update(JSON.stringify(compared, sortKeys)).digest('hex');
  console.log(JSON.stringify({ ...figures, digest }));
});
