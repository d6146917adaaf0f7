import lodashMergeWith from 'lodash.mergewith';
import * as presetry from 'presetry';
import { expect, test } from 'vitest';
import { inBothModes } from '../setup.mjs';

const CASES = [
  ['automatic', [1], [2], [1, 2]],
  ['automatic', [1], 2, [1, 2]],
  ['automatic', { a: { b: [1] } }, { a: { b: [2], c: 3 } }, { a: { b: [1, 2], c: 3 } }],
  ['automatic', { a: 1 }, [{ b: 2 }, { a: 3 }], { a: 3, b: 2 }],
  ['automatic', 1, { a: 1 }, { a: 1 }],
  ['mergeDeep', { a: [1] }, { a: 2 }, { a: [1, 2] }],
  ['mergeDeep', { a: { b: 1 } }, { a: [{ c: 1 }] }, { a: [{ c: 1 }] }],
  ['mergeDeep', { a: 1, b: [1] }, { a: undefined, b: null }, { a: 1, b: null }],
  ['mergeDeep', { length: 1 }, { length: 2, a: 1 }, { length: 2, a: 1 }],
  ['mergeShallow', { a: { x: 1 }, b: 1 }, { a: { y: 2 }, b: undefined }, { a: { y: 2 }, b: 1 }],
  ['overlay', { a: { x: [1], y: 1 } }, { a: { x: [2] } }, { a: { x: [2], y: 1 } }],
  ['overlay', [1, 2], [3], [3]],
  ['replace', { a: 1 }, { b: 2 }, { b: 2 }],
  ['arrayPush', [1], null, [1, null]],
  ['arrayPush', 'a', ['b'], ['a', 'b']],
  ['arrayConcat', [1], [2, 3], [2, 3, 1]],
  ['arrayUnique', [{ a: 1, b: 2 }, 1], [{ b: 2, a: 1 }, '1', 2, 2], [{ a: 1, b: 2 }, 1, '1', 2]],
  ['arrayUnique', [/a/], [/a/, /b/], [/a/, /b/]],
];

test.each(CASES)(
  'the exported %s of %j and %j is %j, and is pure',
  (name, current, value, expected) => {
    const before = structuredClone({ current, value });
    expect(presetry[name]({ current, value })).toEqual(expected);
    expect({ current, value }).toEqual(before);
  },
);

inBothModes('processors', ({ expand }) => {
  const fold = async (layers, key) => {
    const presets = layers.map((value) => ({ key: value }));
    return (await expand({ presets }, { overrides: { presets: { inline: true }, key } })).key;
  };

  test.each(CASES)('%s of %j and %j is %j', async (processor, current, value, expected) => {
    expect(await fold([current, value], { processor })).toEqual(expected);
  });

  test.each([
    undefined,
    (current, value) => (Array.isArray(current) ? current.concat(value) : undefined),
    (current, value, key) => (key === 'key' || key === 'n' ? [current, value] : undefined),
  ])('mergeWith gives what lodash gives for the whole layers (%#)', async (customizer) => {
    const layers = [
      { n: 1, l: [{ a: 1 }, 2], o: { a: 1 } },
      { n: 2, l: [{ b: 1 }], o: null },
    ];
    const whole = structuredClone(layers).map((key) => ({ key }));
    const expected = whole.reduce((sum, layer) => lodashMergeWith(sum, layer, customizer), {});
    expect(await fold(layers, { processor: presetry.mergeWith(customizer) })).toEqual(expected.key);
  });

  test('a custom processor can call a built-in one', async () => {
    const processor = (parameters) => presetry.arrayUnique(parameters).sort();
    expect(await fold([['b'], ['a', 'b']], { processor })).toEqual(['a', 'b']);
  });

  test('nested overrides set a processor at depth, and a named key outranks *', async () => {
    const overrides = {
      '*': { overrides: { tags: { processor: 'replace' } } },
      b: { overrides: { tags: { processor: 'arrayConcat' } } },
    };
    const layer = (n) => ({ a: { tags: [n], list: [n] }, b: { tags: [n] } });
    expect(await fold([layer(1), layer(2)], { overrides })).toEqual({
      a: { tags: [2], list: [1, 2] },
      b: { tags: [2, 1] },
    });
  });

  test.each([
    'automatic',
    'overlay',
    'mergeShallow',
    ({ current, value }) => Object.freeze({ ...current, ...value }),
  ])('nested overrides work under %s', async (processor) => {
    const overrides = { sum: { processor: ({ current = 0, value }) => current + value } };
    expect(
      await fold([{ sum: 1, a: 1 }, { sum: 2 }, { sum: 3 }], { processor, overrides }),
    ).toEqual({ sum: 6, a: 1 });
  });

  test('nested overrides keep the order of keys', async () => {
    const result = await fold([{ a: 1, b: 1 }, { a: 2 }], {
      overrides: { '*': { processor: 'replace' } },
    });
    expect(Object.keys(result)).toEqual(['a', 'b']);
  });
});
