import { formatPath, getAt, nest, parsePath } from '../../core/paths';
import { isArray, toArray } from '../../core/values';
import type { Path } from '../../index';
import type { Load } from '../../load/plan';
import { namesFor } from '../../load/warnings';
import { type KeyFacts, keysIn } from '../../schema/describe';
import { SchemaNode } from '../../schema/json-schema';
import { emptyLoad } from '../loading/config-files';
import { toolSchema } from '../schema/tool';
import { answer } from '../showing/output';
import { toLine } from '../showing/show-value';
import { align, printJson } from '../showing/terminal';
import type { Command } from './command';

/** Whether the config must have `path`: each object on the way is needed too, or is a default. */
function isNeeded(root: SchemaNode, path: Path, { options }: Load): boolean {
  let node = root;
  return path.every((key, depth) => {
    const isRequired = node.forms.some((form) => toArray(form.required).includes(key));
    node = node.at(key);
    return isRequired || getAt(options.defaults, path.slice(0, depth + 1)) !== undefined;
  });
}

function describeKeys(load: Load) {
  const { options, journal, renames = [] } = load;
  const root = new SchemaNode(toolSchema(load) ?? {});
  const kinds = [load.settings.presets, load.settings.plugins].filter((kind) => kind !== undefined);
  // A schema describes the plugins once they are loaded, and not what is written for them.
  const known = keysIn(root).filter(({ path }) => !kinds.some(({ key }) => key === path[0]));
  const entries = kinds.map(({ key, noun }): KeyFacts => ({
    path: [key],
    type: 'list',
    isRequired: false,
    description: `The ${noun}s to use: each a name, or [name, options].`,
  }));
  const required = (isArray(options.required) ? options.required : []).map((it) =>
    formatPath(toArray(it as Path)),
  );
  const unknown = required
    .filter((it) => !known.some(({ path }) => `${formatPath(path)}.`.startsWith(`${it}.`)))
    .map((it): KeyFacts => ({ path: parsePath(it), type: 'unknown', isRequired: true }));
  for (const key of known) journal.mask?.learn(nest(key.path, key.default));

  if (known.length + unknown.length === 0) return [];
  return [...known, ...unknown, ...entries].map(
    ({ path, type, default: value, description, isDeprecated }) => {
      const names = namesFor(load, path);
      const oldNames = renames
        .filter(({ to }) => formatPath(to) === formatPath(path))
        .map(({ from }) => formatPath(from));
      return {
        path,
        // The choices of a secret are secrets.
        type: journal.mask?.covers(path)
          ? type.replace(/"(?:[^"\\]|\\.)*"(?: \| "(?:[^"\\]|\\.)*")*/g, 'string')
          : type,
        default: journal.mask ? journal.mask.value(value, path) : value,
        required:
          value === undefined &&
          (required.includes(formatPath(path)) ||
            (!entries.some((it) => it.path === path) && isNeeded(root, path, load))),
        variable: names.find((it) => !it.startsWith('-')),
        flag: names.find((it) => it.startsWith('-')),
        description,
        deprecated: isDeprecated || undefined,
        renamedFrom: oldNames.length > 0 ? oldNames : undefined,
      };
    },
  );
}

export const keys: Command = {
  takes: ['config'],
  summary: 'every key: type, default, description, variable and flag',
  run({ flags, options, paint }) {
    const all = describeKeys(emptyLoad(options));
    if (flags.json) return printJson(all);
    if (all.length === 0)
      return answer(
        `${options.name} does not say which keys it has. "list" shows those that are set.`,
      );

    const body = all.map((key) => [
      formatPath(key.path),
      key.type,
      key.default === undefined ? (key.required ? '(required)' : '') : toLine(key.default, 40),
      key.variable ?? '',
      key.flag ?? '',
      [
        key.deprecated && 'Deprecated.',
        key.description?.replace(/\s+/g, ' '),
        key.renamedFrom && `(was ${key.renamedFrom.join(', ')})`,
      ]
        .filter(Boolean)
        .join(' '),
    ]);
    const titles = ['Key', 'Type', 'Default', 'Variable', 'Flag', 'Description'];
    const [heading = [], ...rows] = align([
      titles.map((title, column) => (body.some((row) => row[column]) ? title : '')),
      ...body,
    ]);
    answer([paint('bold', heading.join('')), ...rows.map((row) => row.join(''))].join('\n'));
  },
};
