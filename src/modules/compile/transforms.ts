// What presetry does to a syntax tree. It is of no use without the parser, so `presetry/lite` leaves it out.
import { experimentalDecorators, looksExperimental } from './decorators';
import { eraseTypes } from './erase';
import { rewrite } from './rewrite';

export const TRANSFORMS = { eraseTypes, rewrite, experimentalDecorators, looksExperimental };
