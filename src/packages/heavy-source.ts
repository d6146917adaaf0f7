import type { HEAVY } from './heavy';

/** Every entry but `presetry/lite` says here how to load the heavy packages, and the finder of lines in code, which needs one. */
export const heavySource: { load?: () => typeof HEAVY; lineFinder?: () => unknown } = {};
