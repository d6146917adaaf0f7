import type { HEAVY } from './heavy';

/** Every entry but `presetry/lite` says here how to load the heavy packages, and the tracer, which needs one. */
export const heavySource: { load?: () => typeof HEAVY; tracer?: () => unknown } = {};
