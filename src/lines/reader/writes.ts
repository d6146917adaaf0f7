// What an assignment, a `delete` or a call makes of the value that a name holds.
import type { Node } from '@babel/types';
import { dottedName, propertyOf, withoutTypes } from '../../formats/code/nodes';
import type { Write } from './names';
import {
  ABSENT,
  ANY_MEMBER,
  anyKey,
  either,
  FALSY,
  keysOf,
  mapShapes,
  membersOf,
  object,
  objectOf,
  only,
  opened,
  spread,
  UNKNOWN,
  without,
  type Item,
  type Member,
  type Value,
} from './shapes';

/** Reads the parts of a write. */
export interface Reader {
  valueOf(node: Node): Value;
  itemOf(node: Node): Item;
}

type Change = (old: Value) => Value;

/** `value`, with `change` made to what is at `path` inside it. */
function changedAt(value: Value, path: Write['path'], change: Change): Value {
  if (path.length === 0) return change(value);
  const [key, ...rest] = path;
  const changed = (member: Member): Member => {
    if (member === ABSENT) return member;
    const inner = changedAt(member.value, rest, change);
    return { ...member, value: key === undefined ? either(member.value, inner) : inner };
  };
  return ofObject((old) =>
    object(
      (name) =>
        membersOf(opened(old), name).map((it) => ((key ?? name) === name ? changed(it) : it)),
      () => keysOf(old),
    ),
  )(value);
}

/** A change of an object's keys. It leaves a function callable, and a list unknown. */
function ofObject(change: Change): Change {
  return (old) =>
    mapShapes(old, (shape) => {
      if (shape.kind === 'function') return only(shape);
      return shape.kind === 'list' ? UNKNOWN : change(only(shape));
    });
}

/** `old` with `write` made to it. One that is not certain leaves both outcomes open. */
export function afterWrite(
  old: Value,
  { node, target, path }: Write,
  isCertain: boolean,
  reader: Reader,
): Value {
  const perhaps = (change: Change): Change => (isCertain ? change : (it) => either(it, change(it)));
  const setKeys = (at: Write['path'], parts: Value[]) =>
    changedAt(
      old,
      at,
      ofObject((it) =>
        spread([it, ...parts.map((part) => (isCertain ? part : either(part, FALSY)))]),
      ),
    );
  const withKey = (key: string | undefined, member: Member) =>
    key === undefined ? anyKey(member.value) : objectOf(new Map([[key, member]]));
  const [above, key] = [path.slice(0, -1), path.at(-1)];

  if (node.type === 'AssignmentExpression' || node.type === 'UpdateExpression') {
    const isPlain = node.type === 'AssignmentExpression' && node.operator === '=';
    const value = isPlain ? reader.valueOf(node.right) : UNKNOWN;
    const written = withoutTypes(target);
    if (path.length === 0 || written.type !== 'MemberExpression') return perhaps(() => value)(old);
    const place = isPlain ? reader.itemOf(written.property).place : undefined;
    return setKeys(above, [withKey(key, { place, value })]);
  }
  if (node.type !== 'CallExpression') {
    // A key that is deleted is not asked for, unless an earlier spread brings it.
    const dropped: Change = (it) =>
      key === undefined ? spread([either(it, FALSY)]) : without(it, [key]);
    return changedAt(old, above, perhaps(ofObject(dropped)));
  }

  const { callee, arguments: args } = node;
  const [, ...others] = args;
  if (dottedName(callee) === 'Object.assign')
    return setKeys(
      path,
      others.map((it) => reader.valueOf(it)),
    );
  if (dottedName(callee) === 'Object.defineProperty')
    return setKeys(path, [
      withKey(others[0]?.type === 'StringLiteral' ? others[0].value : undefined, ANY_MEMBER),
    ]);
  if (
    callee.type !== 'MemberExpression' ||
    callee.object !== target ||
    propertyOf(callee) !== 'push'
  )
    return changedAt(old, path, () => UNKNOWN);

  const pushed = only({ kind: 'list', items: args.map((it) => reader.itemOf(it)) });
  const more = isCertain ? pushed : either(pushed, only({ kind: 'list', items: [] }));
  return changedAt(old, path, (it) =>
    only({ kind: 'list', items: [it, more].map((value) => ({ value, isSpread: true })) }),
  );
}
