// The file that `print --all` writes. docs/command.md describes its format, which has to keep opening.
import { fail } from '../../core/errors';
import { getOwn, isArray } from '../../core/values';
import type { Path } from '../../index';
import { mapTexts } from '../showing/show-value';
import type { Project } from '.';
import { savedTextFor } from './portable';
import type { Setting } from './settings';

const FORMAT = 'presetry project';
const VERSION = 1;

/** Indexes into `paths` and `values`: the key, the written value, and the one in force. */
type Row = [path: number, written: number | null, inForce?: number];

/** Gives each distinct value one index. */
class Table {
  readonly #indexes = new Map<string, number>();

  indexOf(value: unknown): number {
    const text = JSON.stringify(value);
    if (!this.#indexes.has(text)) this.#indexes.set(text, this.#indexes.size);
    return this.#indexes.get(text) as number;
  }

  get texts(): string[] {
    return [...this.#indexes.keys()];
  }
}

const listOf = (lines: string[]) => (lines.length > 0 ? `[\n${lines.join(',\n')}\n]` : '[]');

export function savedText({ tool, toolVersion, configs, leftOut }: Project): string {
  const [paths, values, rows] = [new Table(), new Table(), new Table()];
  function rowOf({ path, written, inForce }: Setting): Row {
    const row: Row = [paths.indexOf(path), written === undefined ? null : values.indexOf(written)];
    return inForce === undefined ? row : [row[0], row[1], values.indexOf(inForce)];
  }
  // Files that got there by different sections may have the same config.
  const filesBySettings = new Map<string, string[]>();
  for (const { settings, files } of configs) {
    const indexes = [...settings.values()].map((it) => rows.indexOf(rowOf(it)));
    const key = JSON.stringify(indexes.sort((a, b) => a - b));
    filesBySettings.set(key, (filesBySettings.get(key) ?? []).concat(files));
  }
  const groups = [...filesBySettings].map(
    ([settings, files]) => `{"settings":${settings},"files":${JSON.stringify(files.sort())}}`,
  );
  const heading = JSON.stringify({ format: FORMAT, version: VERSION, tool, toolVersion });
  return [
    heading.slice(0, -1),
    `"paths":${listOf(paths.texts)}`,
    `"values":${listOf(values.texts)}`,
    `"settings":[${rows.texts.join()}]`,
    `"configs":${listOf(groups)}`,
    `"leftOut":${JSON.stringify(leftOut)}}`,
  ].join(',\n');
}

/** Whether a text is a saved project, or the start of one. A formatter may have been over it. */
export function isSavedProject(text: string): boolean {
  const start = text.slice(0, 200).replace(/\s/g, '');
  const mark = `{"format":"${FORMAT.replace(' ', '')}"`;
  return text.includes(`"${FORMAT}"`)
    ? /"format"\s*:\s*"presetry project"/.test(text)
    : start.length > 2 && mark.startsWith(start);
}

/** `filepath` is only for errors. */
export function readSaved(text: string, tool: string, filepath: string, cwd: string): Project {
  function refuse(reason: string): never {
    fail('INVALID_CONFIG', `This saved project ${reason}`, { filepath });
  }
  const AGAIN = `Save it again with "print ${tool} --all --json".`;
  let saved: unknown;
  try {
    saved = JSON.parse(text);
  } catch {
    fail('SYNTAX_ERROR', `This saved project is cut off, or damaged. ${AGAIN}`, { filepath });
  }
  const [version, owner, toolVersion] = ['version', 'tool', 'toolVersion'].map((key) =>
    getOwn(saved, key),
  );
  if (typeof version === 'number' && version > VERSION)
    refuse(
      `has format version ${version}, which is newer than this presetry reads (${VERSION}). Upgrade presetry.`,
    );

  const damaged = () => refuse(`is damaged. ${AGAIN}`);
  if (version !== VERSION || typeof owner !== 'string') damaged();
  if (owner !== tool) refuse(`is of the tool "${String(owner)}", and not of "${tool}".`);
  const list = (value: unknown) => (isArray(value) ? value : damaged());
  const names = (value: unknown) =>
    list(value).map((it) => (typeof it === 'string' ? it : damaged()));
  const itemOf = <T>(items: T[], index: unknown) =>
    typeof index === 'number' && index in items ? (items[index] as T) : damaged();

  // An earlier presetry left some absolute paths and tokens in.
  const asToday = (key: string) => list(mapTexts(getOwn(saved, key), savedTextFor(cwd)));
  const [paths, values] = [asToday('paths'), asToday('values')];
  const rows = list(getOwn(saved, 'settings')).map((row): [string, Setting] => {
    const [at, ...indexes] = list(row);
    const path = list(itemOf(paths, at)) as Path;
    const [written, inForce] = indexes.map((it) => (it === null ? undefined : itemOf(values, it)));
    return [JSON.stringify(path), { path, written, inForce }];
  });
  return {
    tool,
    toolVersion: typeof toolVersion === 'string' ? toolVersion : undefined,
    configs: list(getOwn(saved, 'configs')).map((config) => ({
      settings: new Map(list(getOwn(config, 'settings')).map((index) => itemOf(rows, index))),
      files: names(getOwn(config, 'files')),
    })),
    leftOut: names(getOwn(saved, 'leftOut')),
  };
}
