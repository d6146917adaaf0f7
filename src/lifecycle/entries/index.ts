// A config that lists no preset and no plugin does not load this folder, or the resolver.
export { loadPlugins, removeByName } from './plugins';
export { loadPreset, takeEntries } from './presets';
