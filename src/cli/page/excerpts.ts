import type { Origin } from '../../index';
import type { Options, Result } from '../commands/command';
import { readText } from '../read-as';
import { placeOf } from '../show-origin';
import { escapeLines } from '../terminal';
import type { Report, Spot } from './model';
import { Visible } from './visible';

const LINES_AROUND = 2;
const WIDTH = 160;

export const isPublished = (filepath = '') => /[/\\]node_modules[/\\]/.test(filepath);

const cut = (line: string) => escapeLines(line.length > WIDTH ? `${line.slice(0, WIDTH)}…` : line);

/** Gathers the places that the page names, and then the lines around them. */
export class Excerpts {
  readonly #wanted = new Map<string, { spot: Spot; origin: Partial<Origin> }[]>();

  spotOf<T extends object>(origin: Partial<Origin>, rest: T): Spot & T {
    const spot = { place: placeOf(origin), ...rest };
    const { filepath, line } = origin;
    if (filepath && line && !this.#wanted.get(filepath)?.push({ spot, origin }))
      this.#wanted.set(filepath, [{ spot, origin }]);
    return spot;
  }

  /** Reads each file once, and points the spots at their lines. */
  async read({ layers }: Result, options: Options): Promise<Report['files']> {
    const visible = new Visible(layers, options);
    const files: Report['files'] = [];
    for (const [filepath, wanted] of this.#wanted) {
      const text = await readText(filepath).catch(() => undefined);
      if (text === undefined) continue;
      // A .env file has the secrets of other programs too.
      const isGuarded =
        wanted.some(({ origin }) => origin.source === 'dotenv') ||
        /(?:^|[/\\])\.env\b/.test(filepath) ||
        (Boolean(options.sensitive?.length) &&
          (!isPublished(filepath) || visible.mentionsSecret(text)));
      const isCode = /\.[cm]?[jt]sx?$/i.test(filepath);
      const lines = text.replace(/\n$/, '').split('\n');
      const masked = isGuarded && isCode ? visible.maskCode(text) : undefined;
      const show = (line: string) =>
        cut(isGuarded ? visible.maskData(line.slice(0, WIDTH + 1)) : line);

      const shown: Report['files'][number] = {};
      for (const {
        spot,
        origin: { line = 1, column = 1 },
      } of wanted) {
        if (column > WIDTH / 2) {
          spot.near = show(lines[line - 1]?.slice(column - 1) ?? '');
          continue;
        }
        spot.at = [files.length, line];
        for (
          let at = Math.max(1, line - LINES_AROUND);
          at <= Math.min(lines.length, line + LINES_AROUND);
          at++
        )
          shown[at] ??= masked ? cut(masked[at - 1] ?? '') : show(lines[at - 1] ?? '');
      }
      files.push(shown);
    }
    return files;
  }
}
