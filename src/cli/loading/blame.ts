// A tool says what is wrong, but seldom where. Its message names a key or a value, and we know their lines.
import { basename } from 'node:path';
import { isContainer } from '../../core/values';
import type { Path } from '../../index';
import { escapeRegExp } from '../../secrets/mask';
import type { Finding, PlacedFinding, Result } from '../../tools/tool';
import { winnerOf } from '../showing/parts';

const DEPTH = 3;

function* placesIn(value: unknown, above: Path = []): Generator<[Path, unknown]> {
  if (!isContainer(value) || above.length === DEPTH) return;
  for (const [key, inner] of Object.entries(value)) {
    const path = [...above, Array.isArray(value) ? Number(key) : key];
    yield [path, inner];
    // What is inside a rule is on the rule's line.
    if (above.length === 0 || !Array.isArray(inner)) yield* placesIn(inner, path);
  }
}

/** A key in quotes, after a dot or a word that announces it, or in a pointer such as "/rules/semi/1". */
const mentionOf = (key: string) =>
  new RegExp(`(?:["'\`]|\\B\\.|rule |Invalid |: )${key}(?![\\w/-])|"(?:/[^"/]+)*/${key}["/]`);

/** The path that a message speaks of: the deepest that it names, and of those the first. */
function pathNamedIn(message: string, config: unknown): Path | undefined {
  const mention = (word: unknown) =>
    typeof word === 'string' && message.includes(word) && word !== ''
      ? message.search(mentionOf(escapeRegExp(word)))
      : -1;
  const named = [...placesIn(config)]
    // An item of a list has no name but its text.
    .map(([path, value]) => ({
      path,
      at: mention(typeof path.at(-1) === 'number' ? value : path.at(-1)),
    }))
    .filter(({ at }) => at !== -1);
  return named.toSorted((a, b) => b.path.length - a.path.length || a.at - b.at)[0]?.path;
}

/** Gives a finding its line, from the first of `readings` that has the key. Failing that, it has the config file. */
export function withPlace(finding: Finding, readings: (Result | undefined)[]): PlacedFinding {
  if (finding.filepath) return finding;
  for (const reading of readings) {
    const path = reading && pathNamedIn(finding.message, reading.config);
    if (!path) continue;
    const explanation = reading.explain(path);
    const layers = explanation.origins.filter(({ line }) => line !== undefined);
    // Some tools check each file by itself, and say which.
    const [firstLine = ''] = finding.message.split('\n');
    const inNamedFile = layers.findLast(({ filepath = '' }) =>
      firstLine.endsWith(`${basename(filepath)}:`),
    );
    const {
      filepath = reading.filepath,
      line,
      column,
      usedAt,
    } = inNamedFile ?? winnerOf(explanation) ?? {};
    return { ...finding, path, filepath, line, column, usedAt };
  }
  return { ...finding, filepath: readings[0]?.filepath };
}
