// What is said of the lines that were found, and of what the proof does not cover.
import { formatPath } from '../../core/paths';
import type { Origin } from '../../index';
import type { Tool } from '../../tools/tool';
import { isSpeltAlike } from '../loading/corrections';
import { textOf } from '../loading/read-json';
import { counted } from '../project/coverage';
import { isRuleOff } from '../project/settings';
import { showPatterns } from '../showing/patterns';
import type { Problem } from '../showing/problems';
import { placeOf } from '../showing/show-origin';
import { type Candidate, idOf, isCode } from './candidates';
import { VARIABLES } from './proof';

/** The origins only choose the words. That the key can go is proved. */
function reasonFor(tool: Tool, { path, uses }: Candidate, unused: Set<string>): string {
  const places = (origins: (Origin | undefined)[]) => {
    const all = [...new Set(origins.map((it) => it && placeOf(it)))];
    return all.length === 1 ? all[0] : undefined;
  };
  const valueOf = ({ origins, index }: Candidate['uses'][number], step = 0) =>
    origins[index + step]?.value;
  const inherited = uses.map(({ origins, index }) => origins[index - 1]);
  if (uses.every((it) => it.index > 0 && isSpeltAlike(tool, path, valueOf(it, -1), valueOf(it))))
    return `repeats what ${places(inherited) ?? 'an earlier layer'} gives`;
  if (uses.every(({ origins, index }) => index < origins.length - 1))
    return `is always overridden by ${places(uses.map(({ origins }) => origins.at(-1))) ?? 'later layers'}`;
  const [undone] = inherited.filter((it) => it && unused.has(idOf(it)));
  if (undone) return `only undoes ${placeOf(undone)}, so the two can go together`;
  const isNeverOn = uses.every(({ origins, index }) =>
    origins.slice(0, index + 1).every(({ value }) => isRuleOff(tool, path, value)),
  );
  return isNeverOn ? 'turns off what nothing turns on' : 'changes nothing for any file';
}

export function warningsAbout(tool: Tool, lines: Candidate[]): Problem[] {
  const ids = new Set(lines.map(idOf));
  return lines
    .toSorted(
      (a, b) => a.filepath.localeCompare(b.filepath) || a.line - b.line || a.column - b.column,
    )
    .map((it) => {
      const { filepath, line, column, path, files, isItem } = it;
      const patterns = files === undefined ? '' : `, for ${showPatterns(files)},`;
      const what = isItem
        ? { message: `This section${patterns} matches no file of the project.` }
        : { message: `"${formatPath(path)}" ${reasonFor(tool, it, ids)}.`, path };
      return { code: 'UNUSED', filepath, line, column, ...what };
    });
}

/** `reasons` has one for each line. */
export function noteOnPassedOver(reasons: string[]): string[] {
  const counts = [...new Set(reasons)].map(
    (reason) => `${reasons.filter((it) => it === reason).length} ${reason}`,
  );
  return counts.length > 0
    ? [`Passed over ${counted(reasons.length, 'line')} that may look unused: ${counts.join('; ')}.`]
    : [];
}

/** Those that the text names. A branch that did not run may read them. */
function variablesIn(filepath: string): string[] {
  const text = textOf(filepath);
  const found = (pattern: RegExp) => [...text.matchAll(pattern)].map(([, name = '']) => name);
  if (!isCode(filepath)) return found(/\$\{([A-Z_][A-Z\d_]*)/g);
  const unpacked = found(/\{([^{}]*)\}\s*=\s*(?:process\.)?env\b/g).flatMap((names) =>
    names.split(',').flatMap((it) => /\w+/.exec(it)?.[0] ?? []),
  );
  return [
    ...found(/\bprocess\.env(?:\??\.|\[['"`])(\w+)/g),
    ...found(/\benv(?:\??\.|\[['"`])([A-Z_][A-Z\d_]+)\b/g),
    ...unpacked,
  ];
}

/** `read` are the variables that were seen to be read, and `sources` the files of the config. */
export function noteOnVariables(read: string[], sources: string[]): string[] {
  // What went through all of them has read each, and means none.
  const seen = read.includes('*') ? read.filter((name) => !(name in process.env)) : read;
  const names = new Set([...sources.flatMap(variablesIn), ...seen]);
  const others = [...names].filter((name) => name !== '*' && !(name in VARIABLES));
  return others.length > 0
    ? [
        `The config reads ${others.join(', ')}. With other values than today's, a line that is called unused may be needed.`,
      ]
    : [];
}
