// Our readers against those that people's files were written for. Where we differ, it is by an error
// or by a rule in docs/formats.md, and the generators leave those rules out.
import { spawnSync } from 'node:child_process';
import dotenv from 'dotenv';
import fc from 'fast-check';
import ini from 'ini';
import yaml4 from 'js-yaml4';
import { ConfigError, from, loadConfigSync } from 'presetry';
import { expect, test } from 'vitest';
import { folder, SEEDED, skipTest, write } from '../setup.mjs';

const samples = (arbitrary) => fc.sample(arbitrary, { ...SEEDED, numRuns: SEEDED.numRuns * 5 });
const linesOf = (...kinds) => fc.array(fc.oneof(...kinds), { minLength: 1, maxLength: 5 });
const template = (...parts) =>
  fc
    .tuple(...parts.map((it) => (Array.isArray(it) ? fc.constantFrom(...it) : it)))
    .map((it) => it.join(''));
/** Each `K` becomes a key of its own. */
const numbered = (lines, name) =>
  `${lines.map((line, n) => line.replace('K', name + n)).join('\n')}\n`;

/** Our answers; `undefined` where we refuse. */
function ours(texts, name, source) {
  const cwd = folder();
  const answers = texts.map((text) => {
    try {
      return loadConfigSync({
        name: 'example',
        cwd: write(cwd, { [name]: text }),
        sources: [source],
      }).config;
    } catch (error) {
      if (!(error instanceof ConfigError) || !error.line) throw error;
      return undefined;
    }
  });
  expect(answers.filter(Boolean).length).toBeGreaterThan(texts.length / 5);
  return answers;
}

test('.env, against dotenv', () => {
  const value = [
    '',
    'a',
    'a b',
    'a=b',
    'http://h/?a=b',
    '"a b"',
    "'a # b'",
    '`a`',
    '"a\\nb"',
    "'a\\nb'",
    '"one\ntwo"',
    '"{"a":1}"',
    `"it's"`,
    '"open',
    "'open",
    'a"b',
    '"a" b',
    'é',
  ];
  const assignment = template(['', '', 'export ', '  '], ['K'], ['=', '=', ' = ', ': '], value, [
    '',
    '',
    ' # c',
    '  ',
  ]);
  const texts = samples(
    linesOf(
      assignment,
      assignment,
      assignment,
      fc.constantFrom('', '# K=1', '  # "c', '; K=1', 'words', '// K=1'),
    ),
  ).map((it) => numbered(it, 'V'));
  const map = Object.fromEntries([0, 1, 2, 3, 4].map((n) => [`V${n}`, `V${n}`]));
  ours(texts, '.env', from.dotenv({ map })).forEach((config, n) => {
    if (!config) return;
    expect(config, texts[n]).toEqual(dotenv.parse(texts[n]));
    // Whatever dotenv makes of a forgotten quote, no variable may vanish into another.
    for (const [, name] of texts[n].matchAll(/^(?:export | *)(V\d)/gm))
      expect(config, texts[n]).toHaveProperty(name);
  });
});

const iniTexts = (value, ...more) => {
  const pair = template(['K'], ['=', ' = '], value);
  const other = fc.constantFrom(
    '',
    '; K = 1',
    '# K = 1',
    '  ; c',
    '[K]',
    'K: a',
    'K: http://h/?a=b',
    'K',
    ...more,
  );
  return samples(linesOf(pair, pair, other)).map((it) => `[s]\n${numbered(it, 'k')}`);
};

test('INI, against the ini package', () => {
  const texts = iniTexts(
    ['', 'a', 'a b', 'a=b', '"a;b"', 'a ; c', ' ; c', 'C:\\dir', 'é'],
    'K[] = a',
    '  K = 1',
  );
  ours(texts, 'c.ini', from.file('c.ini')).forEach((config, n) => {
    if (config) expect(config, texts[n]).toEqual(JSON.parse(JSON.stringify(ini.parse(texts[n]))));
  });
});

test("INI, against Python's configparser", () => {
  const texts = iniTexts(
    ['', 'a', 'a,', 'a b', 'a=b', 'a ; c', 'http://h/#x'],
    '  more',
    '  pkg>=1',
    '  pkg==1',
    '  two words',
  );
  const script = `import configparser, json, sys
def read(text):
    parser = configparser.ConfigParser(allow_no_value=True, inline_comment_prefixes=';#', interpolation=None)
    try: parser.read_string(text)
    except Exception: return None
    return {name: {key: True if value is None else value for key, value in parser[name].items()} for name in parser.sections()}
print(json.dumps([read(text) for text in json.load(sys.stdin)]))`;
  const { status, stdout } = spawnSync('python3', ['-c', script], {
    input: JSON.stringify(texts),
    encoding: 'utf8',
  });
  if (status === null) skipTest('This needs python3.');
  const theirs = JSON.parse(stdout);
  ours(texts, 'c.ini', from.file('c.ini')).forEach((config, n) => {
    if (config && theirs[n]) expect(config, texts[n]).toEqual(theirs[n]);
  });
});

test('YAML that js-yaml 4 reads, we read alike', () => {
  const scalar = [
    'a',
    'a b',
    '1',
    '-1.5',
    '0x1f',
    '1e3',
    'yes',
    'True',
    '~',
    '',
    "'it''s'",
    '"a\\tb"',
    'a#b',
    'a # c',
    'http://h:1/x',
    '!!str 1',
    '"one\n  two"',
    '"one\ntwo"',
    'é',
  ];
  const item = ['a', '"b"', '{ c: 1 }', '[d]', '*x'];
  const pad = ['', ' ', '  ', '\t'];
  const value = fc.oneof(
    template([' '], scalar),
    template(
      [' [', ' [ # c'],
      ['\n'],
      pad,
      item,
      [',\n'],
      pad,
      item,
      ['\n', ',\n', ' # c\n'],
      pad,
      [']'],
    ),
    template([' {\n'], pad, ['"a": ', 'a: '], item, ['\n'], pad, ['}']),
    template(['\n'], ['- ', '  - '], ['a', 'b: 1', '[\n    c\n  ]', '- d', '{\n  e: 1\n}']),
    template([' |', ' >', ' |-', ' >+', ' | # c'], ['\n  one\n', '\n  # one\n\n'], ['  two', '']),
    fc.constantFrom(
      '\n  <<: *x\n  b: 2',
      '\n  <<: [*x]',
      ' !!binary aGk=',
      ' !!timestamp 2020-01-02',
      '\n  b:\n    c: [\n      1\n    ]',
    ),
  );
  const body = linesOf(template(['K', '"K"'], [':', ' :'], value), fc.constantFrom('', '# c'));
  const texts = samples(fc.tuple(fc.constantFrom('', '---\n', '%YAML 1.2\n---\n'), body)).map(
    ([start, it]) => `${start}base: &x { a: 1 }\n${numbered(it, 'k')}`,
  );
  const asData = (it) =>
    it &&
    JSON.parse(
      JSON.stringify(it, (_, inner) =>
        inner instanceof Uint8Array ? [...inner] : inner?.type === 'Buffer' ? inner.data : inner,
      ),
    );
  ours(texts, '.examplerc', from.file('.examplerc')).forEach((config, n) => {
    let theirs;
    try {
      theirs = yaml4.load(texts[n]);
    } catch {
      return;
    }
    expect(asData(config), texts[n]).toEqual(asData(theirs));
  });
});
