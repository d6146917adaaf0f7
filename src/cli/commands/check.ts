import { escapeLines, printJson, shortPath } from '../terminal';
import { nothingFound, type Command } from './command';

export const check: Command = {
  takes: '',
  summary: 'exit 0, or the errors and exit 1',
  async run({ flags, options, load, paint }) {
    const { filepath, files, layers, errors } = await load();
    if (errors.length > 0) return 1;
    const subject = filepath ? escapeLines(shortPath(filepath)) : `The ${options.name} config`;
    if (flags.json) printJson({ ok: true, filepath, files });
    else if (layers.length === 0) console.log(nothingFound(options));
    else console.log(`${paint('green', '✔')} ${subject} is valid.`);
    return 0;
  },
};
