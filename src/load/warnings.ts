// Gathers what the checks for warnings go by. It loads when `result.warnings` is first read.
import { inspect } from 'node:util';
import { copy } from '../core/copy';
import type { Layer, Remark } from '../core/layer';
import { formatPath, getAt, type Path } from '../core/paths';
import { isThenable } from '../core/task';
import { isArray, isContainer, isObject, setOwn } from '../core/values';
import type { History } from '../explain/history';
import { warningsOf } from '../explain/warnings';
import type { Facts, Warning } from '../explain/warnings/check';
import type { Override, SectionOptions } from '../lifecycle/options';
import type { Load } from './load';
import type { LoadOptions } from './options';
import type { StandardSchema } from '../schema/standard-schema';

/** The names of all keys of `T`. The compiler refuses a list that lacks one. */
const namesOf = <T>(names: Record<keyof T, 0>) => Object.keys(names);

// prettier-ignore
const NAMES = {
  top: namesOf<LoadOptions>({
    name: 0, cwd: 0, sources: 0, invoke: 0, defaults: 0, schema: 0, sensitive: 0, required: 0,
    prompts: 0, prompt: 0, lenient: 0, envName: 0, api: 0, presets: 0, plugins: 0, preprocessor: 0,
    validator: 0, processor: 0, postProcessor: 0, overrides: 0, loaders: 0, sections: 0, file: 0,
    dedupe: 0, dataOnly: 0,
  }),
  override: namesOf<Override>({
    preprocessor: 0, validator: 0, processor: 0, resolve: 0, lookup: 0, invoke: 0, inline: 0,
    path: 0, overrides: 0,
  }),
  resolve: namesOf<NonNullable<Override['resolve']>>({
    prefix: 0, org: 0, orgPrefix: 0, strict: 0, extensions: 0, fallback: 0,
  }),
  sections: namesOf<SectionOptions>({ key: 0, files: 0, ignores: 0, matchBase: 0, match: 0 }),
};

function optionsIn(given: unknown, at: string, names: string[]): Facts['options'] {
  if (!isObject(given)) return [];
  const overrides = Object.entries(isObject(given.overrides) ? given.overrides : {});
  return [
    { at, given, names },
    ...optionsIn(given.sections, `${at}sections.`, NAMES.sections),
    ...optionsIn(given.resolve, `${at}resolve.`, NAMES.resolve),
    ...overrides.flatMap(([key, it]) => optionsIn(it, `${at}overrides.${key}.`, NAMES.override)),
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

/** Offers the schema a value that no type takes. One that reads the key refuses it. */
function schemaReads(schema: StandardSchema, config: unknown, path: Path): boolean | undefined {
  const probe = copy(config);
  const parent = getAt(probe, path.slice(0, -1));
  if (!isContainer(parent)) return undefined;
  setOwn(parent, path.at(-1) as string, Symbol('probe'));
  try {
    const verdict = schema['~standard'].validate(probe);
    if (!isThenable(verdict)) return Boolean(verdict.issues);
    void verdict.then(undefined, () => {});
    return undefined;
  } catch {
    return true;
  }
}

export function warningsFor(
  { options, run, journal, plan }: Load,
  history: History,
  files: () => string[],
): Warning[] {
  const { settings } = run;
  const { mask } = journal;
  const { schema } = options;
  // A file's sections share its remarks.
  const remarks = new Map<Layer['remarks'], Remark[]>();
  let probes = 0;
  const warnings = warningsOf({
    history,
    files,
    defaults: plan.defaults?.written,
    declared: settings.declared,
    specialKeys: settings.specialKeys,
    presetsKey: settings.presets?.key,
    dedupes: Boolean(settings.dedupe),
    options: optionsIn(options, '', NAMES.top),
    remarksOf({ remarks: make }) {
      if (!remarks.has(make)) remarks.set(make, make?.() ?? []);
      return remarks.get(make) as Remark[];
    },
    isNamed: (path) => isNamedBy(options, path),
    schemaReads: (path) =>
      schema && ++probes <= MOST_PROBES
        ? schemaReads(schema, history.stages.at(-1)?.before, path)
        : undefined,
    show: (value, path) =>
      inspect(mask ? mask.value(value, path) : value, { breakLength: Infinity }).replace(
        /^'([^"]*)'$/,
        '"$1"',
      ),
  });
  return warnings.map((warning) => ({
    ...warning,
    message: mask?.text(warning.message, true) ?? warning.message,
  }));
}
