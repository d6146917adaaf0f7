// Stylelint's `extends`, as presetry options.

/** Stylelint keeps a rule as `[primary, secondary]`, or as `null` when it is off. */
function normalizeRule({ value }) {
  const settings = Array.isArray(value) ? value : [value];
  return settings[0] === null || settings[0] === undefined ? null : settings;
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
