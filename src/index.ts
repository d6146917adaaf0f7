// `presetry`: the public API, and a way for a tool's bundler to find the heavy packages.
import defer * as lines from './lines/find';
import defer * as compiling from './modules/compile/transforms';
import defer * as heavy from './packages/heavy';
import { heavySource } from './packages/heavy-source';

export * from './api';

heavySource.load = () => heavy.HEAVY;
heavySource.parts = {
  LINE_FINDER: () => lines.LINE_FINDER,
  TRANSFORMS: () => compiling.TRANSFORMS,
};
