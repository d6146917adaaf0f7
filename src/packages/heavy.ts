// The packages that a tool's bundler finds from `presetry`, and does not find from `presetry/lite`.
import defer * as parser from '@babel/parser';
import defer * as prompts from '@clack/prompts';
import defer * as tsconfig from 'get-tsconfig';
import defer * as yaml from 'js-yaml';
import defer * as json5 from 'json5';
import defer * as toml from 'smol-toml';
import defer * as babel from './babel-and-plugins';

export const HEAVY = {
  '@babel/core': () => babel,
  '@babel/parser': () => parser,
  '@clack/prompts': () => prompts,
  'get-tsconfig': () => tsconfig,
  'js-yaml': () => yaml,
  json5: () => json5,
  'smol-toml': () => toml,
};
