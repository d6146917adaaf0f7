import { loadTracer } from '../packages';
import type { TRACER } from './trace';

/** The tracer is of no use without the parser, so a bundle of `presetry/lite` leaves both out. */
export const tracer = () => loadTracer() as typeof TRACER;
