import type { Decoded } from '../disk/decode';
import { readText } from '../disk/read-text';
import defer * as tree from '../formats/code/tree';

/** Reads a code file. Its syntax tree leaves out the comments, where other code pages do no harm. */
export function readCode(filepath: string): Decoded {
  return readText(filepath, (text) => JSON.stringify(tree.parseCode(filepath, text)));
}
