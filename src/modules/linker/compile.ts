// Turns a file into the body of a function, line for line, and says what it imports and exports.
import type { Node, Program } from '@babel/types';
import { fail, messageOf } from '../../core/errors';
import { lazyPackage, runtimeRequire } from '../../core/lazy';
import { isTypeScript, walk } from '../../core/syntax-tree';
import { parseCode } from '../parse';
import { rewrite } from './rewrite';
import type { JsxSettings } from './tsconfig';
import type { Compiled } from './unit';

const sucrase = lazyPackage<typeof import('sucrase')>('sucrase', () => require('sucrase'));
const jiti = lazyPackage<typeof import('jiti')>(
  'jiti',
  // This entry cannot be bundled; the next one can.
  () => runtimeRequire()('jiti'),
  () => require('./jiti.mjs'),
);

const NO_FIELD_DECORATORS =
  'Decorators on class fields are not supported in a config, or in what it imports.';

/** Sucrase leaves decorators as they are, and drops a namespace together with the values in it. */
function needsBabel(program: Program): boolean {
  let found = false;
  const hasValues = (node: Node | undefined | null): boolean => {
    if (!node || ('declare' in node && node.declare)) return false;
    if (node.type === 'TSModuleDeclaration') return hasValues(node.body);
    if (node.type === 'TSModuleBlock') return node.body.some(hasValues);
    if (node.type === 'ExportNamedDeclaration') return hasValues(node.declaration);
    return node.type !== 'TSInterfaceDeclaration' && node.type !== 'TSTypeAliasDeclaration';
  };
  walk<Node>(program, (node, parent) => {
    const isOutermost = parent === program || parent?.type === 'ExportNamedDeclaration';
    found ||=
      node.type === 'Decorator' ||
      (node.type === 'TSModuleDeclaration' && isOutermost && hasValues(node));
  });
  return found;
}

/** jiti's Babel knows both, but takes longer to load than all else together, and gives CommonJS. */
function compileWithBabel(
  filepath: string,
  source: string,
  extension: string,
  program: Program,
): Compiled {
  if (program.extra?.topLevelAwait) {
    fail(
      'LOAD_FAILED',
      'Top-level await is not supported in a file that has decorators or a namespace.',
      { filepath },
    );
  }
  const options = {
    source,
    filename: filepath,
    ts: isTypeScript(extension),
    jsx: extension.endsWith('x'),
  };
  const code = jiti().createJiti(filepath, { fsCache: false, debug: false }).transform(options);
  const problem = /^exports\.__JITI_ERROR__ = (.*)/.exec(code)?.[1];
  if (problem)
    fail('LOAD_FAILED', `This is not supported: ${messageOf(JSON.parse(problem))}`, { filepath });
  const explained = code.replace(/Decorating class property failed[^"']*/, NO_FIELD_DECORATORS);
  return {
    code: explained,
    kind: 'lowered',
    imports: [],
    exports: [],
    waits: false,
    usesCommonJs: true,
  };
}

export function compile(
  filepath: string,
  text: string,
  extension: string,
  jsx?: JsxSettings,
): Compiled {
  const program = parseCode(filepath, text, extension);
  if (/@|namespace|module\s/.test(text) && needsBabel(program))
    return compileWithBabel(filepath, text, extension, program);

  const transforms = [
    ...(isTypeScript(extension) ? ['typescript' as const] : []),
    ...(jsx ? ['jsx' as const] : []),
  ];
  if (transforms.length === 0) return rewrite(text, program, extension);
  const { code } = sucrase().transform(text, {
    transforms,
    disableESTransforms: true,
    production: true,
    ...jsx,
  });
  // Still as TypeScript, where a name may be exported that was only a type.
  return rewrite(code, parseCode(filepath, code, '.ts'), extension);
}
