// Babel 7's presets and plugins, as presetry options. The result's `plugins` go to Babel as they are.
import { version } from '@babel/core';

/** The part of Babel's API that presets use. */
const presetApi = {
  version,
  assertVersion() {},
  addExternalDependency() {},
  cache: Object.assign(() => {}, { forever() {}, never() {}, using: (get) => get() }),
  caller: (read) => read(undefined),
  targets: () => ({}),
  env(name) {
    const current = process.env.BABEL_ENV || process.env.NODE_ENV || 'development';
    return name === undefined ? current : [name].flat().includes(current);
  },
};

const names = (kind) => ({ prefix: `babel-${kind}`, org: '@babel', orgPrefix: kind });

export default {
  // Some presets keep plugins in `overrides`. Those that apply to every file join the list.
  preprocessor({ value: { overrides = [], ...config } }) {
    const general = overrides.filter(({ test, include, exclude }) => !test && !include && !exclude);
    const plugins = [config, ...general].flatMap((part) => part.plugins ?? []);
    const rest = overrides.filter((part) => !general.includes(part));
    return { ...config, plugins, ...(rest.length > 0 && { overrides: rest }) };
  },
  overrides: {
    presets: {
      resolve: names('preset'),
      inline: true,
      invoke(exported, { options, dirname }) {
        const preset = exported.default ?? exported;
        return typeof preset === 'function' ? preset(presetApi, options, dirname) : preset;
      },
    },
    plugins: {
      resolve: names('plugin'),
      inline: true,
      // Babel calls a plugin itself, so it gets the pair that it expects.
      invoke: (exported, { options }) => [exported.default ?? exported, options],
      // A config's own plugins run first, then its presets' from last to first.
      processor: 'arrayConcat',
    },
  },
};
