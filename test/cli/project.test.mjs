// `print --all`, `diff` of a saved project, and `check --unused`.
import { readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { empty, flat, presetry, projectOfEslint9, savedThen } from '../adapters.mjs';
import { folder, node, ROOT, SEEDED, write } from '../setup.mjs';

const PACK = {
  'node_modules/pack/index.js':
    "module.exports = { rules: { curly: 'error', 'no-empty': 'error' } };",
};
const SECTIONS = {
  'o.cjs':
    "module.exports = { sections: true, sensitive: ['token'], overrides: { out: { path: 'file' } } };",
};

function unusedIn(cwd, tool = 'eslint') {
  const { out, err } = presetry(cwd, `check ${tool} --unused --json`);
  return { found: JSON.parse(out).warnings.filter(({ code }) => code === 'UNUSED'), err };
}
const placesOf = ({ found }) => found.map(({ filepath, line }) => `${basename(filepath)}:${line}`);

describe('a saved project', () => {
  test('diff gives a row for each change, and the files that come and go', () => {
    const config = (folder, level) =>
      flat(`{ ignores: ['${folder}/'] }`, `{ files: ['test/**'], rules: { semi: ${level} } }`);
    const cwd = projectOfEslint9({
      ...empty('old/a.js', 'new/b.js', 'test/a.js', 'test/b.js', 'test/c.txt'),
      ...config('old', 0),
    });
    expect(savedThen(cwd, 'eslint', { ...config('new', 2), 'test/later.js': '' })().out).toBe(
      'rules.semi  off → error  eslint.config.cjs:3:32  2 files, such as test/a.js\nNow taken up: old/a.js\nNo longer taken up: new/b.js\nCovered 1 config and 5 files.\n',
    );
  });

  test('of a long value, diff shows the part that differs', () => {
    const words = Array.from({ length: 30 }, (_, n) => `word${n}`);
    const cwd = folder({ ...SECTIONS, '.xrc.json': { words } });
    const changed = { '.xrc.json': { words: words.with(9, 'new') } };
    const { out } = savedThen(cwd, 'x --options o.cjs', changed)();
    expect(out.split('\n').slice(3, 5)).toEqual(['  -   "word9",', '  +   "new",']);
    expect(out).not.toContain('word20');
  });

  test('it holds no secret and no absolute path, so it serves in another folder', () => {
    const files = {
      ...SECTIONS,
      '.xrc.yaml': 'token: hunter2\nout: ./dist\nroute: /api',
      'a.md': '',
    };
    const [one, other] = [folder(files), folder(files)];
    const { out } = presetry(one, 'print x --all --json --options o.cjs');
    for (const text of ['hunter2', basename(one)]) expect(out).not.toContain(text);
    write(other, { 'saved.json': out });
    expect(presetry(other, 'diff x saved.json --options o.cjs').out).toMatch(/^Nothing differs/);
  });

  test('format version 2 opens', () => {
    const saved = readFileSync(join(ROOT, 'fixtures/saved-project-2.json'));
    const cwd = folder({
      '.xrc': 'width: 80\n$env: { test: { width: 100 } }',
      'café.md': '',
      's.json': saved,
    });
    expect(presetry(cwd, 'diff x s.json').out).toContain(
      'width  90 → 100  .xrc:2:17  2 files, such as .xrc, in test',
    );
  });

  const VERSION_1 = readFileSync(join(ROOT, 'fixtures/saved-project-1.json'), 'utf8');
  test.each([
    ['format version 1', VERSION_1, 'width  80 → 100  .xrc:1:1  2 files'],
    [
      'UTF-16 with CRLF',
      Buffer.from(`\uFEFF${VERSION_1.replaceAll('\n', '\r\n')}`, 'utf16le'),
      '80 → 100',
    ],
    ['a cut-off one', VERSION_1.slice(0, -20), 'is cut off'],
    ['one cut off in its first line', VERSION_1.slice(0, 14), 'is cut off'],
    ['a damaged one', VERSION_1.replace('"configs"', '"other"'), 'is damaged'],
    ['a newer one', VERSION_1.replace(/"version": ?1/, '"version":3'), 'Upgrade presetry'],
    ["another tool's", VERSION_1.replace('"x"', '"y"'), 'is of the tool "y", and not of "x"'],
  ])('diff with %s', (_, saved, words) => {
    const { out, err } = presetry(
      folder({ '.xrc': 'width: 100', 'a.md': '', 's.json': saved }),
      'diff x s.json',
    );
    expect(out + err).toContain(words);
  });
});

describe('check --unused', () => {
  test('says why each line can go, and names the variables that it did not vary', () => {
    const config = flat(
      "require('pack')",
      "{ rules: { curly: 2, semi: 1, eqeqeq: 'off' } }",
      '{ rules: { semi: process.env.STRICT ? 2 : 2 } }',
      "{ files: ['gone/**'], rules: { yoda: 2 } }",
    );
    const { found, err } = unusedIn(projectOfEslint9({ ...PACK, ...config }));
    expect(found.map(({ line, message }) => `${line} ${message.replaceAll('\\', '/')}`)).toEqual([
      '3 "rules.curly" repeats what node_modules/pack/index.js:1:29 gives.',
      '3 "rules.semi" is always overridden by eslint.config.cjs:4:12.',
      '3 "rules.eqeqeq" turns off what nothing turns on.',
      '5 This section, for gone/**, matches no file of the project.',
    ]);
    expect(err).toContain('The config reads STRICT.');
  });

  const IN_CI = {
    'node_modules/ci/index.js': "module.exports = process.env.CI ? require('pack') : {};",
  };
  const BLOCKS =
    "{ files: ['*.md'], processor: { meta: { name: 'md' }, preprocess: () => [], postprocess: () => [] } }";
  test.each([
    ['undoes a spread', ["{ rules: { ...require('pack').rules, 'no-empty': 'off' } }"]],
    [
      'is needed in an editor',
      ["process.env.VSCODE_PID ? require('pack') : {}", "{ rules: { curly: 'off' } }"],
    ],
    [
      'is needed where a package finds itself in CI',
      ["require('ci')", "{ rules: { curly: 'off' } }"],
    ],
    ['changes a package', ["(Object.assign(require('pack').rules, { semi: 2 }), require('pack'))"]],
    [
      'is for the code blocks of a file',
      [BLOCKS, "{ files: ['**/*.md/*.js'], rules: { semi: 2 } }"],
    ],
    [
      'other code reads',
      [
        '(globalThis.own = { rules: { semi: 0 } })',
        "{ rules: { yoda: 'semi' in own.rules ? 2 : 1 } }",
      ],
    ],
  ])('not a line that %s', (_, entries) => {
    expect(
      placesOf(unusedIn(projectOfEslint9({ ...PACK, ...IN_CI, 'a.md': '', ...flat(...entries) }))),
    ).toEqual([]);
  });

  test('any tool: not a line that another environment needs, or that only a variable overrides', () => {
    const cwd = folder({
      'o.cjs': `module.exports = { sections: true, sources: [require(${JSON.stringify(ROOT)}).from.search(), require(${JSON.stringify(ROOT)}).from.env({ env: { X_C: '2' } })] };`,
      'team.yaml': 'a: 1\nb: 1\n$env:\n  production: { a: 2 }',
      'base.json': { d: 1 },
      '.xrc.yaml': 'presets: [./team, ./base]\na: 1\nc: 1\nd: 1',
    });
    expect(
      placesOf(unusedIn(cwd, 'x --options o.cjs')).filter((it) => it.startsWith('.xrc')),
    ).toEqual(['.xrc.yaml:4']);
  });
});

describe('against ESLint, on generated configs', () => {
  const RULES = ['curly', 'no-empty', 'semi', 'quotes'];
  const FILES = ['a.js', 'src/b.js', 'src/c.mjs', 'test/d.js', 'test/deep/e.js'];
  const member = fc.oneof(
    {
      weight: 5,
      arbitrary: fc
        .tuple(fc.constantFrom(...RULES), fc.constantFrom("'off'", '0', "'warn'", '2', "['error']"))
        .map(([name, value]) => `'${name}': ${value}`),
    },
    fc.constantFrom("...require('pack').rules", '...shared', "quotes: ['error', 'single']"),
  );
  const entry = fc.oneof(fc.constant("require('pack')"), {
    weight: 6,
    arbitrary: fc
      .tuple(
        fc.constantFrom(
          '',
          '',
          "files: ['src/**'],",
          "files: ['**/*.mjs', 'test/deep/*'],",
          "ignores: ['test/**'],",
        ),
        fc.array(member, { minLength: 1, maxLength: 4 }),
        fc.boolean(),
      )
      .map(([files, members, isMerged]) => {
        const rules = `{\n${members.join(',\n')},\n}`;
        return `{ ${files} rules: ${isMerged ? `Object.assign({}, shared, ${rules})` : rules} }`;
      }),
  });
  const config = fc
    .array(entry, { minLength: 4, maxLength: 7 })
    .map(
      (entries) =>
        `const shared = {\nsemi: 2,\ncurly: 0,\n};\nmodule.exports = [${entries.join(',\n')}];`,
    );

  /** Each rule that is on, for each file. */
  function askEslint(cwd) {
    const script = `const linter = new (require('eslint').ESLint)();
      Promise.all(${JSON.stringify([...FILES, 'eslint.config.cjs'])}.map(async (file) => {
        const { rules = {} } = await linter.calculateConfigForFile(file);
        return [file, Object.fromEntries(Object.entries(rules).filter(([, [level]]) => level > 0))];
      })).then((all) => console.log(JSON.stringify(Object.fromEntries(all))));`;
    return JSON.parse(node(['-e', script], { cwd }).stdout);
  }
  const samples = fc.sample(config, { ...SEEDED, numRuns: Number(process.env.CONFIGS ?? 3) });
  const projectWith = (text) =>
    projectOfEslint9({ ...PACK, ...empty(...FILES), 'eslint.config.cjs': text });

  test.each(samples.map((text, index) => [index, text]))(
    '%i: without what is unused, no file has another config',
    (_, text) => {
      const cwd = projectWith(text);
      const before = askEslint(cwd);
      const gone = unusedIn(cwd).found.map(({ line }) => line);
      expect(gone.length, text).toBeGreaterThan(0);
      write(cwd, {
        'eslint.config.cjs': text
          .split('\n')
          .filter((_, index) => !gone.includes(index + 1))
          .join('\n'),
      });
      expect(askEslint(cwd), text).toEqual(before);
    },
  );

  test.each(samples.map((text, index) => [index, text, samples.at(index - 1)]))(
    '%i: diff names each rule and file that ESLint has otherwise',
    (_, text, next) => {
      const cwd = projectWith(text);
      const before = askEslint(cwd);
      const { changes } = JSON.parse(
        savedThen(cwd, 'eslint', { 'eslint.config.cjs': next })(' --json').out,
      );
      const after = askEslint(cwd);
      const expected = Object.keys(before).flatMap((file) =>
        RULES.filter(
          (rule) => JSON.stringify(before[file][rule]) !== JSON.stringify(after[file][rule]),
        ).map((rule) => `${rule} ${file}`),
      );
      expect(
        changes.flatMap(({ path, files }) => files.map((file) => `${path[1]} ${file}`)).sort(),
      ).toEqual(expected.sort());
    },
  );
});
