// A config that lists no preset and no plugin does not load this folder, or the resolver.
export { lookAhead } from './choices';
export { entriesOf } from './list';
export { loadPlugins, removeByName } from './plugins';
export { loadPreset } from './presets';
