// Computed enums, namespaces, decorators and JSX have to be turned into code. The result is still an ES module.
import type { PluginItem, PluginObj } from '@babel/core';
import type { File } from '@babel/types';
import { fail, messageOf } from '../../core/errors';
import { getOwn } from '../../core/values';
import { babel, loadTransforms } from '../../packages';
import type { CompilerOptions } from '../tsconfig';
import type { TRANSFORMS } from './transforms';

/** With this note, Babel turns `import a = require()` and `export =` into CommonJS, and nothing else. */
const allowCommonJs = (): PluginObj => ({
  pre: (file) =>
    (file as unknown as Map<string, string>).set('@babel/plugin-transform-modules-*', 'commonjs'),
  visitor: {},
});

function pluginsFor(file: File, isTyped: boolean, options: CompilerOptions): PluginItem[] {
  const { decorators, jsx, resources, typescript } = babel();
  const { experimentalDecorators, looksExperimental } = loadTransforms() as typeof TRANSFORMS;
  const { jsxFactory, jsxFragmentFactory, jsxImportSource, verbatimModuleSyntax } = options;
  const types = {
    allowDeclareFields: true,
    onlyRemoveTypeImports: Boolean(verbatimModuleSyntax),
    jsxPragma: jsxFactory,
    jsxPragmaFrag: jsxFragmentFactory,
  };
  const elements = options.jsx?.startsWith('react-jsx')
    ? { runtime: 'automatic', importSource: jsxImportSource }
    : { pragma: jsxFactory, pragmaFrag: jsxFragmentFactory };
  const isExperimental = options.experimentalDecorators ?? looksExperimental(file.program);
  return [
    allowCommonJs,
    ...(isExperimental ? [[experimentalDecorators, { ...options }]] : []),
    ...(isTyped ? [[typescript, types]] : []),
    [decorators, { version: '2023-11' }],
    [jsx, { ...elements, throwIfNamespace: false, useSpread: true }],
    resources,
  ];
}

export function compileWithBabel(
  file: File,
  filepath: string,
  text: string,
  isTyped: boolean,
  options: CompilerOptions,
): string {
  const plugins = pluginsFor(file, isTyped, options);
  try {
    const result = babel().transformFromAstSync(file, text, {
      plugins,
      configFile: false,
      babelrc: false,
      browserslistConfigFile: false,
      inputSourceMap: false as never,
      cloneInputAst: false,
      highlightCode: false,
      retainLines: true,
      comments: false,
      compact: false,
    });
    return result?.code ?? '';
  } catch (cause) {
    const [why = '', frame = ''] = messageOf(cause)
      .replace(/^unknown file: /, '')
      .split(/\n(?=[> ] +\d+ \|)(.*)/s);
    const line =
      Number(getOwn(getOwn(cause, 'loc'), 'line') ?? /^> +(\d+)/m.exec(frame)?.[1]) || undefined;
    fail('LOAD_FAILED', `This cannot be compiled: ${why}`, { filepath, line, text, cause });
  }
}
