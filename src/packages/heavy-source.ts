import type { HEAVY } from './heavy';

export type Parts = Record<'LINE_FINDER' | 'TRANSFORMS', () => unknown>;

/** Every entry but `presetry/lite` says here how to load the heavy packages, and our parts that need one. */
export const heavySource: { load?: () => typeof HEAVY; parts?: Parts } = {};
