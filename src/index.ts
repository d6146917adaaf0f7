// `presetry`: the public API, and a way for a tool's bundler to find the heavy packages.
import defer * as lines from './lines/find';
import defer * as heavy from './packages/heavy';
import { heavySource } from './packages/heavy-source';

export * from './api';

heavySource.load = () => heavy.HEAVY;
heavySource.lineFinder = () => lines.LINE_FINDER;
