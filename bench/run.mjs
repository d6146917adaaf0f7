// Runs presetry and its peers in turns, checks that they agree, and prints the ratios.
// `node bench/run.mjs cold search` runs only those parts.
import { execFileSync, spawnSync } from 'node:child_process';
import { copyFileSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import {
  linkEslint,
  writeEslintProject,
  writeLargeConfig,
  writeMonorepo,
  writePresets,
  writeRcFile,
  writeTypeScript,
  writeWorkspace,
} from './workloads.mjs';

const MEASURE = fileURLToPath(new URL('measure.cjs', import.meta.url));
const PEAK = fileURLToPath(new URL('peak.cjs', import.meta.url));
const root = mkdtempSync(join(tmpdir(), 'presetry-bench-'));
const isNode20 = process.version.startsWith('v20.');
// Other work on the machine only ever adds time, so this is steadier than the median.
const lowerQuartile = (numbers) => numbers.toSorted((a, b) => a - b)[numbers.length >> 2];

/** Runs each `[subject, size]` once a round, and gives the lower quartile of each figure. */
function compare(mode, workload, entrants, rounds) {
  const samples = entrants.map(() => []);
  const digests = new Map();
  for (let round = 0; round < rounds; round++) {
    entrants.forEach(([subject, size = 0], index) => {
      const args = ['--expose-gc', MEASURE, mode, workload, subject, root, size].slice(
        mode === 'leak' ? 0 : 1,
      );
      const { digest, ...figures } = JSON.parse(execFileSync(process.execPath, args));
      if (digest && digest !== (digests.get(size) ?? digest)) {
        throw new Error(`${subject} gives another result than its peers for "${workload}".`);
      }
      if (digest) digests.set(size, digest);
      samples[index].push(figures);
    });
  }
  return samples.map((runs) =>
    Object.fromEntries(
      Object.keys(runs[0]).map((key) => [key, lowerQuartile(runs.map((run) => run[key]))]),
    ),
  );
}

function report(what, ours, theirs, limit, unit = 'ms') {
  const ratio = ours / theirs;
  const figures = `${ours.toFixed(1)} / ${theirs.toFixed(1)} ${unit}`;
  const verdict = `${ratio <= limit ? 'met' : 'MISSED'} (at most ${limit})`;
  console.log(
    `${what.padEnd(48)}${figures.padStart(20)}${ratio.toFixed(2).padStart(8)}  ${verdict}`,
  );
}

const COMMAND = fileURLToPath(new URL('../dist/cli.js', import.meta.url));

/** How long a run of Node takes. */
function timeOf(args, options) {
  const start = performance.now();
  execFileSync(process.execPath, args, options);
  return performance.now() - start;
}

/** The time, the peak memory and the output of one run of the command. */
function runCommand(cwd, line) {
  const start = performance.now();
  const { stdout, stderr, status } = spawnSync(
    process.execPath,
    ['-r', PEAK, COMMAND, ...line.split(' ')],
    { cwd, maxBuffer: 2 ** 28 },
  );
  if (status !== 0) throw new Error(String(stderr));
  const peak = Number(/^peak (\d+)$/m.exec(stderr)[1]) / 1024;
  return { time: performance.now() - start, peak, stdout: String(stdout) };
}

/** The lower quartile of each column of `rounds`. */
const columnsOf = (rounds) =>
  rounds[0].map((_, column) => lowerQuartile(rounds.map((round) => round[column])));

const all = (subjects, size) => subjects.map((subject) => [subject, size]);

const PARTS = {
  cold() {
    const [ours, ex, c12, floor] = compare(
      'cold',
      'presets',
      all(['presetry', 'ex-config', 'c12', 'floor'], 20),
      21,
    );
    report('cold, 20 presets: ex-config', ours.time, ex.time, 0.3);
    report('cold, 20 presets: c12', ours.time, c12.time, 1);
    report('cold, 20 presets: the floor', ours.time, floor.time, 3);
  },
  repeated() {
    const subjects = [
      'presetry',
      'ex-config',
      'presetry async',
      'ex-config async',
      'c12',
      'presetry loader',
    ];
    const [sync, exSync, async, exAsync, c12, loader] = compare(
      'early',
      'presets',
      all(subjects, 200),
      7,
    );
    report('calls 2-12, 200 presets, sync: ex-config', sync.time, exSync.time, 0.4);
    report('calls 2-12, 200 presets, async: ex-config', async.time, exAsync.time, 0.25);
    report('calls 2-12, 200 presets, async: c12', async.time, c12.time, 1);
    report('calls 2-12, 200 presets, loadConfig: exConfig', loader.time, sync.time, 1.3);
  },
  scale() {
    for (const [what, workload, large, small] of [
      ['2,000 presets against 200', 'presets', 2000, 200],
      ['10 MB against 1 MB', 'large', 10, 1],
    ]) {
      const entrants = [large, small].map((size) => ['presetry', size]);
      const [first, firstSmall] = compare('cold', workload, entrants, 5);
      const [later, laterSmall] = compare('warm', workload, entrants, 3);
      report(`${what}: cold`, first.time, firstSmall.time, 15);
      report(`${what}: warm`, later.time, laterSmall.time, 15);
      report(`${what}: added memory`, first.added, firstSmall.added, 15, 'MB');
    }
  },
  plugins() {
    const entrants = [1000, 100].map((size) => ['presetry', size]);
    const [many, few] = compare('warm', 'plugins', entrants, 3);
    report('1,000 ordered plugins against 100', many.time, few.time, 15);
  },
  files() {
    for (const [workload, peer, limit] of [
      ['eslintrc', '@eslint/eslintrc', 0.7],
      ['flat', '@eslint/config-array', 1],
    ]) {
      const [ours, theirs] = compare('rounds', workload, all(['presetry', peer], 10_000), 7);
      for (const at of [0, 1, 2, 3, 4])
        report(`round ${at + 1}, 10,000 files: ${peer}`, ours[at], theirs[at], limit);
      const [own, other] = [ours, theirs].map((it) => Object.values(it).reduce((a, b) => a + b));
      report(`all five, 10,000 files: ${peer}`, own, other, limit);
    }
    for (const mode of ['cold', 'warm']) {
      const [ignoring, plain] = compare(
        mode,
        'flat',
        all(['presetry ignore', 'presetry'], 10_000),
        5,
      );
      report(`${mode}, 10,000 files: with ignore to without`, ignoring.time, plain.time, 2);
    }
    const entrants = [100_000, 10_000].map((size) => ['presetry', size]);
    const [many, few] = compare('warm', 'eslintrc', entrants, 3);
    report('100,000 files against 10,000: warm', many.time, few.time, 12);
    const [first, firstFew] = compare('cold', 'eslintrc', entrants, 3);
    report('100,000 files against 10,000: added memory', first.added, firstFew.added, 12, 'MB');
  },
  search() {
    const subjects = ['presetry', 'lilconfig', 'cosmiconfig', 'c12'];
    const [ours, lilconfig, cosmiconfig, c12] = compare('cold', 'search', all(subjects), 31);
    report('cold, one JSON rc: lilconfig', ours.time, lilconfig.time, isNode20 ? 2.4 : 1.35);
    report('cold, one JSON rc: cosmiconfig', ours.time, cosmiconfig.time, 1);
    report('cold, one JSON rc: c12', ours.time, c12.time, 1);
  },
  typescript() {
    for (const [cache, size, limit] of [
      ['an empty', 0, 0.6],
      ['a full', 1, 1],
    ]) {
      for (const workload of size ? ['typescript'] : ['typescript', 'enum', 'namespace']) {
        const [ours, c12] = compare('cold', workload, all(['presetry', 'c12'], size), 9);
        report(`cold, ${workload}, ${cache} cache: c12`, ours.time, c12.time, limit);
      }
    }
  },
  explain() {
    const cwd = linkEslint(join(root, 'explain'));
    const config = fileURLToPath(new URL('../examples/flat/eslint.config.js', import.meta.url));
    copyFileSync(config, join(cwd, 'eslint.config.mjs'));
    const explain = ['explain', 'eslint', 'no-unused-vars', '--file', 'src/a.ts'];
    const rounds = [1, 2, 3, 4, 5].map(() => {
      // The cache of traced packages is in the temporary folder.
      const env = { ...process.env, TMPDIR: mkdtempSync(join(root, 'cache-')) };
      return [
        timeOf([COMMAND, ...explain], { cwd, env }),
        timeOf([COMMAND, ...explain], { cwd, env }),
        timeOf(['node_modules/eslint/bin/eslint.js', '--print-config', 'src/a.ts'], { cwd }),
      ];
    });
    const [first, second, theirs] = columnsOf(rounds);
    report('explain, first run: eslint --print-config', first, theirs, 3);
    report('explain, later runs: eslint --print-config', second, theirs, 1.7);
  },
  project() {
    const [large, small] = [10_000, 1000].map((count) => {
      const cwd = writeEslintProject(join(root, `project-${count}`), count);
      const measured = (line) => runCommand(cwd, line);
      const lines = [
        'explain eslint no-var --file src/p1/f1/1.ts',
        'print eslint --all --json',
        'check eslint --unused --json',
      ];
      const rounds = [1, 2, 3, 4].map(() => lines.map(measured));
      const [explain, all, unused] = columnsOf(
        rounds.map((round) => round.map(({ time }) => time)),
      );
      const [, saved, checked] = rounds[0];
      if (JSON.parse(checked.stdout).warnings.length === 0) throw new Error('Nothing is unused.');
      return { explain, all, unused, size: saved.stdout.length / 1e3, peak: saved.peak };
    });
    report('10,000 files, print --all: explain', large.all, large.explain, 2);
    report('10,000 files, print --all: 1 MB', large.size, 1000, 1, 'kB');
    report('10,000 files, check --unused: explain', large.unused, large.explain, 6);
    report('print --all, 10,000 files against 1,000', large.all, small.all, 10);
    report('check --unused, 10,000 files against 1,000', large.unused, small.unused, 10);
    report('print --all, the same: peak memory', large.peak, small.peak, 10, 'MB');
  },
  workspace() {
    const [large, small] = [300, 30].map((count) =>
      writeWorkspace(join(root, `workspace-${count}`), count),
    );
    const eslint = [join(small, 'node_modules/eslint/bin/eslint.js'), '--print-config', 'src/1.ts'];
    const rounds = [1, 2, 3].map(() => {
      const [many, few] = [large, small].map((cwd) =>
        runCommand(cwd, 'check eslint --strict --json'),
      );
      if (JSON.parse(few.stdout).covered.configs !== 30) throw new Error('Not all is covered.');
      return [
        many.time,
        few.time,
        many.peak,
        few.peak,
        timeOf(eslint, { cwd: join(small, 'packages/p0') }),
      ];
    });
    const [many, few, manyPeak, fewPeak, printConfig] = columnsOf(rounds);
    report('check eslint, 30 packages: --print-config', few, printConfig, 5);
    report('check eslint, 300 packages against 30', many, few, 10);
    report('check eslint, the same: peak memory', manyPeak, fewPeak, 10, 'MB');
  },
  set() {
    const folders = [40, 1].map((count) => writeWorkspace(join(root, `edited-${count}`), count));
    const rounds = [1, 2, 3, 4, 5].map((round) =>
      folders.map(
        (cwd) =>
          runCommand(cwd, `set tsc maxNodeModuleJsDepth ${round} --file packages/p0/src/1.ts`).time,
      ),
    );
    report('set tsc, in 40 packages against 1', ...columnsOf(rounds), 1.5);
  },
  check() {
    const [many, few] = [1000, 100].map((size) => {
      const cwd = mkdtempSync(join(root, 'check-'));
      const overrides = Array.from({ length: size }, (_, n) => ({
        files: `f${n}/**`,
        rules: { [`rule-${n}`]: n, shared: n },
      }));
      writeFileSync(join(cwd, '.xrc.json'), JSON.stringify({ overrides }, null, 1));
      writeFileSync(join(cwd, 'o.cjs'), 'module.exports = { sections: true }');
      return lowerQuartile(
        [1, 2, 3].map(() => timeOf([COMMAND, 'check', 'x', '--options', 'o.cjs'], { cwd })),
      );
    });
    report('check, 1,000 sections against 100', many, few, 15);
  },
  page() {
    const [many, few] = [1000, 100].map((size) => {
      const cwd = mkdtempSync(join(root, 'page-'));
      const rulesOf = (n) =>
        Object.fromEntries([1, 2, 3, 4, 5].map((it) => [`rule-${n}-${it}`, it]));
      const sections = Array.from({ length: size }, (_, n) => ({
        files: '*.js',
        rules: { ...rulesOf(n), shared: n },
      }));
      writeFileSync(join(cwd, '.xrc.json'), JSON.stringify(sections, null, 1));
      writeFileSync(join(cwd, 'o.cjs'), 'module.exports = { sections: true }');
      const args = [
        join(MEASURE, '../../dist/cli.js'),
        ...'inspect x --options o.cjs --file a.js --out a.html'.split(' '),
      ];
      const times = [1, 2, 3].map(() => {
        const start = performance.now();
        execFileSync(process.execPath, args, { cwd });
        return performance.now() - start;
      });
      return lowerQuartile(times);
    });
    report('the page, 1,000 sections against 100', many, few, 10);
  },
  watch() {
    const script = fileURLToPath(new URL('watch.mjs', import.meta.url));
    const measure = (what, when = '') =>
      JSON.parse(execFileSync(process.execPath, ['--expose-gc', script, what, root, when]));
    const [ours, c12] = [measure('presetry'), measure('c12')];
    report('from a save to the listener: c12', ours.time, c12.time, 1);
    report('from a save to the listener: 150 ms', ours.time, 150, 1);
    for (const what of ['CommonJS', 'an ES module', 'an ES module, sync', 'TypeScript']) {
      const rounds = [1, 2, 3, 4, 5].map(() =>
        ['again', 'first'].map((when) => measure(`speed of ${what}`, when).time),
      );
      const [again, first] = [0, 1].map((side) => Math.min(...rounds.map((round) => round[side])));
      report(`a reloaded function, ${what}`, again, first, 1.2);
    }
    let handles = 0;
    for (const what of ['CommonJS', 'ES modules']) {
      const left = measure(`leak of ${what}`);
      console.log(`heap growth over 1,000 reloads of ${what}: ${left.growth.toFixed(2)} MB`);
      handles += left.handles;
    }
    const { stale } = measure('storm');
    console.log(`handles leaked: ${handles}; stale results after 10 storms: ${stale}`);
    if (handles > 0 || stale > 0) process.exitCode = 1;
  },
  memory() {
    const [ours, ex] = compare('cold', 'presets', all(['presetry', 'ex-config'], 200), 5);
    report('peak memory, 200 presets: ex-config', ours.peak, ex.peak, 1, 'MB');
    for (const [workload, size] of [['presets', 5], ['search']]) {
      const [{ growth }] = compare('leak', workload, [['presetry', size]], 1);
      console.log(`heap growth over 10,000 calls (${workload}): ${growth.toFixed(2)} MB`);
    }
  },
};

try {
  writePresets(root, 2000);
  writeRcFile(root);
  writeMonorepo(root);
  writeTypeScript(root);
  for (const megabytes of [1, 10]) writeLargeConfig(root, megabytes);
  console.log(`Node ${process.version}, ${cpus().length} × ${cpus()[0].model}\n`);
  const chosen = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(PARTS);
  for (const name of chosen) PARTS[name]();
} finally {
  rmSync(root, { recursive: true, force: true });
}
