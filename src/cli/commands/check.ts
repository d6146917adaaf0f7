import { join } from 'node:path';
import { escapeControls, shortPath } from '../../explain/for-terminal';
import { ownWarnings } from '../checking/other-sections';
import { distinct, type Verdict, verdictOn } from '../checking/verdict';
import { whyNothing } from '../loading/nothing-found';
import { homeOf } from '../project/configs';
import { counted, coverageOf, howToSkip } from '../project/coverage';
import { findingsFor } from '../project/examine';
import { type Plan, planProject } from '../project/plan';
import { envsNamedIn, groupsOf, readProject, readRuns } from '../project/runs';
import { answer } from '../showing/output';
import { showProblem } from '../showing/problems';
import { note, printJson } from '../showing/terminal';
import { findUnused } from '../unused';
import { type Call, type Command, nothingFound, WHICH_CONFIG } from './command';

/** The config that the tool finds from here. If that fails and the project has no other, this throws. */
async function loadFirst({ load, reader, flags }: Call, plan: Plan) {
  const others = plan.runs
    .flatMap(({ configs }) => configs)
    .filter((it) => homeOf(it) !== reader.cwd);
  const hasOthers = others.length > 0 || plan.runs.length > 1 || flags.skip;
  try {
    return { result: await load() };
  } catch (error) {
    if (!hasOthers) throw error;
    return { error };
  }
}

function summaryOf(
  { reader, paint }: Call,
  named: string | undefined,
  verdict: Verdict,
  ok: boolean,
  configs: number,
): string {
  const { errors, warnings, unchecked } = verdict;
  const subject = named ? escapeControls(shortPath(named)) : `The ${reader.name} config`;
  if (errors.length > 0)
    return `${reader.name} refuses the config, with ${counted(errors.length, 'error')}.`;
  if (warnings.length > 0)
    return `${subject} ${ok ? 'loads, with' : 'fails --strict, with'} ${counted(warnings.length, 'warning')}.`;
  if (unchecked.length > 0 || reader.isStranger) return `${subject} loads.`;
  const others = configs > 1 ? ` The same goes for ${counted(configs - 1, 'other config')}.` : '';
  return `${paint('green', '✔')} ${subject} is valid.${others}`;
}

export const check: Command = {
  takes: [...WHICH_CONFIG, 'skip', 'unused', 'strict'],
  summary: 'errors, which exit 1, and warnings, in every section',
  showsWarnings: true,
  async run(call) {
    const { flags, options, reader, tool } = call;
    const plan = await planProject(reader);
    const { result, error } = await loadFirst(call, plan);
    if (result && result.errors.length > 0) return 1;

    // In a tool on presetry, the warnings about a config cover its other environments already.
    const needsEnvRuns = tool.connect !== undefined || flags.unused || flags.env;
    const project = await (needsEnvRuns ? readProject : readRuns)(reader, plan);
    const moreEnvs = needsEnvRuns ? [] : await envsNamedIn(groupsOf(project));
    const verdict = await verdictOn(project, result?.filepath);
    const { covered, line } = coverageOf(project, verdict.unreadable, true, moreEnvs);
    const own =
      result && !plan.isSkipped(result.filepath ?? join(reader.cwd, '_')) ? result : undefined;
    const first = error === undefined ? undefined : findingsFor(error, undefined)[0];
    if (
      first &&
      verdict.errors.length === 0 &&
      !plan.isSkipped(first.filepath ?? join(reader.cwd, '_'))
    )
      throw error as Error;

    const isEmpty = covered.configs === 0 && verdict.errors.length === 0;
    const hasValues = tool.connect && Object.keys(own?.config ?? {}).length > 0;
    const nothing =
      own && isEmpty && !hasValues ? await whyNothing(own, options, reader.isStranger) : undefined;
    const unused =
      flags.unused && verdict.errors.length === 0
        ? await findUnused(project, verdict.examined)
        : undefined;
    unused?.notes.forEach(note);
    const errors = distinct(verdict.errors);
    const warnings = distinct([
      ...(nothing ? [{ code: 'CONFIG_NOT_FOUND', message: nothing }] : []),
      ...(own ? await ownWarnings(reader, options, own) : []),
      ...verdict.warnings,
    ]).concat(unused?.findings ?? []);
    const { unchecked } = verdict;
    const ok = errors.length === 0 && (!flags.strict || warnings.length === 0);

    if (!flags.json) for (const it of errors) showProblem('error', it);
    const hasOthers =
      covered.configs > 0 || new Set(verdict.unreadable.map(({ config }) => config)).size > 1;
    for (const advice of new Set(
      verdict.unreadable.map(({ config }) => howToSkip(reader.cwd, config)),
    ))
      if (advice && hasOthers) note(advice);
    if (flags.json) {
      const { filepath, files = [] } = result ?? {};
      printJson({ ok, filepath, files, warnings, errors, unchecked, covered });
      return ok ? 0 : 1;
    }

    for (const it of warnings) showProblem('warning', it);
    const named = own?.filepath ?? groupsOf(project).find(({ config }) => config)?.config;
    const isNothing = nothing !== undefined || (isEmpty && own?.layers.length === 0);
    answer(
      isNothing
        ? nothingFound(options)
        : summaryOf(call, named, { ...verdict, errors, warnings }, ok, covered.configs),
    );
    for (const sentence of nothing ? project.uncovered : unchecked)
      answer(escapeControls(sentence));
    answer(line);
    return ok ? 0 : 1;
  },
};
