// Turns a file into the body of a function, line for line, and says what it imports and exports.
import type { Node } from '@babel/types';
import { Edits } from '../../formats/code/edits';
import { isTypeScript, parseCode, parseFile } from '../../formats/code/tree';
import { loadTransforms } from '../../packages';
import defer * as slow from './babel';
import type { Compiled, CompileOptions } from './compiled';
import type { TRANSFORMS } from './transforms';

export function compile(
  filepath: string,
  text: string,
  extension: string,
  options: CompileOptions,
): Compiled {
  const file = parseFile(filepath, text, extension);
  const { eraseTypes, rewrite } = loadTransforms() as typeof TRANSFORMS;
  const edits = new Edits(text);
  const isPlain = !isTypeScript(extension) && !(options.isLoose && /@|<|using|accessor/.test(text));
  const erased = isPlain ? new Set<Node>() : eraseTypes(file.program, edits);
  if (erased) return rewrite(file.program, edits, erased, extension, options);

  const code = slow.compileWithBabel(file, filepath, text, isTypeScript(extension), options);
  // Still as TypeScript, where a name may be exported that was only a type.
  const program = parseCode(filepath, code, extension === '.cts' ? extension : '.ts');
  return rewrite(program, new Edits(code), new Set(), extension, options);
}
