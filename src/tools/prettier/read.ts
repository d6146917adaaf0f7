// Prettier's config. One that is only a name stands for that shared config.
import { basename, dirname, join, resolve } from 'node:path';
import { from, type Source } from '../../index';
import { ignoredByFiles } from '../ignored';
import { isMatchOfNameOrPath, pathFrom, withGroups } from '../project';
import {
  fileStatus,
  type Match,
  type Options,
  type Settings,
  type Setup,
  type ToolReader,
} from '../tool';
import { isObject, listOf, NO_CONVENTIONS, remembering } from '../values';
import { ignoreFilesOf, type InstalledPrettier } from './ask';
import { editorconfigFor } from './editorconfig';

const CODE = ['js', 'ts', 'mjs', 'mts', 'cjs', 'cts'];
const PLACES = [
  'package.json',
  'package.yaml',
  '.prettierrc',
  ...['json', 'yml', 'yaml', 'json5'].map((end) => `.prettierrc.${end}`),
  ...CODE.flatMap((end) => [`.prettierrc.${end}`, `prettier.config.${end}`]),
  '.prettierrc.toml',
];

const KINDS =
  /\.(?:[cm]?[jt]sx?|json[c5]?|ya?ml|mdx?|markdown|html?|vue|s?css|less|graphql|gql|hbs|handlebars)$/i;

/** Prettier has no key for it, so this is one that nobody writes. */
const SHARED = 'shared config';

const select = ({ value, filepath }: { value: unknown; filepath: string }) =>
  basename(filepath).startsWith('package.')
    ? (isObject(value) && value.prettier) || undefined
    : (value ?? {});

/** `excludeFiles` is held against as much of the path as the pattern of `files` that matched. */
const match: Match = ({ section, file, root }) => {
  const [files = [], excluded = []] = [section.files, section.excludeFiles].map((it) =>
    listOf<unknown>(it).map(String).map(withGroups),
  );
  const path = pathFrom(root, file);
  return files.some((pattern) => {
    const isForName = !pattern.includes('/');
    const excludes = (it: string) =>
      isMatchOfNameOrPath(`./${it}`, isForName ? basename(path) : path);
    return isMatchOfNameOrPath(pattern, path) && !excluded.some(excludes);
  });
};

const COMMON: Options = {
  name: 'prettier',
  ...NO_CONVENTIONS,
  presets: SHARED,
  sections: { ignores: 'excludeFiles', match },
  processor: 'replace',
  // A section keeps its settings under `options`.
  preprocessor({ value }) {
    const { options, ...rest } = value as Settings;
    delete rest.$schema;
    return { ...rest, ...(options as Settings) };
  },
  overrides: {
    [SHARED]: { resolve: { prefix: false } },
    plugins: {
      items: {
        preprocessor: ({ value, dirname, root = dirname }): unknown =>
          typeof value === 'string' && value[0] === '.' ? resolve(root, value) : value,
      },
    },
  },
};

export function read(
  { cwd, config, installation }: Setup,
  installed?: InstalledPrettier,
): ToolReader {
  const sourceOf = remembering((found: string | undefined): Source => {
    if (config) return from.file(config, { select });
    if (!found) return from.search({ places: PLACES, select });
    // The search tells of the configs that lost it.
    return from.search({
      places: [...new Set([basename(found), ...PLACES])],
      start: dirname(found),
      select,
    });
  });
  const sourceIn = remembering(async (folder: string) =>
    sourceOf(await installed?.configFor(join(folder, '_'))),
  );
  const optionsWith = remembering((own: Source) =>
    remembering((editorconfig: Source): Options => ({ ...COMMON, sources: [editorconfig, own] })),
  );
  const ignoredBy = ignoredByFiles(cwd, ignoreFilesOf(installation));
  const editorconfigOf = editorconfigFor();

  return {
    // With no file, what counts is what holds for a name that nothing singles out.
    optionsFor: async (file = join(cwd, '_')) =>
      optionsWith(await sourceIn(dirname(file)))(editorconfigOf(file)),
    statusOf: (file, result) =>
      fileStatus(ignoredBy(file), KINDS.test(file) || result.get('parser') !== undefined),
  };
}
