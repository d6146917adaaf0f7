// A tool that is built on presetry. Our reading is its own, so there is nobody else to ask.
import { extname, resolve } from 'node:path';
import { getOwn } from '../../core/values';
import { isDotenv } from '../../formats/table';
import { from } from '../../index';
import { checkedSources } from '../../sources/read-source';
import { describeTool, fileStatus, type Options, type Tool } from '../../tools/tool';
import { isFinder } from './config-files';
import { plainKeysIn } from './plain-env-file';

/** `--config` takes the place of the sources that find a config file; the others stay. */
function withConfigFile({ name, sources: given = [] }: Options, cwd: string, path: string) {
  const sources = checkedSources(given);
  const variables = sources.find((it) => it.name === 'dotenv');
  // A name with no extension says nothing of its format, so the tool's own holds.
  const format = extname(path)
    ? undefined
    : getOwn(sources.find(isFinder)?.options?.given, 'format');
  const plain = isDotenv(path)
    ? plainKeysIn(resolve(cwd, path), name, variables?.options?.given)
    : from.file(path, { format: format as string | undefined });
  if (!plain && variables)
    return sources.map((it) =>
      it.name === 'dotenv' ? from.dotenv({ ...it.options?.given, files: [path] }) : it,
    );
  const place = Math.max(sources.findIndex(isFinder), 0);
  const source = plain ?? from.dotenv({ files: [path] });
  return sources.filter((it) => !isFinder(it)).toSpliced(place, 0, source);
}

export function ownTool(given: Options): Tool {
  return describeTool({
    hasOurConventions: true,
    read({ cwd, config, envName }) {
      const options: Options = {
        ...given,
        envName: envName ?? given.envName,
        sources: config === undefined ? given.sources : withConfigFile(given, cwd, config),
        // The command reports on a config; it never asks for one.
        prompts: undefined,
        prompt: undefined,
      };
      return { optionsFor: () => options, statusOf: (_, result) => fileStatus(result.ignored) };
    },
  });
}
