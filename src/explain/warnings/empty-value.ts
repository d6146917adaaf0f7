import { placeIn } from '../../core/layer';
import { formatPath, getAt, startsWith, type Path } from '../../core/paths';
import { isContainer, isPlainObject } from '../../core/values';
import { stepsAt } from '../steps';
import { isPublished, type CheckInput, type Finding } from './check';

function* nullsIn(value: unknown, path: Path, seen: Set<unknown>): Generator<Path> {
  if (value === null) yield path;
  if (!isPlainObject(value) || seen.has(value)) return;
  seen.add(value);
  for (const [key, inner] of Object.entries(value)) yield* nullsIn(inner, [...path, key], seen);
}

const isSomething = (value: unknown) =>
  isContainer(value) ? Object.keys(value).length > 0 : value != null;

export function* emptyValues({ history, remarksOf }: CheckInput): Generator<Finding> {
  for (const record of history.records) {
    const { layer } = record;
    const empties = isPublished(layer) ? [] : remarksOf(layer).filter((it) => it.kind === 'empty');
    if (empties.length === 0) continue;
    for (const path of nullsIn(record.prepared, [], new Set())) {
      const place = placeIn(layer, path);
      if (!empties.some(({ line, column }) => line === place.line && column === place.column))
        continue;
      const steps = stepsAt(history, path);
      const own = steps.findIndex((step) => step.record === record);
      const isReplacedAnyway = record.markers.some(
        (it) => it.action === 'replace' && startsWith(path, it.path),
      );
      // A processor of the tool's own may have kept what was there.
      const isKept = own === steps.length - 1 && isSomething(getAt(history.folded, path));
      if (!steps[own]?.clears || isReplacedAnyway || isKept || !isSomething(steps[own - 1]?.value))
        continue;
      const message = `"${formatPath(path)}" has nothing under it, which wipes what it inherits. Remove the line, or write null if you mean that.`;
      yield { ...place, path, message };
    }
  }
}
