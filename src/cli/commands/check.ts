import { whyNothing } from '../loading/nothing-found';
import { tryOtherSections, type Problem } from '../checking/other-sections';
import { placeOf } from '../showing/show-origin';
import { escapeControls, painterFor, printJson, shortPath, shortPaths } from '../showing/terminal';
import { nothingFound, type Command } from './command';

export const check: Command = {
  takes: '',
  summary: 'errors, which exit 1, and warnings, in every section',
  showsWarnings: true,
  async run({ flags, options, load, paint }) {
    const result = await load();
    const { filepath, files, errors } = result;
    if (errors.length > 0) return 1;
    const nothing = await whyNothing(result, options);
    const warnings: Problem[] = [
      ...(nothing ? [{ code: 'CONFIG_NOT_FOUND', message: nothing }] : []),
      ...result.warnings,
      ...(await tryOtherSections(options, result.warnings)),
    ];
    const ok = !flags.strict || warnings.length === 0;
    if (flags.json) {
      printJson({ ok, filepath, files, warnings });
      return ok ? 0 : 1;
    }

    const label = painterFor(process.stderr)('yellow', 'warning');
    for (const warning of warnings) {
      const text = [placeOf(warning), shortPaths(warning.message)].filter(Boolean).join(': ');
      console.error(`${label} ${escapeControls(text)} (${warning.code})`);
    }
    const subject = filepath ? escapeControls(shortPath(filepath)) : `The ${options.name} config`;
    const count = warnings.length === 1 ? '1 warning' : `${warnings.length} warnings`;
    if (nothing || result.layers.length === 0) console.log(nothingFound(options));
    else if (warnings.length > 0)
      console.log(`${subject} ${ok ? 'loads, with' : 'fails --strict, with'} ${count}.`);
    else console.log(`${paint('green', '✔')} ${subject} is valid.`);
    return ok ? 0 : 1;
  },
};
