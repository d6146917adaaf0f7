// How the files of dist/ find each other. A host may empty its registry of modules between two calls,
// as Jest's `resetModules` does, and `require` would then give a second main.js, with classes and
// state of its own. So a chunk does not require main.js. It exports `link`, which is handed the one
// of its caller, and runs once for each. In the built code, that one is called `main_`.

/** The expression that gives the exports of a chunk. */
export function requireChunk(name) {
  if (name === 'main') return 'main_';
  if (name === 'index') return `(main_.linked.index ??= require('./index.js'))`;
  return `require('./${name}.js').link(main_)`;
}

/** A tool's bundle of `presetry/lite` reads these from whichever presetry is installed beside it. */
const READ_BY_BUNDLES = {
  'packages-heavy': 'HEAVY',
  'lines-find': 'LINE_FINDER',
  'modules-compile-transforms': 'TRANSFORMS',
};

/** The files that Node is started with. */
export const PROGRAMS = ['cli', 'worker'];
const LOADED_BY_USERS = ['index', 'lite', 'command'];

const START_OF_MAIN = `'use strict';
const main_ = exports;
exports.linked = {};
exports.tables = [];
exports.loadChunk = (number) => main_.tables.reduce((found, table) => found ?? table(number), undefined);`;

/** The code that a file of dist/ starts with. */
export function introOf(name) {
  if (name === 'main') return START_OF_MAIN;
  return LOADED_BY_USERS.includes(name) ? `'use strict'; const main_ = require('./main.js');` : '';
}

/** A chunk's code as its `link`. This comes after minifying, which would rename its functions. */
export function asLink(name, code) {
  if (['main', ...PROGRAMS, ...LOADED_BY_USERS].includes(name)) return code;
  const read = READ_BY_BUNDLES[name];
  const lines = [
    // The brackets have V8 compile the function as it reads it, and not read it twice.
    `"use strict";const run_=(function(exports,main_){`,
    `${code}return exports});`,
    `exports.link=main=>main.linked["${name}"]??=run_({},main);`,
    read &&
      `Object.defineProperty(exports,"${read}",{get:()=>exports.link(require("./main.js")).${read}});`,
  ];
  return `${lines.filter(Boolean).join('\n')}\n`;
}
