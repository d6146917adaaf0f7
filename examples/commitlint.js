// commitlint's `extends`, as presetry options.
export default {
  name: 'commitlint',
  presets: 'extends',
  plugins: false,
  // A rule is a list, and a later rule replaces it whole.
  processor: 'overlay',
  overrides: {
    extends: {
      // `@commitlint/config-conventional` is its own name; `lerna` is commitlint-config-lerna.
      resolve: {
        prefix: 'commitlint-config',
        org: '@commitlint',
        orgPrefix: 'config',
        strict: false,
      },
    },
    plugins: { processor: 'arrayPush' },
  },
};
