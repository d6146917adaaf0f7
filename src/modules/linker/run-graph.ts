import { ModuleUnit } from './compiled-units';
import { evaluate, statusOf } from './evaluate';
import { ImportedUnit, UnknownUnit } from './native';
import type { Unit } from './unit';

/** The units below `root` that have not run yet, each after those that it imports. */
function openUnits(root: Unit, seen = new Set<Unit>()): Unit[] {
  if (seen.has(root) || statusOf(root) === 'done') return [];
  seen.add(root);
  return [...root.dependencies.flatMap((unit) => openUnits(unit, seen)), root];
}

/** Runs a graph, unless something in it waits: then it runs none of it, and returns `false`. */
export function runNow(root: Unit): boolean {
  const open = openUnits(root);
  for (const unit of open) if (unit instanceof UnknownUnit) throw unit.error;
  const waits = (unit: Unit) =>
    unit.waits ||
    statusOf(unit) === 'waiting' ||
    (unit instanceof ImportedUnit && unit.wouldWait());
  return !open.some(waits) && !evaluate(root, false);
}

export async function runWaiting(root: Unit): Promise<void> {
  const open = openUnits(root);
  if (open.some((unit) => unit.waits))
    await Promise.all(open.map((unit) => unit instanceof ModuleUnit && unit.ready));
  // An `import()` ends late even if its module does not wait, and those after it must not overtake it.
  const last = open.findLastIndex((unit) => unit instanceof ImportedUnit && unit.needsImport);
  for (const unit of open.slice(0, last + 1))
    if (unit.dependencies.every((it) => statusOf(it) === 'done')) await evaluate(unit, true);
  await evaluate(root, true);
}
