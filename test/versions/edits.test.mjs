// After a random `set` or `unset`, the real tool confirms that the key has its value where it should,
// and that no other key of any file has changed.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { SEEDED } from '../setup.mjs';
import { inProject, oneOf, presetry, projectWith, runnable, some } from './versions.mjs';

const FILES = ['a.js', 'src/b.js', 'spec/c.js', 'spec/deep/d.js'];
const PATTERNS = ['src/**', 'spec/**', 'spec/deep/**'];
const isIn = (pattern, file) => file.startsWith(pattern.slice(0, -2));

const level = oneOf('off', 'warn', 'error');
const rules = some({
  semi: level,
  quotes: fc.oneof(level, fc.tuple(level, oneOf('single', 'backtick'))),
});
const section = (settings) => fc.record({ files: oneOf(...PATTERNS), settings });

const eslintValues = `const linter = new (await import('eslint')).ESLint();
  const get = async (file) => Object.fromEntries(Object.entries((await linter.calculateConfigForFile(file)).rules ?? {})
    .map(([name, [level, option]]) => [name, [['off', 'warn', 'error'][level] ?? level, option === 'double' ? undefined : option]]));`;
const ESLINT = {
  tool: 'eslint',
  settings: rules,
  keys: ['semi', 'quotes'],
  value: level,
  ask: eslintValues,
  levelOf: (it) => it?.[0],
};

/** Each kind writes a preset, the user's settings for all files, and the user's sections. */
const KINDS = {
  flat: {
    ...ESLINT,
    name: 'eslint.config.cjs',
    files: (preset, general, sections, isPresetLast) => {
      const own = [
        { rules: general },
        ...sections.map((it) => ({ files: [it.files], rules: it.settings })),
      ].map((it) => JSON.stringify(it));
      return {
        'node_modules/pack/index.js': `exports.rules = ${JSON.stringify(preset)};`,
        'eslint.config.cjs': `module.exports = [\n${own.toSpliced(isPresetLast ? 1 : 0, 0, "require('pack')").join(',\n')},\n];`,
      };
    },
  },
  eslintrc: {
    ...ESLINT,
    name: '.eslintrc.json',
    files: (preset, general, sections) => ({
      'node_modules/eslint-config-pack/index.js': `exports.rules = ${JSON.stringify(preset)};`,
      '.eslintrc.json': {
        root: true,
        extends: 'pack',
        rules: general,
        overrides: sections.map((it) => ({ files: [it.files], rules: it.settings })),
      },
    }),
  },
  prettier: {
    tool: 'prettier',
    name: '.prettierrc.json',
    settings: some({ tabWidth: oneOf(3, 4), printWidth: oneOf(3, 4) }),
    keys: ['tabWidth', 'printWidth'],
    value: oneOf(3, 5),
    levelOf: (it) => it,
    ask: `const prettier = await import('prettier'); const get = (file) => prettier.resolveConfig(file);`,
    files: (_, general, sections) => ({
      '.prettierrc.json': {
        ...general,
        overrides: sections.map((it) => ({ files: it.files, options: it.settings })),
      },
    }),
  },
};

const VERSIONS = {
  eslint: 'flat',
  'eslint-10': 'flat',
  'eslint-8': 'eslintrc',
  'prettier-3': 'prettier',
};

test.each(runnable(Object.keys(VERSIONS), ['eslint-10']))('%s', (version) => {
  const { tool, name, settings, keys, value, ask, levelOf, files } = KINDS[VERSIONS[version]];
  const edit = fc.record({
    parts: fc.tuple(
      settings,
      settings,
      fc.array(section(settings), { maxLength: 3 }),
      fc.boolean(),
    ),
    key: oneOf(...keys),
    to: fc.option(value, { nil: undefined, freq: 3 }),
    flag: fc.oneof(
      fc.constant([]),
      fc.tuple(oneOf('--file'), oneOf(...FILES)),
      fc.tuple(oneOf('--for'), oneOf(...PATTERNS)),
    ),
  });
  for (const { parts, key, to, flag } of fc.sample(edit, {
    ...SEEDED,
    numRuns: SEEDED.numRuns / 20,
  })) {
    const cwd = projectWith(tool, version, {
      ...Object.fromEntries(FILES.map((it) => [it, ''])),
      ...files(...parts),
    });
    const values = () =>
      inProject(
        cwd,
        `${ask} return Promise.all(${JSON.stringify(FILES)}.map(async (it) => (await get(it)) ?? {}));`,
      );
    const [before, text] = [values(), readFileSync(join(cwd, name), 'utf8')];
    const words =
      to === undefined ? ['unset', tool, key, ...flag] : ['set', tool, key, String(to), ...flag];
    const { status, stderr } = presetry(cwd, ...words);
    const after = values();
    const story = `${words.join(' ')}\n${text}\n${readFileSync(join(cwd, name), 'utf8')}\n${stderr}`;
    expect(status, story).toBe(0);

    /** The index of the user's last section that sets the key for a file. */
    const exceptionOf = (file) =>
      parts[2].findLastIndex((it) => key in it.settings && isIn(it.files, file));
    const asked = flag[0] === '--file' ? exceptionOf(flag[1]) : -1;
    FILES.forEach((file, index) => {
      const [{ [key]: old, ...oldRest }, { [key]: now, ...rest }] = [before[index], after[index]];
      expect(rest, story).toEqual(oldRest);
      const isMeant = flag[0] === '--for' ? isIn(flag[1], file) : exceptionOf(file) === asked;
      const hasNarrowerException =
        flag[0] === '--for' && parts[2][exceptionOf(file)]?.files.length > flag[1].length;
      if (!isMeant) expect(levelOf(now), `${file} ${story}`).toEqual(levelOf(old));
      else if (to !== undefined && !hasNarrowerException)
        expect(levelOf(now), `${file} ${story}`).toEqual(to);
      if (to !== undefined && tool === 'eslint')
        expect(now?.[1] ?? null, `${file} ${story}`).toEqual(old?.[1] ?? null);
    });
  }
});
