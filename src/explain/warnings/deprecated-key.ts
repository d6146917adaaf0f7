import { placeIn } from '../../core/layer';
import type { Path } from '../../core/paths';
import { isArray, isContainer } from '../../core/values';
import type { SchemaNode } from '../../schema/json-schema';
import { isPublished, spelt, subjectOf, type CheckInput, type Finding } from './check';

function* markedIn(
  value: unknown,
  node: SchemaNode,
  path: Path,
  above: unknown[],
): Generator<[Path, SchemaNode]> {
  if (!isContainer(value) || node.forms.length === 0 || above.includes(value)) return;
  for (const [name, item] of Object.entries(value)) {
    const key = isArray(value) ? Number(name) : name;
    const inner = node.at(key);
    if (item !== undefined && inner.isDeprecated()) yield [[...path, key], inner];
    else yield* markedIn(item, inner, [...path, key], [...above, value]);
  }
}

export function* deprecatedKeys(input: CheckInput): Generator<Finding> {
  for (const { layer, written } of input.history.records) {
    const { source } = layer;
    if (isPublished(layer) || source === 'defaults') continue;
    for (const { from, to, place, isLost } of layer.renames ?? []) {
      const [old, now] = [subjectOf({ source, ...place }, from), spelt(input, layer, to)];
      const message = isLost
        ? `${old} is an old name of ${now}, which is set too, so it is ignored. Remove it.`
        : `${old} has been renamed. Write ${now} instead.`;
      yield { ...place, path: from, message };
    }
    for (const [path, node] of input.schema ? markedIn(written, input.schema, [], []) : []) {
      const place = placeIn(layer, path);
      const description = node.keyword('description');
      const more = typeof description === 'string' ? ` ${description}` : '';
      yield {
        ...place,
        path,
        message: `${subjectOf({ source, ...place }, path)} is deprecated.${more}`,
      };
    }
  }
}
