// What each file exports. A file is read and parsed once, when a key is first looked for in it.
import type { Node, Program } from '@babel/types';
import type { Place } from '../../core/origin';
import { getOwn, isArray } from '../../core/values';
import { parseCode } from '../../formats/code/tree';
import type { Outline } from '../../formats/format';
import { json } from '../../formats/json';
import { positionsIn } from '../../formats/places';
import { defaultOf, Frame, nameOf, type File } from './frame';
import { Names, namesIn } from './names';
import {
  either,
  lazy,
  memberOf,
  objectOf,
  only,
  spread,
  UNKNOWN,
  without,
  type Member,
  type Value,
} from './shapes';

/** The disk, as the program that ran the files saw it. Both may throw. */
export interface Host {
  read(filepath: string): string;
  resolve(specifier: string, importer: string, kind: 'import' | 'require'): string;
}

interface Exports {
  /** An ES module's namespace, or `module.exports`. */
  value: Value;
  isNamespace?: boolean;
  /** Where the config is exported. */
  place?: Place;
}

/** A larger file is a bundle or a compiler, and would take seconds to parse. */
const MOST_CHARACTERS = 2_000_000;

/** Bounds the work on functions that call themselves. */
const MOST_CALLS = 500;

export class Files {
  readonly #exports = new Map<string, Exports>();

  constructor(readonly host: Host) {}

  /** The config that a file gives: its default export, or else all that it exports. */
  configOf(filepath: string): Value {
    const { value, isNamespace } = this.#exportsOf(filepath);
    const [shape] = value();
    const hasDefault = isNamespace && shape?.kind === 'object' && shape.keys().includes('default');
    return defaultOf(hasDefault ? memberOf(value, 'default') : value);
  }

  exportOf(filepath: string): Place | undefined {
    return this.#exportsOf(filepath).place;
  }

  /** What `require` gives for a file. */
  wholeOf(filepath: string): Value {
    return this.#exportsOf(filepath).value;
  }

  #exportsOf(filepath: string): Exports {
    let exports = this.#exports.get(filepath);
    if (!exports) {
      try {
        const text = this.host.read(filepath);
        if (/\.json$/i.test(filepath)) exports = { value: dataIn(filepath, text) };
        else if (text.length <= MOST_CHARACTERS) exports = this.#readCode(filepath, text);
      } catch {
        // It has gone, or is in a language that we do not parse. Its keys have no lines.
      }
      this.#exports.set(filepath, (exports ??= { value: UNKNOWN }));
    }
    return exports;
  }

  #imported(importer: string, specifier: string, name?: string): Value {
    const value = lazy(() => {
      let filepath;
      try {
        filepath = this.host.resolve(specifier, importer, name ? 'import' : 'require');
      } catch {
        return UNKNOWN;
      }
      const { value: whole, isNamespace } = this.#exportsOf(filepath);
      if (name === undefined) return whole;
      const asDefault = objectOf(
        new Map([['default', { value: either(whole, defaultOf(whole)) }]]),
      );
      const namespace = isNamespace ? whole : spread([whole, asDefault]);
      return name === '*' ? namespace : memberOf(namespace, name);
    });
    return only({ kind: 'imported', value });
  }

  #readCode(filepath: string, text: string): Exports {
    const program = parseCode(filepath, text);
    const positionOf = positionsIn(text);
    let calls = 0;
    const file: File = {
      names: new Names(program),
      placeOf: (node) => ({ filepath, ...positionOf(node.start as number) }),
      imported: (specifier, name) => this.#imported(filepath, specifier, name),
      isSpent: () => ++calls > MOST_CALLS,
    };
    const frame = new Frame(file);
    const exported = program.body.findLast(exportsConfig) ?? file.names.exports.writes.at(-1)?.node;
    const place = exported && file.placeOf(exported);
    const assigned = program.body.find((node) => node.type === 'TSExportAssignment');
    if (assigned) return { value: frame.valueOf(assigned.expression), place };
    const isNamespace =
      file.names.exports.writes.length === 0 &&
      program.body.some(({ type }) => type.startsWith('Export'));
    if (isNamespace) return { value: namespaceOf(program, frame), isNamespace, place };
    return { value: frame.valueOfBinding(file.names.exports, 'exports'), place };
  }
}

const exportsConfig = (node: Node) =>
  node.type === 'ExportDefaultDeclaration' ||
  node.type === 'TSExportAssignment' ||
  (node.type === 'ExportNamedDeclaration' &&
    node.specifiers.some((it) => nameOf(it.exported) === 'default'));

function namespaceOf({ body }: Program, frame: Frame): Value {
  const { file } = frame;
  const named = new Map<string, Member>();
  const passedOn: Value[] = [];
  const add = (name: string, node: Node, value: Value) =>
    named.set(name, { place: file.placeOf(node), value });
  const local = (name: string, node: Node) => {
    const binding = file.names.named(name, node);
    return binding ? frame.valueOfBinding(binding, name) : UNKNOWN;
  };

  for (const node of body) {
    if (node.type === 'ExportDefaultDeclaration')
      add('default', node, frame.valueOf(node.declaration));
    if (node.type === 'ExportAllDeclaration')
      passedOn.push(without(file.imported(node.source.value, '*'), ['default']));
    if (node.type !== 'ExportNamedDeclaration') continue;
    const { declaration, specifiers, source } = node;
    const declarations: (Node | null | undefined)[] =
      declaration?.type === 'VariableDeclaration' ? declaration.declarations : [declaration];
    for (const it of declarations)
      if (it && 'id' in it && it.id)
        for (const name of namesIn(it.id)) add(name, it.id, local(name, node));
    for (const it of specifiers) {
      const name = it.type === 'ExportSpecifier' ? nameOf(it.local) : '*';
      add(
        nameOf(it.exported),
        it.exported,
        source ? file.imported(source.value, name) : local(name, node),
      );
    }
  }
  return spread([...passedOn, objectOf(named)]);
}

function dataIn(filepath: string, text: string): Value {
  const positionOf = positionsIn(text);
  function read({ children }: Outline, value: unknown): Value {
    if (!children) return only({ kind: 'scalar', value });
    const members = [...children].map(([key, child]): [string, Member] => [
      key,
      {
        place: { filepath, ...positionOf(child.at) },
        value: lazy(() => read(child, getOwn(value, key))),
      },
    ]);
    return isArray(value)
      ? only({ kind: 'list', items: members.map(([, item]) => item) })
      : objectOf(new Map(members));
  }
  return read(json.outline(text) as Outline, json.parse(text));
}
