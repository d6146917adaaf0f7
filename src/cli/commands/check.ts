import { escapeControls, shortPath } from '../../explain/for-terminal';
import { tryOtherSections } from '../checking/other-sections';
import { verdictOn } from '../checking/verdict';
import { whyNothing } from '../loading/nothing-found';
import { projectFiles } from '../project/files';
import { groupFiles } from '../project/groups';
import { answer } from '../showing/output';
import { type Problem, problemOf, showProblem } from '../showing/problems';
import { note, printJson } from '../showing/terminal';
import { findUnused } from '../unused';
import { isTrial, runTrial } from '../unused/proof';
import { type Call, type Command, nothingFound, type Result, WHICH_CONFIG } from './command';

const counted = (count: number, noun: string) => `${count} ${noun}${count === 1 ? '' : 's'}`;

/** presetry's own warnings. A known tool has none of our conventions, so its keys are for itself to judge. */
async function ownWarnings({ options, tool, reader }: Call, result: Result): Promise<Problem[]> {
  // Without presets or a schema, applying a section shows nothing that reading it does not.
  const isAllSeen = tool !== undefined && options.presets === false;
  const all = [
    ...result.warnings,
    ...(isAllSeen ? [] : await tryOtherSections(options, result.warnings)),
  ];
  const isOfOurKeys = ({ code, message }: Problem) =>
    code === 'UNKNOWN_KEY' &&
    !tool?.structureKeys.concat('files').some((key) => message.includes(`mean "${key}"`));
  if (reader.isStranger) return all.filter(({ code }) => code !== 'UNKNOWN_KEY');
  return tool ? all.filter((it) => !isOfOurKeys(it)) : all;
}

export const check: Command = {
  takes: [...WHICH_CONFIG, 'unused', 'strict'],
  summary: 'errors, which exit 1, and warnings, in every section',
  showsWarnings: true,
  async run(call) {
    const { flags, options, reader, paint } = call;
    if (isTrial()) return printJson(await runTrial(reader));
    const result = await call.load();
    const { filepath, files } = result;
    if (result.errors.length > 0) return 1;

    const groups = reader.known ? (await groupFiles(reader, projectFiles(reader.cwd))).groups : [];
    const {
      findings = [],
      unchecked = [],
      configs = [],
    } = reader.known ? await verdictOn(reader, groups) : {};
    const problems = findings.map((it) => problemOf(reader.name, it));
    const errors = problems.filter((_, index) => !findings[index]?.isWarning);
    const isEmpty =
      configs.length === 0 && errors.length === 0 && Object.keys(result.config ?? {}).length === 0;
    const nothing =
      !reader.known || isEmpty ? await whyNothing(result, options, reader.isStranger) : undefined;
    const unused =
      flags.unused && errors.length === 0
        ? await findUnused(reader, reader.known && !reader.file ? groups : undefined)
        : undefined;
    unused?.notes.forEach(note);
    const warnings: Problem[] = [
      ...(nothing ? [{ code: 'CONFIG_NOT_FOUND', message: nothing }] : []),
      ...(await ownWarnings(call, result)),
      ...problems.filter((it) => !errors.includes(it)),
      ...(unused?.findings ?? []),
    ];
    const ok = errors.length === 0 && (!flags.strict || warnings.length === 0);
    if (flags.json) {
      printJson({ ok, filepath, files, warnings, ...(reader.known && { errors, unchecked }) });
      return ok ? 0 : 1;
    }

    for (const error of errors) showProblem('error', error);
    for (const warning of warnings) showProblem('warning', warning);
    const named = filepath ?? configs[0];
    const subject = named ? escapeControls(shortPath(named)) : `The ${options.name} config`;
    const others =
      configs.length > 1
        ? ` The same goes for ${counted(configs.length - 1, 'other config')}.`
        : '';
    if (errors.length > 0)
      answer(`${reader.name} refuses the config, with ${counted(errors.length, 'error')}.`);
    else if (nothing || (result.layers.length === 0 && isEmpty)) answer(nothingFound(options));
    else if (warnings.length > 0)
      answer(
        `${subject} ${ok ? 'loads, with' : 'fails --strict, with'} ${counted(warnings.length, 'warning')}.`,
      );
    else if (unchecked.length > 0 || reader.isStranger) answer(`${subject} loads.`);
    else answer(`${paint('green', '✔')} ${subject} is valid.${others}`);
    for (const sentence of nothing ? [] : unchecked) answer(escapeControls(sentence));
    return ok ? 0 : 1;
  },
};
