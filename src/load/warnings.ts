// Gathers what the checks for warnings go by. It loads when `result.warnings` is first read.
import { inspect } from 'node:util';
import type { Layer, Remark } from '../core/layer';
import { formatPath, getAt, type Path } from '../core/paths';
import { isArray, isObject } from '../core/values';
import { realPath } from '../disk/files';
import type { History } from '../explain/history';
import { warningsOf } from '../explain/warnings';
import type { CheckInput, Warning } from '../explain/warnings/check';
import defer * as schemas from '../schema/standard-schema';
import { readsKey } from '../schema/probe';
import { withParts } from '../sources/read-source';
import { createContext } from './context';
import { OPTION_NAMES } from './option-names';
import type { LoadOptions } from './options';
import type { Load } from './plan';

function optionsIn(given: unknown, at: string, names: string[]): CheckInput['options'] {
  if (!isObject(given)) return [];
  const overrides = Object.entries(isObject(given.overrides) ? given.overrides : {});
  return [
    { at, given, names },
    ...optionsIn(given.sections, `${at}sections.`, OPTION_NAMES.sections),
    ...optionsIn(given.ignore, `${at}ignore.`, OPTION_NAMES.ignore),
    ...optionsIn(given.items, `${at}items.`, OPTION_NAMES.override),
    ...optionsIn(given.resolve, `${at}resolve.`, OPTION_NAMES.resolve),
    ...overrides.flatMap(([key, it]) =>
      optionsIn(it, `${at}overrides.${key}.`, OPTION_NAMES.override),
    ),
  ];
}

function isNamedBy({ overrides, sensitive, required }: LoadOptions<unknown>, path: Path): boolean {
  const override = path.reduce((at: unknown, key) => getAt(at, ['overrides', key]), { overrides });
  const listed = [...(sensitive ?? []), ...(isArray(required) ? required : [])];
  return (
    override !== undefined ||
    listed.some((it) => (isArray(it) ? it.join('.') : it) === formatPath(path))
  );
}

/** Each runs the whole schema, so a config with thousands of unknown keys would take minutes. */
const MOST_PROBES = 200;

/** The variables and flags that would set `path`. */
export function namesFor(load: Load, path: Path): string[] {
  const context = createContext(load, load.journal);
  const { presets, plugins } = load.settings;
  // A variable may not list what runs code.
  const isEntries = [presets, plugins].some((kind) => kind && kind.key === path[0]);
  const sources = load.sources
    .flatMap(withParts)
    .filter(({ name }) => !isEntries || name === 'argv');
  return [...new Set(sources.flatMap((source) => source.nameFor?.(path, context) ?? []))];
}

export function checkInputOf(
  load: Load,
  history: History,
  files = (): string[] => [...load.journal.files],
): CheckInput {
  const { options, run, journal, sources } = load;
  const { settings } = run;
  const { mask } = journal;
  const { schema } = options;
  // A file's sections share its remarks.
  const remarks = new Map<Layer['remarks'], Remark[]>();
  let probes = 0;
  return {
    history,
    isRead: (filepath) => files().map(realPath).includes(realPath(filepath)),
    defaults: journal.records.find(({ layer }) => layer.source === 'defaults')?.written,
    declared: load.declared,
    schema: schema && schemas.describe(schema),
    sensitive: options.sensitive ?? [],
    envName: settings.envName,
    hasMarkers: settings.markers,
    namesFor: (path) => namesFor(load, path),
    specialKeys: settings.specialKeys,
    sections: settings.sections,
    presetsKey: settings.presets?.key,
    options: [
      ...optionsIn(options, '', OPTION_NAMES.top),
      ...sources.flatMap(withParts).flatMap((source) => source.options ?? []),
    ],
    remarksOf({ remarks: make }) {
      if (!remarks.has(make)) remarks.set(make, make?.() ?? []);
      return remarks.get(make) as Remark[];
    },
    isNamed: (path) => isNamedBy(options, path),
    schemaReads: (path) =>
      schema && ++probes <= MOST_PROBES
        ? readsKey(schema, history.stages.at(-1)?.before, path)
        : undefined,
    show: (value, path) =>
      inspect(mask ? mask.value(value, path) : value, { breakLength: Infinity }).replace(
        /^'([^"]*)'$/,
        '"$1"',
      ),
  };
}

export function warningsFor(load: Load, history: History, files?: () => string[]): Warning[] {
  const { mask } = load.journal;
  const warnings = warningsOf(checkInputOf(load, history, files));
  if (!mask) return warnings;
  for (const warning of warnings) {
    warning.message = mask.text(warning.message, true);
    if (warning.path) warning.path = mask.path(warning.path);
  }
  return warnings;
}
