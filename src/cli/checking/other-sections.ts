// `check` loads the config again for each section that does not apply now, with that section applied.
import { codeOf, messageOf, partsOf } from '../../core/errors';
import { type Layer, placeIn } from '../../core/layer';
import { formatPath, getAt, startsWith } from '../../core/paths';
import { isPlainObject } from '../../core/values';
import type { LayerRecord } from '../../explain/history';
import { recordOf } from '../../explain/steps';
import { factsAbout } from '../../explain/warnings/check';
import { hintsFor } from '../../explain/warnings/hints';
import type { Issue, Warning } from '../../index';
import type { Load } from '../../load/plan';
import { checkInputOf, warningsFor } from '../../load/warnings';
import type { Options, Result } from '../../tools/tool';
import { Reader } from '../loading/reader';
import { showPatterns } from '../showing/patterns';
import type { Problem } from '../showing/problems';
import { type Attempt, Attempts, idOf, sectionId, type Trial } from './attempts';

/** Whether `layer` is the section on trial, or comes from it. */
function isTried(layer: Layer | undefined, trial: Trial): boolean {
  if (!layer) return false;
  const isIt = trial.section
    ? layer.owner && idOf(layer) === trial.section
    : layer.at?.[0] === '$env' &&
      (trial.forced.length === 0 || idOf(layer).startsWith(trial.forced.at(-1) as string));
  return isIt || isTried(layer.owner ?? layer.parent, trial);
}

/** A missing value lies nowhere. Nor does a rule about an object that other layers fill too. */
function liesIn({ path, origin }: Issue, tried: LayerRecord[], { history }: Load): boolean {
  const gives = ({ prepared, markers }: LayerRecord) =>
    getAt(prepared, path) !== undefined ||
    markers.some((it) => it.action === 'remove' && startsWith(path, it.path));
  const record = origin && recordOf(origin);
  if (!origin || !(record ? tried.includes(record) : tried.some(gives))) return false;
  const isShared = history?.records.some(
    (it) => !tried.includes(it) && isPlainObject(getAt(it.prepared, path)),
  );
  return !(isShared && isPlainObject(getAt(history?.folded, path)));
}

function problemsOf(
  { load, error, latest }: Attempt,
  trial: Trial,
  tried: LayerRecord[],
): Problem[] {
  const parts = partsOf(error);
  const code = parts ? String(codeOf(error)) : 'INVALID_CONFIG';
  if (parts?.issues) {
    const hintFor = load.history && hintsFor(checkInputOf(load, load.history));
    return parts.issues
      .filter((issue) => liesIn(issue, tried, load))
      .map((issue) => {
        const { path, message, origin: { filepath, line, column } = {} } = issue;
        const hint = hintFor?.(issue);
        return {
          code,
          message: `${formatPath(path)}: ${message}${hint ? `. ${hint}` : ''}`,
          filepath,
          line,
          column,
          path,
        };
      });
  }
  // Once all layers are in, only text that fits no type can still be traced to one.
  const isInside = load.history
    ? tried.some(({ layer }) => parts?.path && placeIn(layer, parts.path).line === parts.line)
    : isTried(latest, trial);
  if (!isInside) return [];
  const { filepath, line, column, path } = parts?.filepath
    ? parts
    : { filepath: latest?.filepath, ...latest?.start?.(), path: undefined };
  const message = (parts?.reason ?? messageOf(error)).replace(/\s*\n\s*/g, ' ');
  return [{ code, message, filepath, line, column, path }];
}

/** The sections of these layers that did not apply. */
function trialsIn(
  records: readonly LayerRecord[],
  outer: Trial,
  envName: string | undefined,
): Trial[] {
  const envs = new Set(outer.env ? [] : records.flatMap(({ layer }) => layer.envNames ?? []));
  return [
    ...records.flatMap(({ layer }) =>
      (layer.skipped ?? []).map(({ at = [], files }): Trial => {
        const section = sectionId(layer, at);
        const when = [
          ...outer.when,
          `for ${files === undefined ? 'other files' : showPatterns(files)}`,
        ];
        return { ...outer, section, forced: [...outer.forced, section], when };
      }),
    ),
    ...[...envs]
      .filter((env) => env !== envName)
      .map((env) => ({ env, forced: outer.forced, when: [...outer.when, `in $env.${env}`] })),
  ];
}

const keyOf = ({ code, filepath, line, column, path }: Problem) =>
  JSON.stringify([code, filepath, line, column, line ? path?.at(-1) : path]);

/** What is wrong in the sections that do not apply now, and in their presets, besides `known`. */
async function tryOtherSections(
  options: Options,
  known: readonly Warning[],
  isWanted: (warning: Warning) => boolean,
): Promise<Problem[]> {
  const attempts = new Attempts(options);
  const base = await attempts.first();
  const trials = trialsIn(base.journal.records, { forced: [], when: [] }, base.settings.envName);
  const seen = new Set(known.map(keyOf));
  const found: Problem[] = [];

  // A `$remove` may be for what another section adds, so it has to miss with all of them too.
  const missesOfEnv = new Map<string | undefined, string[]>();
  async function missesWithAll(env: string | undefined): Promise<string[]> {
    const { load } = await attempts.withAllSections(env);
    return load.history ? warningsFor(load, load.history).map(keyOf) : [];
  }

  for (const trial of trials) {
    const outcome = await attempts.of(trial);
    const { load } = outcome;
    const tried = load.journal.records.filter(({ layer }) => isTried(layer, trial));
    const problems = 'error' in outcome ? problemsOf(outcome, trial, tried) : [];
    for (const warning of load.history
      ? warningsFor(load, { ...load.history, records: tried })
      : []) {
      if (!isWanted(warning) || (warning.filepath ?? warning.path) === undefined) continue;
      if (problems.some((it) => keyOf({ ...it, code: warning.code }) === keyOf(warning))) continue;
      if (warning.code === 'NO_EFFECT' && !missesOfEnv.has(trial.env))
        missesOfEnv.set(trial.env, await missesWithAll(trial.env));
      if (warning.code !== 'NO_EFFECT' || missesOfEnv.get(trial.env)?.includes(keyOf(warning)))
        problems.push(warning);
    }
    for (const problem of problems.filter((it) => !seen.has(keyOf(it)))) {
      const when = trial.when.join(', ').replace(/^./, (letter) => letter.toUpperCase());
      found.push({ ...problem, message: `${when}: ${problem.message}` });
    }
    for (const problem of problems) seen.add(keyOf(problem));
    trials.push(...trialsIn(tried, trial, load.settings.envName));
  }
  return found;
}

/** Any other tool's keys are for itself to judge, but for a slip that changes which layers apply. */
export function isOurs(reader: Reader, warning: Warning): boolean {
  const { hasOurConventions, structureKeys } = reader.tool;
  const { meant = '', isOfOurRules } = factsAbout.get(warning) ?? {};
  if (warning.code !== 'UNKNOWN_KEY') return hasOurConventions || !isOfOurRules;
  if (hasOurConventions) return !reader.isStranger;
  return [...structureKeys, 'files'].includes(meant);
}

/** presetry's own warnings, in every section. */
export async function ownWarnings(
  reader: Reader,
  options: Options,
  { warnings }: Result,
): Promise<Problem[]> {
  const isWanted = (warning: Warning) => isOurs(reader, warning);
  // Without presets or a schema, applying a section shows nothing that reading it does not.
  const isAllSeen = !reader.tool.hasOurConventions && options.presets === false;
  const others = isAllSeen ? [] : await tryOtherSections(options, warnings, isWanted);
  return [...warnings.filter(isWanted), ...others];
}
