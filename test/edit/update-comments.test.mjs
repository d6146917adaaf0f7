// On documents with comments everywhere, an edit gives the right value and leaves each comment beside its key.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { from, loadConfigSync, updateConfigSync } from 'presetry';
import { expect, test } from 'vitest';
import { folder, SEEDED, write } from '../setup.mjs';

const isObject = (value) => value?.constructor === Object;

/** Every key and every text is a name of its own, such as `k3` or `v7`, and each comment names its owner. */
function named(shape, names = { count: 0 }) {
  const next = (letter) => `${letter}${++names.count}x`;
  if (shape === 0) return next('v');
  if (shape.list) return shape.list.map((item) => named(item, names));
  return Object.fromEntries(shape.keys.map((item) => [next('k'), named(item, names)]));
}

function shapeOf(depth, hasObjectsInLists) {
  const item =
    hasObjectsInLists && depth > 0
      ? fc.record({ keys: fc.array(fc.constant(0), { minLength: 1, maxLength: 2 }) })
      : fc.constant(0);
  const list = fc.oneof(
    ...[fc.constant(0), item].map((it) =>
      fc.record({ list: fc.array(it, { minLength: 1, maxLength: 4 }) }),
    ),
  );
  const inner =
    depth > 0
      ? fc.oneof(fc.constant(0), list, shapeOf(depth - 1, hasObjectsInLists))
      : fc.constant(0);
  return fc.record({ keys: fc.array(inner, { minLength: 1, maxLength: 3 }) });
}

/** Keeps, changes, drops, adds and moves members, as `dice` say. */
function changed(value, dice, keepsKinds) {
  const roll = () => dice.next().value % 10;
  const fresh = () => `new${dice.next().value}`;
  if (typeof value === 'string')
    return roll() > 2 ? value : roll() > 1 || keepsKinds ? fresh() : { made: fresh() };
  if (Array.isArray(value)) {
    const items = value
      .filter(() => roll() > 0)
      .map((item) => (isObject(item) ? { ...item, ...(roll() < 3 && { more: fresh() }) } : item));
    if (roll() < 4) items.reverse();
    if (roll() < 4)
      items.splice(
        roll() % (items.length + 1),
        0,
        isObject(value[0]) ? { made: fresh() } : fresh(),
      );
    return items.length > 0 ? items : value;
  }
  const kept = Object.entries(value)
    .filter(() => roll() > 0)
    .map(([key, item]) => [key, changed(item, dice, keepsKinds)]);
  return { ...Object.fromEntries(kept), ...(roll() < 3 && { [fresh()]: fresh() }) };
}

const commented =
  (mark) =>
  (name, line, indent = '') => [
    `${indent}${mark} above ${name}`,
    `${indent}${line} ${mark} beside ${name}`,
  ];

function braces(value, quote, indent = '  ') {
  return Object.entries(value).flatMap(([key, item], index, all) => {
    const head = Array.isArray(value) ? '' : `${quote}${key}${quote}: `;
    const comma = index < all.length - 1 ? ',' : '';
    if (typeof item === 'string')
      return commented('//')(head ? key : item, `${head}"${item}"${comma}`, indent);
    const [open, close] = Array.isArray(item) ? '[]' : '{}';
    return [
      ...(head ? commented('//')(key, head + open, indent) : [indent + open]),
      ...braces(item, quote, `${indent}  `),
      indent + close + comma,
    ];
  });
}

function yaml(value, indent = '') {
  return Object.entries(value).flatMap(([key, item]) => {
    if (!Array.isArray(value))
      return typeof item === 'string'
        ? commented('#')(key, `${key}: ${item}`, indent)
        : [...commented('#')(key, `${key}:`, indent), ...yaml(item, `${indent}  `)];
    if (typeof item === 'string') return commented('#')(item, `- ${item}`, indent);
    const [above, first, ...rest] = yaml(item, `${indent}  `);
    return [above.slice(2), `${indent}- ${first.trimStart()}`, ...rest];
  });
}

function tables(value, isToml, path = []) {
  const note = commented(isToml ? '#' : ';');
  const isTable = ([, item]) => isObject(item) || isObject(item[0]);
  const entries = Object.entries(value);
  const pairs = entries
    .filter((it) => !isTable(it))
    .flatMap(([key, item]) => {
      if (typeof item === 'string') return note(key, `${key} = "${item}"`);
      if (!isToml) return item.flatMap((it) => note(it, `${key}[] = ${it}`));
      return [...note(key, `${key} = [`), ...item.flatMap((it) => note(it, `"${it}",`, '  ')), ']'];
    });
  const inner = entries.filter(isTable).flatMap(([key, item]) => {
    const name = [...path, key].join('.');
    return isObject(item)
      ? ['', ...note(key, `[${name}]`), ...tables(item, isToml, [...path, key])]
      : item.flatMap((it) => ['', `[[${name}]]`, ...tables(it, isToml)]);
  });
  return [...pairs, ...inner];
}

const FORMATS = {
  'c.jsonc': (value) => ['{', ...braces(value, '"'), '}'],
  'c.json5': (value) => ['{', ...braces(value, ''), '}'],
  'c.ts': (value) => ['export default {', ...braces(value, ''), '};'],
  'c.yaml': (value) => yaml(value),
  'c.toml': (value) => tables(value, true),
  'c.ini': (value) => tables(value, false),
  '.env': (value) =>
    Object.entries(value).flatMap(([key, item]) => commented('#')(key, `${key}=${item}`)),
};

test.each(Object.keys(FORMATS))('%s', (name) => {
  const isFlat = name === '.env';
  const cwd = folder();
  const read = (text) => {
    if (name === 'c.ts') return new Function(text.replace('export default', 'return'))();
    const source = isFlat
      ? from.dotenv({
          map: Object.fromEntries(text.match(/^\w+(?==)/gm)?.map((key) => [key, key]) ?? []),
        })
      : from.file(name);
    return loadConfigSync({ name: 'example', cwd, sources: [source] }).config;
  };
  const dice = fc.infiniteStream(fc.noBias(fc.nat(9999)));
  const property = fc.property(shapeOf(isFlat ? 0 : 3, name !== 'c.ini'), dice, (shape, dice) => {
    const before = named(shape);
    const after = changed(before, dice, isFlat);
    const original = `${FORMATS[name](before).join('\n')}\n`;
    write(cwd, { [name]: original });
    const gone = Object.keys(before).map((key) => [key, undefined]);
    updateConfigSync(join(cwd, name), { ...Object.fromEntries(gone), ...after });

    const text = readFileSync(join(cwd, name), 'utf8');
    const shown = `${original}\n${JSON.stringify(after)}\n${text}`;
    expect(read(text), shown).toEqual(after);
    const lines = text.split('\n');
    for (const [, owner] of original.matchAll(/above (\w+)/g)) {
      if (!JSON.stringify(after).includes(`"${owner}"`)) continue;
      const at = lines.findIndex((line) =>
        line.replace(/(?:above|beside) \w+/g, '').includes(owner),
      );
      expect(lines[at], shown).toContain(`beside ${owner}`);
      expect(lines[at - 1], shown).toContain(`above ${owner}`);
    }
  });
  fc.assert(property, SEEDED);
});
