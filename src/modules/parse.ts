import type { Program } from '@babel/types';
import { lazyPackage } from '../core/lazy';
import { parseWith } from '../core/syntax-tree';

const parser = lazyPackage<typeof import('@babel/parser')>('@babel/parser', () =>
  require('@babel/parser'),
);

export function parseCode(filepath: string, text: string, extension?: string): Program {
  return parseWith(parser().parse, filepath, text, extension).program;
}
