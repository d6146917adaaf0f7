// Checks an entry's options against the `optionsSchema` of its preset or plugin.
import { copy } from '../../core/copy';
import { fail, formatPlace, type Issue } from '../../core/errors';
import { chainOf, placeIn, whereabouts } from '../../core/layer';
import { formatPath, getAt, type Path } from '../../core/paths';
import type { Task } from '../../core/task';
import { withoutUndefined } from '../../core/values';
import { offeredBy, type Document } from '../../formats/document';
import { adviceOnRefusal } from '../../schema/advice';
import { describe, isSchema, validate, type StandardSchema } from '../../schema/standard-schema';
import type { Run } from '../run';
import type { Entry } from '../stages';
import { noteOptions } from './list';

function refuse(
  { observer }: Run,
  entry: Entry,
  schema: StandardSchema,
  problems: { path: Path; message: string }[],
): never {
  const { options, kind, name, mergedFrom } = entry;
  const { mask } = observer ?? {};
  const known = describe(schema);
  const found = problems.map(({ path: key, message }) => {
    const { layer, path } =
      mergedFrom?.findLast((it) => getAt(it.options, key) !== undefined) ?? entry;
    const [at, value] = [[...path, 1, ...key], getAt(options, key)];
    // An option that is missing has no line of its own.
    const writtenAt = value === undefined ? path : at;
    const origin = withoutUndefined({
      source: layer.source,
      ...placeIn(layer, writtenAt),
      chain: chainOf(layer),
      value: mask ? mask.value(value, at) : value,
      overridden: false,
    });
    const issue: Issue = { path: at, message: mask?.text(message) ?? message, origin };
    const lines = [
      `  - ${formatPath(key) || '(the options)'}: ${issue.message}`,
      problems.length > 1 && origin.line && `from ${formatPlace(origin)}`,
      known && adviceOnRefusal(known, options, key),
    ];
    return {
      issue,
      where: whereabouts(layer, writtenAt),
      text: lines.filter(Boolean).join('\n      '),
    };
  });
  const heading = `The options of the ${kind.noun} "${name}" are not valid:`;
  fail('VALIDATION_FAILED', [heading, ...found.map(({ text }) => text)].join('\n'), {
    ...found[0]?.where,
    issues: found.map(({ issue }) => issue),
  });
}

/** The options to hand to the preset or plugin: the output of its schema, if it has one. */
export function* checkedOptions(run: Run, entry: Entry, document: Document): Task<unknown> {
  // What a plugin exports beside a preset is about the plugin.
  const own = document.isLookedUp ? { value: document.value } : document;
  const schema = offeredBy(own, 'optionsSchema');
  const isDataPreset = entry.kind.noun === 'preset' && typeof document.value !== 'function';
  if (schema === undefined || isDataPreset) return entry.options;
  if (!isSchema(schema)) {
    const reason = `The "optionsSchema" of the ${entry.kind.noun} "${entry.name}" must be a Standard Schema, such as one of Zod, Valibot or ArkType.`;
    fail('INVALID_EXPORT', reason, whereabouts(entry.layer, entry.path));
  }
  // A schema may change what it is given.
  const verdict = yield* validate(schema, copy(entry.options ?? {}));
  if ('problems' in verdict) refuse(run, entry.optionsFrom ?? entry, schema, verdict.problems);
  noteOptions(run, entry, { kind: 'checked', schema, output: copy(verdict.value) });
  return verdict.value;
}

/** What a preset that is read as the config itself gets: the same as from an entry without options. */
export function* defaultOptions(schema: unknown): Task<unknown> {
  const verdict = isSchema(schema) ? yield* validate(schema, {}) : undefined;
  return verdict && 'value' in verdict ? verdict.value : {};
}
