import type { HEAVY } from './heavy';

/** Every entry but `presetry/lite` says here how to load the heavy packages. */
export const heavySource: { load?: () => typeof HEAVY } = {};
