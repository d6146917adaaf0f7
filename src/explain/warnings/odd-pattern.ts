import { toArray } from '../../core/values';
import { isPublished, type CheckInput, type Finding } from './check';

/** A comma or a space between two patterns, and not inside braces. */
const BETWEEN_PATTERNS = /(?<!\{[^}]*)(?:\s*,\s*|\s+(?=!?\*))/;

/** Each slip: how to spot it, what it does, and how to mend it. */
const SLIPS: [spot: RegExp, problem: string, mend: (pattern: string) => string][] = [
  [
    /\\[*\w]/,
    'has a backslash, which escapes and does not separate folders',
    (it) => it.replace(/\\(?=[*\w.{])/g, '/'),
  ],
  [
    /(?<![^./])\([^()]*\|[^()]*\)/,
    'takes its parentheses as they are',
    (it) =>
      it.replace(
        /(?<![^./])\(([^()]*\|[^()]*)\)/g,
        (_, all: string) => `{${all.replaceAll('|', ',')}}`,
      ),
  ],
  [
    /\.\{[^{},.]+\}/,
    'has braces around one choice, which are taken as they are',
    (it) => it.replace(/\.\{([^{},.]+)\}/g, '.$1'),
  ],
  [
    /\{[^{}]*(?:\s,|,\s)[^{}]*\}/,
    'has a space in its braces, which becomes a part of the name',
    (it) => it.replace(/\{[^{}]*\}/g, (all) => all.replace(/\s*([{,}])\s*/g, '$1')),
  ],
];

function adviceOn(pattern: string, hasOwnMatcher: boolean): string | undefined {
  const [, excluded] = /^!\((.*\/.*)\)$/.exec(pattern) ?? [];
  if (!hasOwnMatcher && /!\([^()]*\//.test(pattern)) {
    const advice = excluded
      ? `Did you mean "!${excluded.includes('|') ? `{${excluded.replaceAll('|', ',')}}` : excluded}"?`
      : 'List what to leave out as a pattern of its own, after a "!".';
    return `has a slash inside !(…), which stands for one name only. ${advice}`;
  }
  // A tool that matches for itself may well read parentheses as a group.
  const slips = SLIPS.filter(
    ([spot, problem]) => spot.test(pattern) && !(hasOwnMatcher && problem.includes('parentheses')),
  );
  const mended = slips.reduce((text, [, , mend]) => mend(text), pattern);
  const parts = mended.split(BETWEEN_PATTERNS);
  if (parts.length > 1 && parts.every(Boolean) && mended.includes('*'))
    return `is one pattern, not several. Did you mean the list ${JSON.stringify(parts).replaceAll('","', '", "')}?`;
  return slips[0] && `${slips[0][1]}. Did you mean "${mended}"?`;
}

export function* oddPatterns({ history, sections }: CheckInput): Generator<Finding> {
  for (const { layer } of history.records) {
    if (!sections || isPublished(layer)) continue;
    for (const { section, at, locate } of layer.listedSections ?? []) {
      for (const key of [sections.files, sections.ignores]) {
        for (const [index, pattern] of toArray(section[key]).entries()) {
          const advice =
            typeof pattern === 'string' &&
            pattern.length < 500 &&
            adviceOn(pattern, Boolean(sections.match));
          if (!advice) continue;
          const path = pattern === section[key] ? [key] : [key, index];
          yield {
            filepath: layer.filepath,
            ...locate(path),
            path: [...at, ...path],
            message: `"${pattern}" ${advice}`,
          };
        }
      }
    }
  }
}
