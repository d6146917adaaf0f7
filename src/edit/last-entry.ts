// The ways to add a last entry to the list that a code file exports. Only running it tells which works.
import type { CallExpression, Node, Program } from '@babel/types';
import { getAt, nest, type Path } from '../core/paths';
import { skipTrivia } from '../core/scan';
import { isPlainObject, type PlainObject } from '../core/values';
import { COMPUTED, declaredAs, exportedBy, readNode } from '../formats/code/literal';
import { withoutTypes } from '../formats/code/nodes';
import { endOf, parseCode, startOf } from '../formats/code/tree';
import type { Outline } from '../formats/format';
import { addMember } from './brackets';
import { withChange } from './change';
import { styleOf } from './code';
import { editBraces, render, type Style } from './json';
import { insert, startsLine, type Splice } from './splice';

/** The items of an array, or the arguments of a call, between the brackets at `start` and before `end`. */
export function outlineOfList(items: Node[], start: number, end: number): Outline {
  const outlineOf = (it: Node): Outline => ({
    at: startOf(it),
    start: startOf(it),
    end: endOf(it),
  });
  return {
    at: start,
    start,
    end,
    children: new Map(items.map((it, index) => [String(index), outlineOf(it)])),
  };
}

export class Additions {
  readonly #unit: string;
  readonly #style: Style;

  constructor(
    readonly text: string,
    readonly program: Program,
    readonly path: Path,
    readonly value: unknown,
    /** The entry's patterns, if it is not for all files. */
    readonly scope: PlainObject,
  ) {
    this.#unit = /^(?:\t| {2,8})(?=[^\s*])/m.exec(text)?.[0] ?? '  ';
    this.#style = { ...styleOf(text, undefined), endsWithComma: /,\s*\n\s*[}\])]/.test(text) };
  }

  /** The ways to extend what `given` stands for, likeliest first. */
  *to(given: Node | null | undefined): Generator<Splice[], void, void> {
    const node = given && withoutTypes(given);
    if (node?.type === 'Identifier') yield* this.to(declaredAs(node.name, this.program));
    else if (node?.type === 'AwaitExpression' || node?.type === 'ReturnStatement')
      yield* this.to(node.argument);
    else if (node?.type === 'BlockStatement') yield* this.to(node.body.at(-1));
    else if (node && /Function/.test(node.type) && 'body' in node)
      yield* this.to(node.body as Node);
    else if (node?.type === 'ObjectExpression') yield* this.#intoLast(node);
    else if (node?.type === 'ArrayExpression')
      yield* this.#after(
        node.elements.filter((it) => it !== null),
        startOf(node),
        endOf(node),
      );
    else if (node?.type === 'CallExpression') yield* this.#toCall(node);
  }

  /** The last resort: a new list, with all that was exported and then the entry. */
  *around(node: Node, mayWait: boolean): Generator<Splice[], void, void> {
    for (const start of ['[...', ...(mayWait ? ['[...await '] : []), '['])
      yield [insert(startOf(node), start), insert(endOf(node), `, ${this.entry()}]`)];
  }

  *#toCall(node: CallExpression): Generator<Splice[], void, void> {
    const { callee, arguments: args } = node;
    const isChained =
      callee.type === 'MemberExpression' && /^(?:Call|Array)Expression$/.test(callee.object.type);
    // In `withNuxt(a).override(…)`, the entries are those of the first call.
    if (isChained) yield* this.to(callee.object);
    const last = args.at(-1);
    if (last && withoutTypes(last).type === 'ArrayExpression') yield* this.to(last);
    const opening = this.text.indexOf('(', endOf(node.typeParameters ?? callee));
    // A first argument may be the function's options, and no entry.
    yield* this.#after(args, opening, endOf(node), args.length > 1);
  }

  *#after(
    items: Node[],
    start: number,
    end: number,
    mayShare = true,
  ): Generator<Splice[], void, void> {
    const { text } = this;
    const last = items.at(-1);
    if (mayShare && last?.type === 'ObjectExpression') yield* this.#intoLast(last);
    const list = outlineOfList(items, start, end);
    const isTall = items.some(
      (it) =>
        it.type === 'ObjectExpression' &&
        startsLine(text, startOf(it)) &&
        text.slice(startOf(it), endOf(it)).includes('\n'),
    );
    yield addMember(text, list, (indent) => this.entry(isTall ? indent : undefined), skipTrivia);
  }

  /** An entry that is for all files, and is last already, can take one more key. */
  *#intoLast(node: Node): Generator<Splice[], void, void> {
    const keys = Object.keys(readNode(node)[0] as PlainObject);
    const isPlain = keys.every((key) => key === 'name' || key === this.path[0]);
    if (isPlain && Object.keys(this.scope).length === 0) yield* this.into(node);
  }

  *into(node: Node): Generator<Splice[], void, void> {
    const { text, path, value } = this;
    const [entry, outline] = readNode(node);
    if (!isPlainObject(entry)) return;
    const above = path.slice(0, -1).map((_, depth) => getAt(entry, path.slice(0, depth + 1)));
    if (above.some((it) => it === COMPUTED || (it !== undefined && !isPlainObject(it)))) return;
    const after = withChange(entry, path, value);
    yield editBraces(text, outline, { path, value, after }, this.#style);
  }

  entry(indent?: string): string {
    return render(
      { ...this.scope, ...(nest(this.path, this.value) as object) },
      this.#style,
      this.#unit,
      indent,
    );
  }
}

/** Each is a way to make the file's last entry set `path`, for the files of `scope`. */
export function* waysToAddLast(
  filepath: string,
  text: string,
  path: Path,
  value: unknown,
  scope: PlainObject,
): Generator<Splice[], void, void> {
  const program = parseCode(filepath, text);
  const exported = exportedBy(program);
  if (!exported) return;
  const additions = new Additions(text, program, path, value, scope);
  yield* additions.to(exported);
  yield* additions.around(
    exported,
    program.body.some(({ type }) => type === 'ExportDefaultDeclaration'),
  );
}
