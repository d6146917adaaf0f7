import { dirname, join } from 'node:path';
import { nearest, pathFrom } from '../project';
import type { Setup, ToolReader } from '../tool';
import { isRulePath, remembering } from '../values';
import type { InstalledEslint } from './ask';
import { commentsOn } from './comments';
import { eslintrc } from './eslintrc';
import { flatConfig } from './flat';
import { FLAT_PLACES, RC_PLACES, usesFlatConfig } from './kind';
import { scopesFor } from './scopes';

/** What a processor, such as the one for Markdown, commonly finds in a file. */
const KINDS_OF_BLOCK = 'js cjs mjs jsx ts cts mts tsx vue svelte json css graphql'.split(' ');

export function read(setup: Setup, installed?: InstalledEslint): ToolReader {
  const { cwd } = setup;
  const [flat, rc] = [flatConfig(setup, installed), eslintrc(setup)];
  const isFlatIn = remembering((folder: string) => usesFlatConfig(setup, folder));
  const kindFor = (file: string | undefined) => (isFlatIn(file ? dirname(file) : cwd) ? flat : rc);

  /** A config that lies between the file and the one that ESLint takes. */
  function notesOnNearer(file: string, used: string | undefined): string[] {
    const places = kindFor(file) === flat ? [...FLAT_PLACES, ...RC_PLACES] : FLAT_PLACES;
    const near = setup.config ? undefined : nearest(places, dirname(file));
    if (!near || (used && dirname(near).length <= dirname(used).length)) return [];
    const why = FLAT_PLACES.some((name) => near.endsWith(name))
      ? `ESLint reads it only when it is run in that folder: give --cwd ${pathFrom(process.cwd(), dirname(near)) || '.'}`
      : 'ESLint does not read that kind of config here';
    return [`${pathFrom(cwd, near)} is nearer to ${pathFrom(cwd, file)}, but ${why}.`];
  }

  return {
    optionsFor: (file) => kindFor(file).optionsFor(file),
    statusOf: (file, result) => kindFor(file).statusOf(file, result),
    scopesFor,
    partsOf: (file, result) =>
      result.get('processor') ? KINDS_OF_BLOCK.map((kind) => join(file, `0.${kind}`)) : [],
    notes(file, result) {
      if (!file) return [];
      const isPassedOver =
        kindFor(file) === flat && result.filepath && !flat.isMatched(file, result);
      const passedOver = `ESLint passes over ${pathFrom(cwd, file)}, since no entry lists such a file under "files".`;
      return [...notesOnNearer(file, result.filepath), ...(isPassedOver ? [passedOver] : [])];
    },
    notesOnKey(path, file, result) {
      if (kindFor(file) === flat && /^(?:files|ignores|extends)$/.test(path.join('.')))
        return [
          `"${path[0]}" belongs to one entry, and is no part of the final config. "tree" shows the entries that apply, and "explain eslint globalIgnores" those that only ignore.`,
        ];
      if (!file && path.join('.') === 'languageOptions.sourceType')
        return [
          'Its default depends on the file, and is "commonjs" for .cjs. Give --file to ask about one.',
        ];
      const isDeaf =
        result.get('linterOptions.noInlineConfig') === true ||
        result.get('noInlineConfig') === true;
      if (!file || isDeaf || !isRulePath(path.slice(0, 2))) return [];
      return commentsOn(String(path[1]), file).map(
        ({ line, disables }) =>
          `The comment at ${pathFrom(cwd, file)}:${line} ${disables ? 'turns off' : 'sets'} ${path[1]} there, whatever the config says.`,
      );
    },
  };
}
