// Stylelint's `extends`, as presetry options.

const isOptions = (value) => typeof value === 'object' && value !== null && !Array.isArray(value);

/** Stylelint keeps a rule as `[primary, secondary]`, or as `null` when it is off. */
function normalizeRule({ value }) {
  const list = Array.isArray(value) ? value : [value];
  const [primary, secondary] = list;
  if (list.length > 0 && (primary === null || primary === undefined)) return null;
  // Any other list, such as `['px', 'em']`, is itself the primary option.
  const isPair = list.length === 2 && !isOptions(primary) && isOptions(secondary);
  return isPair || list.length === 1 ? list : [list];
}

export default {
  presets: 'extends',
  plugins: false,
  processor: 'replace',
  overrides: {
    extends: { inline: true },
    rules: { processor: 'mergeShallow', overrides: { '*': { preprocessor: normalizeRule } } },
    plugins: { processor: 'arrayUnique' },
    overrides: { processor: 'arrayPush' },
  },
};
