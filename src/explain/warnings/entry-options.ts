// The options that a config gives to its presets and plugins.
import { formatPlace } from '../../core/errors';
import { holdsCode } from '../../core/holds-code';
import { placeIn } from '../../core/layer';
import type { Place } from '../../core/origin';
import { formatPath, type Path } from '../../core/paths';
import { getOwn, isArray, isContainer, isEqual, isPlainObject } from '../../core/values';
import { meantKey } from '../../schema/advice';
import { readsKey } from '../../schema/probe';
import { describe, type StandardSchema } from '../../schema/standard-schema';
import { isPublished, type CheckInput, type Finding } from './check';

const allOptions = ({ history }: CheckInput) =>
  history.records.flatMap(({ layer }) => layer.entryOptions ?? []);

/** The keys of `given` that `kept` lacks. */
function* goneKeys(given: unknown, kept: unknown, path: Path = []): Generator<Path> {
  if (!isContainer(given) || !isContainer(kept) || path.length > 10) return;
  for (const key of Object.keys(given)) {
    const at = [...path, isArray(given) ? Number(key) : key];
    if (Object.hasOwn(kept, key)) yield* goneKeys(given[key], kept[key], at);
    else if (!isArray(given) && given[key] !== undefined) yield at;
  }
}

export function* unknownOptionsOfEntries(input: CheckInput): Generator<Finding> {
  for (const { subject, layer, path, given, fate } of allOptions(input)) {
    if (fate.kind !== 'checked' || isPublished(layer)) continue;
    const schema = fate.schema as StandardSchema;
    const known = describe(schema);
    for (const key of goneKeys(given, fate.output)) {
      // A schema may take an option in under another name.
      if (readsKey(schema, given, key)) continue;
      const at = [...path, 1, ...key];
      const advice = known && meantKey(known, key);
      const message = `"${formatPath(key)}" is not an option of ${subject}, and is ignored.`;
      yield { ...placeIn(layer, at), path: at, message: advice ? `${message} ${advice}` : message };
    }
  }
}

/** Under `inline`, options that stand beside a plugin's id are taken for a plugin. */
function* optionsBesideEntries({ history }: CheckInput): Generator<Finding> {
  const { pluginsKey: key = '', records } = history;
  for (const { layer, prepared } of records) {
    const list = getOwn(prepared, key);
    if (!isArray(list) || isPublished(layer)) continue;
    for (const [index, item] of list.entries()) {
      const id = list[index - 1];
      if (typeof id !== 'string' || !isPlainObject(item) || 'name' in item || holdsCode(item))
        continue;
      const message = `This object is taken for a plugin of its own. If it holds the options of "${id}", put both in one list: ${key}: [["${id}", { … }]].`;
      yield { ...placeIn(layer, [key, index]), path: [key, index], message };
    }
  }
}

export function* optionsWithoutEffect(input: CheckInput): Generator<Finding> {
  yield* optionsBesideEntries(input);
  for (const { subject, layer, path, given, fate } of allOptions(input)) {
    const own = { ...placeIn(layer, path), path };
    if (fate.kind === 'unreceived' && !isPublished(layer))
      yield {
        ...own,
        message: `These options are ignored: ${subject} is no function, so it takes none.`,
      };
    if (fate.kind !== 'dropped' && fate.kind !== 'repeated') continue;
    const other = { ...placeIn(fate.layer, fate.path), path: fate.path };
    const nameOf = (place: Place) => formatPlace(place) || (place.name ?? 'another config');
    if (fate.kind === 'repeated') {
      const message = `This entry has no effect, as ${nameOf(other)} lists ${subject} again. To use it twice, give each a label: [name, options, "label"].`;
      if (!isPublished(layer)) yield { ...own, message, isOfOurRules: true };
      continue;
    }
    const isBare = !fate.kept || isEqual(fate.kept, {});
    const lost = [...goneKeys(given, isBare ? {} : fate.kept)]
      .map((key) => `"${formatPath(key)}"`)
      .join(', ');
    if (lost === '' && !isBare) continue;
    const names = lost && ` They are: ${lost}.`;
    const messages = isBare
      ? [
          `These options are dropped, as ${nameOf(other)} lists ${subject} without any. Give them there too, or list it with them once more after that.${names}`,
          `This lists ${subject} without options, which drops those that ${nameOf(own)} gives it. Take it off the list to keep them.${names}`,
        ]
      : [
          `These options are dropped, as ${nameOf(other)} lists ${subject} without them: ${lost}. Give them there too.`,
          `This drops the options that ${nameOf(own)} gives ${subject}: ${lost}. Give them here too to keep them.`,
        ];
    const [forEarlier = '', forLater = ''] = messages;
    if (!isPublished(layer)) yield { ...own, message: forEarlier, isOfOurRules: !isBare };
    else if (!isPublished(fate.layer)) yield { ...other, message: forLater, isOfOurRules: !isBare };
  }
}
