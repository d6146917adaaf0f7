import { emptyLoad } from '../loading/config-files';
import { fileSchema } from '../schema/file';
import { note, printJson } from '../showing/terminal';
import type { Command } from './command';

export const schema: Command = {
  takes: ['config'],
  summary: "a JSON Schema of the tool's config files, for editors",
  run({ options }) {
    if (!options.schema && !options.defaults)
      note(`${options.name} does not say which keys it has, so this schema takes any.`);
    // A default that JSON cannot hold is left out, and not shown as words.
    printJson(
      JSON.parse(
        JSON.stringify(fileSchema(emptyLoad(options)), (_, it: unknown) =>
          typeof it === 'bigint' ? undefined : it,
        ),
      ),
    );
  },
};
