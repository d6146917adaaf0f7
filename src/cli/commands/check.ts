import { placeOf } from '../show-origin';
import { escapeControls, painterFor, printJson, shortPath, shortPaths } from '../terminal';
import { nothingFound, type Command } from './command';

export const check: Command = {
  takes: '',
  summary: 'errors, which exit 1, and warnings',
  async run({ flags, options, load, paint }) {
    const { filepath, files, layers, errors, warnings } = await load();
    if (errors.length > 0) return 1;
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
    if (warnings.length > 0)
      console.log(`${subject} ${ok ? 'loads, with' : 'fails --strict, with'} ${count}.`);
    else if (layers.length === 0) console.log(nothingFound(options));
    else console.log(`${paint('green', '✔')} ${subject} is valid.`);
    return ok ? 0 : 1;
  },
};
