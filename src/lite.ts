// `presetry/lite`: the public API, from which a tool's bundler does not find the heavy packages.
export * from './api';
