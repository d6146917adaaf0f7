import { escapeControls, shortPath } from '../../explain/for-terminal';
import { ownWarnings } from '../checking/other-sections';
import { verdictOn } from '../checking/verdict';
import { whyNothing } from '../loading/nothing-found';
import { projectFiles } from '../project/files';
import { groupFiles } from '../project/groups';
import { answer } from '../showing/output';
import { type Problem, problemOf, showProblem } from '../showing/problems';
import { note, printJson } from '../showing/terminal';
import { findUnused } from '../unused';
import { type Command, nothingFound, WHICH_CONFIG } from './command';

const counted = (count: number, noun: string) => `${count} ${noun}${count === 1 ? '' : 's'}`;

export const check: Command = {
  takes: [...WHICH_CONFIG, 'unused', 'strict'],
  summary: 'errors, which exit 1, and warnings, in every section',
  showsWarnings: true,
  async run(call) {
    const { flags, options, reader, paint } = call;
    const isAsked = reader.tool.connect !== undefined;
    const result = await call.load();
    const { filepath, files } = result;
    if (result.errors.length > 0) return 1;

    const groups = isAsked ? (await groupFiles(reader, projectFiles(reader.cwd))).groups : [];
    const {
      findings = [],
      unchecked = [],
      configs = [],
    } = isAsked ? await verdictOn(reader, groups) : {};
    const problems = findings.map((it) => problemOf(reader.name, it));
    const errors = problems.filter((_, index) => !findings[index]?.isWarning);
    const isEmpty =
      configs.length === 0 && errors.length === 0 && Object.keys(result.config ?? {}).length === 0;
    const nothing =
      !isAsked || isEmpty ? await whyNothing(result, options, reader.isStranger) : undefined;
    const unused =
      flags.unused && errors.length === 0
        ? await findUnused(reader, isAsked && !reader.file ? groups : undefined)
        : undefined;
    unused?.notes.forEach(note);
    const warnings: Problem[] = [
      ...(nothing ? [{ code: 'CONFIG_NOT_FOUND', message: nothing }] : []),
      ...(await ownWarnings(reader, options, result)),
      ...problems.filter((it) => !errors.includes(it)),
      ...(unused?.findings ?? []),
    ];
    const ok = errors.length === 0 && (!flags.strict || warnings.length === 0);
    if (flags.json) {
      printJson({ ok, filepath, files, warnings, ...(isAsked && { errors, unchecked }) });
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
