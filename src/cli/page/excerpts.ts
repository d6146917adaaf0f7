import { isInPackage } from '../../core/layer';
import { formatPath } from '../../core/paths';
import { toArray } from '../../core/values';
import { escapeLines } from '../../explain/for-terminal';
import type { Origin } from '../../index';
import { keyNames } from '../../secrets/mask';
import { publicWords } from '../../secrets/public-words';
import { type LineReader, safeLines } from '../../secrets/safe-frame';
import type { Options, Result } from '../../tools/tool';
import { addTo } from '../../tools/values';
import { textOf } from '../loading/read-json';
import { placeOf } from '../showing/show-origin';
import type { Report, Spot } from './model';

const LINES_AROUND = 2;
const WIDTH = 160;

const cut = (line: string) => escapeLines(line.length > WIDTH ? `${line.slice(0, WIDTH)}…` : line);

/** Gathers the places that the page names, and then the lines around them. */
export class Excerpts {
  readonly #wanted = new Map<string, { spot: Spot; origin: Partial<Origin> }[]>();

  spotOf<T extends object>(origin: Partial<Origin>, rest: T): Spot & T {
    const used = origin.usedAt && { used: this.spotOf(origin.usedAt, {}) };
    const spot: Spot & T = { place: placeOf(origin), ...used, ...rest };
    const { filepath, line } = origin;
    if (filepath && line) addTo(this.#wanted, filepath, { spot, origin });
    return spot;
  }

  /** Reads each file once, and points the spots at their lines. */
  read({ layers }: Result, options: Options): Report['files'] {
    const patterns = options.sensitive?.map((path) => formatPath(toArray(path))) ?? [];
    const secretKey = new RegExp(keyNames(patterns), 'i');
    const words = publicWords([
      options.sections,
      layers.map(({ value, env, files, ignores, markers, skippedSections }): unknown => [
        value,
        env,
        files,
        ignores,
        markers.map(({ path }) => path),
        skippedSections?.map((it): unknown => [it.files, it.ignores]),
      ]),
    ]);
    const files: Report['files'] = [];
    for (const [filepath, wanted] of this.#wanted) {
      const text = textOf(filepath);
      if (text === '') continue;
      // A .env file has the secrets of other programs too.
      const isGuarded =
        wanted.some(({ origin }) => origin.source === 'dotenv') ||
        /(?:^|[/\\])\.env\b/.test(filepath) ||
        (patterns.length > 0 && (!isInPackage(filepath) || secretKey.test(text)));
      const lines = text.replace(/\n$/, '').split('\n');
      const lineAt: LineReader = isGuarded
        ? safeLines(text, patterns, words, filepath)
        : (index, from) => lines[index]?.slice(from) ?? '';

      const shown: Report['files'][number] = {};
      for (const {
        spot,
        origin: { line = 1, column = 1 },
      } of wanted) {
        if (column > WIDTH / 2) {
          spot.near = cut(lineAt(line - 1, column - 1));
          continue;
        }
        spot.at = [files.length, line];
        for (
          let at = Math.max(1, line - LINES_AROUND);
          at <= Math.min(lines.length, line + LINES_AROUND);
          at++
        )
          shown[at] ??= cut(lineAt(at - 1));
      }
      files.push(shown);
    }
    return files;
  }
}
