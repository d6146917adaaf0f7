// The lines that may be needed for a reason which no trial can show. They are passed over.
import { basename, dirname, extname, join } from 'node:path';
import { isInPackage } from '../../core/layer';
import { isArray } from '../../core/values';
import { homeFolder } from '../../disk/files';
import { leadsOut, pathFrom } from '../../disk/inside';
import type { Origin } from '../../index';
import { remembering } from '../../tools/values';
import { madeUpNames } from '../loading/made-up-names';
import { textOf } from '../loading/read-json';
import { homeOf } from '../project/configs';
import { ignoringBy, repositoryOf } from '../project/files';
import type { Project } from '../project/runs';
import { isRuleOff } from '../project/settings';
import { type Candidate, isCode, type ReadGroup } from './candidates';
import { publishedFiles } from './published';

const MARK = /(?:\/\/|\/\*|#|;).*\bpresetry-keep\b/;
const ONLY_COMMENT = /^\s*(?:\/\/|\/\*|\*|#|;|$)/;

/** The last line of the key or the entry that starts on a line, as its indent shows. Both are indexes. */
function endOfBlock(lines: string[], start: number): number {
  const indentOf = (index: number) => lines[index]?.search(/\S/) ?? -1;
  // In YAML, the items of a list may stand right below their key.
  const opensList = /:\s*(?:#.*)?$/.test(lines[start] ?? '');
  const isInside = (index: number) =>
    ONLY_COMMENT.test(lines[index] ?? '') ||
    indentOf(index) > indentOf(start) ||
    (opensList && indentOf(index) === indentOf(start) && /^\s*- /.test(lines[index] ?? ''));
  let end = start;
  for (let next = start + 1; next < lines.length && isInside(next); next++)
    if (!ONLY_COMMENT.test(lines[next] ?? '')) end = next;
  return end;
}

function isKept({ line, isItem }: Candidate, lines: string[]): boolean {
  const own = line - 1;
  return lines.some((text, index) => {
    if (!MARK.test(text)) return false;
    const standsAlone = ONLY_COMMENT.test(text.replace(/^\s*\/\*.*?\*\//, ''));
    const start = standsAlone
      ? lines.findIndex((it, at) => at > index && !ONLY_COMMENT.test(it))
      : index;
    // A section stays if one of its keys does.
    const isAround = isItem && own <= start && start <= endOfBlock(lines, own);
    return isAround || (start <= own && own <= endOfBlock(lines, start));
  });
}

/** Gives a function that says why a line is to be passed over, if it is. The words follow a number of lines. */
export function doubtsIn(
  project: Project,
  groups: ReadGroup[],
): (line: Candidate) => string | undefined {
  const { cwd, tool } = project.reader;
  const linesOf = remembering((filepath: string) => textOf(filepath).split('\n'));
  const published = publishedFiles(project);
  const repository = repositoryOf(cwd);
  const isGitIgnored = ignoringBy(cwd, { files: '.gitignore' });
  const listed = new Set([...project.files, ...project.skipped]);

  /** In another clone, or on another machine, the file is not there. */
  function isPersonal({ filepath }: Origin): boolean {
    if (!filepath || isInPackage(filepath) || listed.has(filepath)) return false;
    const isOutside = leadsOut(pathFrom(cwd, filepath));
    if (!isOutside) return true;
    return repository
      ? leadsOut(pathFrom(repository, filepath))
      : homeOf(filepath) === homeFolder();
  }

  // A config that was not read may extend one of the others.
  const loaded = new Set(
    groups.flatMap(({ result }) => result.layers.map(({ filepath }) => filepath)),
  );
  const unseen = [...listed].filter(
    (it) => tool.configNames?.test(basename(it)) && !loaded.has(it),
  );
  const mayServeUnseen = remembering((filepath: string) => {
    const name = basename(filepath, extname(filepath));
    const stem = `/${name === 'index' ? basename(dirname(filepath)) : name}`;
    return unseen.some((it) => textOf(it).includes(stem));
  });

  function isOffWithOptions({ path, uses }: Candidate): boolean {
    return uses.some(({ origins, index }) => {
      const [own, last] = [origins[index]?.value, origins.at(-1)?.value];
      return isArray(own) && own.length > 1 && [own, last].some((it) => isRuleOff(tool, path, it));
    });
  }

  function isForAbsentFiles({ filepath, files }: Candidate): boolean {
    const names = madeUpNames(files, tool.usualExtension).map((it) => join(homeOf(filepath), it));
    const isInEmptySubmodule = (name: string) => project.absent.some((it) => name.startsWith(it));
    return names.some((name) => isGitIgnored(name) || isInEmptySubmodule(name));
  }

  return (line) => {
    const { filepath, path, uses, isItem } = line;
    const origins = uses.flatMap((it) => it.origins);
    const files = new Set([filepath, ...origins.flatMap((it) => it.filepath ?? [])]);
    const asksForCaller = (it: string) =>
      isCode(it) && /\.caller\s*\(|\bcaller\s*[,}]/.test(textOf(it));
    if (isKept(line, linesOf(filepath))) return 'marked with presetry-keep';
    if (published.has(filepath)) return 'in a file that a package.json offers to others';
    if (mayServeUnseen(filepath)) return 'that a config which was not read may need';
    if (!isItem && tool.isOfOtherProgram(path)) return 'for another program';
    if (isOffWithOptions(line)) return 'with the options of a rule that a comment may turn on';
    if (isItem && isForAbsentFiles(line))
      return 'for files that git ignores, or that are not checked out';
    if (origins.some(isPersonal))
      return 'needless only because of a git-ignored or personal config';
    return [...files].some(asksForCaller) ? 'in code that asks for its caller' : undefined;
  };
}
