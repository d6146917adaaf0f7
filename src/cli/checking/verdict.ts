// What the installed tool finds wrong, for each distinct config of the project.
import { join } from 'node:path';
import { messageOf, partsOf } from '../../core/errors';
import { isInPackage } from '../../core/layer';
import { statOf } from '../../disk/files';
import { type AppliedLayer, loadConfig } from '../../index';
import type { Finding, PlacedFinding, Result } from '../../tools/tool';
import { findingOf, type Reading } from '../loading/answer';
import { withPlace } from '../loading/blame';
import { statusOf } from '../loading/file-status';
import { madeUpNames } from '../loading/made-up-names';
import { asTheTool, type OpenTool } from '../loading/open-tool';
import type { Reader } from '../loading/reader';
import { withAllSections } from '../loading/sections';
import { type Group, groupFiles, readGroup } from '../project/groups';
import { Progress } from '../showing/progress';
import { placeOf } from '../showing/show-origin';

export interface Verdict {
  findings: PlacedFinding[];
  /** What the tool could not be asked about, each as a sentence. */
  unchecked: string[];
  /** The config files that it was asked about. */
  configs: string[];
}

type Section = NonNullable<AppliedLayer['skippedSections']>[number];

/** Tells a section from the others, in every reading. */
const idOf = ({ filepath, line, column, label, files }: Section) =>
  JSON.stringify([filepath, line, column, label, files], (_, it: unknown) =>
    it instanceof RegExp ? String(it) : it,
  );

class Judging {
  readonly findings: PlacedFinding[] = [];
  /** The sections that have applied to a file, and those that have not yet, each with the folder of its config. */
  readonly applied = new Set<string>();
  readonly skipped = new Map<string, [Section, folder: string]>();
  readonly configs = new Set<string>();
  readonly tools = new Set<OpenTool>();
  /** The config files that no installed tool could be asked about. */
  readonly unasked = new Map<string, OpenTool>();
  readonly #seen = new Set<unknown>();

  async judge(group: Pick<Group, 'open' | 'options' | 'load'>): Promise<void> {
    const { open, options } = group;
    this.tools.add(open);
    if (!open.installed) {
      const { filepath } = (await group.load().catch(() => undefined)) ?? {};
      if (filepath) this.unasked.set(filepath, open);
      return;
    }
    let reading: Reading;
    try {
      reading = await readGroup(group);
    } catch (error) {
      const { filepath, line, column, reason, context = '' } = partsOf(error) ?? {};
      this.findings.push({
        message: reason ? reason + context : messageOf(error),
        filepath,
        line,
        column,
      });
      return;
    }
    const { result, answer, refusals } = reading;
    if (answer?.hasNoConfig) return;
    if (options.file && (await statusOf(open, options.file, result)).status === 'ignored') return;
    this.#noteSections(result);
    if (result.filepath) this.configs.add(result.filepath);
    const found = answer ? await this.#ask(open, options.file) : [];
    const allSections = found.length > 0 ? await withAllSections(options, result) : undefined;
    this.findings.push(...refusals, ...found.map((it) => withPlace(it, [result, allSections])));
  }

  /** Judges each config among these files that has not been judged yet. */
  async judgeFiles(groups: Group[]): Promise<void> {
    const progress = new Progress('Checking each config', groups.length);
    for (const group of groups) {
      progress.step();
      const layers = await group.load().then(
        (result) => result.layers.map(idOf).join(),
        () => group,
      );
      if (!this.#seen.has(layers)) await this.judge(group);
      this.#seen.add(layers);
    }
    progress.end();
  }

  async #ask(open: OpenTool, file: string | undefined): Promise<Finding[]> {
    const judge = async () => (await open.installed?.judge?.(file)) ?? [];
    return await asTheTool(open, judge).catch((error: unknown) => [findingOf(error)]);
  }

  #noteSections({ layers, filepath = '' }: Result): void {
    for (const layer of layers) {
      this.applied.add(idOf(layer));
      for (const section of layer.skippedSections ?? [])
        this.skipped.set(idOf(section), [section, join(filepath, '..')]);
    }
  }

  get untried(): [Section, string][] {
    return [...this.skipped].flatMap(([id, entry]) => (this.applied.has(id) ? [] : [entry]));
  }
}

/** In a workspace, some packages may have the tool installed, and others not. */
function whatWasNotAsked({ tools, unasked }: Judging): string[] {
  const notAsked = ({ name, whyNotAsked }: OpenTool, about = '') =>
    `${name} was not asked${about}, as ${whyNotAsked}. So the keys and their values are not checked.`;
  const asked = [...tools].filter(({ installed }) => installed);
  if (asked.length === 0) return [...tools].map((open) => notAsked(open));
  return [
    ...[...unasked].map(([filepath, open]) => notAsked(open, ` about ${placeOf({ filepath })}`)),
    ...asked
      .filter(({ installed }) => !installed?.judge)
      .map(({ name }) => `Only a part of ${name} is installed, so the values are not checked.`),
  ];
}

const wordsOf = ({ message, filepath, line }: Finding) => JSON.stringify([message, filepath, line]);

/** `groups` are those of the project's real files. A section that applies to none of them gets a made-up name. */
export async function verdictOn(reader: Reader, groups: Group[]): Promise<Verdict> {
  const judging = new Judging();
  for (const file of new Set([reader.file, undefined])) {
    const [open, options] = [
      await reader.toolFor(file),
      { ...(await reader.optionsFor(file)), file },
    ];
    await judging.judge({ open, options, load: () => loadConfig(options) });
  }
  await judging.judgeFiles(groups);

  // A section may hold more of them.
  const madeUp = new Set<string>();
  for (let size = -1; size < madeUp.size;) {
    size = madeUp.size;
    const names = judging.untried.flatMap(([{ files }, folder]) =>
      madeUpNames(files).map((it) => join(folder, it)),
    );
    // No tool meets a file that has the name of a folder.
    const fresh = [...new Set(names)].filter((it) => !madeUp.has(it) && !statOf(it)?.isDirectory());
    for (const name of fresh) madeUp.add(name);
    await judging.judgeFiles((await groupFiles(reader, fresh)).groups);
  }

  const own = judging.untried.filter(([it]) => !isInPackage(it.filepath ?? ''));
  const unchecked = whatWasNotAsked(judging);
  const findings = [...judging.findings, ...[...judging.tools].flatMap(({ warnings }) => warnings)];
  const isRefused = findings.some(({ isWarning }) => !isWarning);
  for (const [section] of isRefused ? [] : own)
    unchecked.push(
      `The section at ${placeOf(section)} is not checked: no file was found that it applies to.`,
    );
  return {
    findings: [...new Map(findings.map((it) => [wordsOf(it), it])).values()],
    unchecked: [...new Set(unchecked)],
    configs: [...judging.configs],
  };
}
