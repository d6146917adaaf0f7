// The file that `print --all` writes. docs/command.md describes its format, which has to keep opening.
import { fail } from '../../core/errors';
import { getOwn, isArray } from '../../core/values';
import type { Path } from '../../index';
import { mapTexts } from '../showing/show-value';
import { savedTextFor } from './portable';
import type { Setting, SettingsByPath } from './settings';
import type { Snapshot } from './snapshot';

const FORMAT = 'presetry project';
const VERSION = 2;

/** Indexes into `paths` and `values`: the key, the written value, the one in force, and the key that implies that. */
type Row = (number | null)[];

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

/** A shell may pass the text through a code page, which only ASCII survives. */
const inAscii = (json: string) =>
  json.replace(/[^ -~\n]/g, (it) => `\\u${it.charCodeAt(0).toString(16).padStart(4, '0')}`);

export function savedText({ tool, env, configs, refused, leftOut }: Snapshot): string {
  const [paths, values, rows] = [new Table(), new Table(), new Table()];
  function rowOf({ path, written, inForce, cause }: Setting): Row {
    const indexes = [written, inForce].map((it) => (it === undefined ? null : values.indexOf(it)));
    const row = [paths.indexOf(path), ...indexes, cause ? paths.indexOf(cause) : null];
    return row.slice(0, row.findLastIndex((it) => it !== null) + 1);
  }
  const indexesOf = (settings: SettingsByPath | undefined) =>
    settings && [...settings.values()].map((it) => rows.indexOf(rowOf(it))).sort((a, b) => a - b);

  // Files that got there by different sections may have the same config.
  const filesByConfig = new Map<string, string[]>();
  for (const { run, env, config, toolVersion, settings, translated, files } of configs) {
    const key = JSON.stringify({
      run,
      env,
      config,
      toolVersion,
      settings: indexesOf(settings),
      translated: indexesOf(translated),
    });
    filesByConfig.set(key, (filesByConfig.get(key) ?? []).concat(files));
  }
  const groups = [...filesByConfig].map(
    ([key, files]) => `${key.slice(0, -1)},"files":${JSON.stringify(files.sort())}}`,
  );
  const toolVersion = configs.find((it) => it.toolVersion)?.toolVersion;
  const parts = [
    JSON.stringify({ format: FORMAT, version: VERSION, tool, toolVersion, env }).slice(0, -1),
    `"paths":${listOf(paths.texts)}`,
    `"values":${listOf(values.texts)}`,
    `"settings":[${rows.texts.join()}]`,
    `"configs":${listOf(groups)}`,
    `"refused":${listOf(refused.map((it) => JSON.stringify(it)))}`,
    `"leftOut":${JSON.stringify(leftOut)}}`,
  ];
  return inAscii(parts.join(',\n'));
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
export function readSaved(text: string, tool: string, filepath: string, cwd: string): Snapshot {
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
  const [version, owner] = [getOwn(saved, 'version'), getOwn(saved, 'tool')];
  if (typeof version === 'number' && version > VERSION)
    refuse(
      `has format version ${version}, which is newer than this presetry reads (${VERSION}). Upgrade presetry.`,
    );

  const damaged = () => refuse(`is damaged. ${AGAIN}`);
  if ((version !== 1 && version !== 2) || typeof owner !== 'string') damaged();
  if (owner !== tool) refuse(`is of the tool "${String(owner)}", and not of "${tool}".`);
  const list = (value: unknown) => (isArray(value) ? value : damaged());
  const names = (value: unknown) =>
    list(value).map((it) => (typeof it === 'string' ? it : damaged()));
  const itemOf = <T>(items: T[], index: unknown) =>
    typeof index === 'number' && index in items ? (items[index] as T) : damaged();

  const textAt = (holder: unknown, key: string) => {
    const value = getOwn(holder, key);
    return value === undefined || typeof value === 'string' ? value : damaged();
  };

  // Version 1 left some absolute paths and tokens in.
  const table = (key: string) =>
    list(version === 1 ? mapTexts(getOwn(saved, key), savedTextFor(cwd, 1)) : getOwn(saved, key));
  const [paths, values] = [table('paths'), table('values')];
  const pathAt = (index: unknown) => list(itemOf(paths, index)) as Path;
  const rows = list(getOwn(saved, 'settings')).map((row): [string, Setting] => {
    const [at, first, second, cause] = list(row);
    const [written, inForce] = [first, second].map((it) =>
      it == null ? undefined : itemOf(values, it),
    );
    const path = pathAt(at);
    return [
      JSON.stringify(path),
      { path, written, inForce, cause: cause == null ? undefined : pathAt(cause) },
    ];
  });
  const settingsAt = (indexes: unknown) =>
    new Map(list(indexes).map((index) => itemOf(rows, index)));

  return {
    version: version === 1 ? 1 : 2,
    tool,
    env: textAt(saved, 'env'),
    configs: list(getOwn(saved, 'configs')).map((config) => ({
      run: textAt(config, 'run') ?? '.',
      env: textAt(config, 'env'),
      config: textAt(config, 'config'),
      toolVersion: textAt(version === 1 ? saved : config, 'toolVersion'),
      settings: settingsAt(getOwn(config, 'settings')),
      translated: getOwn(config, 'translated')
        ? settingsAt(getOwn(config, 'translated'))
        : undefined,
      files: names(getOwn(config, 'files')),
    })),
    refused: list(version === 1 ? [] : getOwn(saved, 'refused')).map((it) => ({
      config: textAt(it, 'config'),
      env: textAt(it, 'env'),
      message: textAt(it, 'message') ?? damaged(),
      isUnreadable: getOwn(it, 'isUnreadable') === true,
      files: names(getOwn(it, 'files')),
    })),
    leftOut: names(getOwn(saved, 'leftOut')),
  };
}
