// What a merge, or a copy from a web page, leaves in a file. A parser would complain of something else.
import { fail, type ErrorParts } from '../core/errors';
import { positionAt } from '../core/scan';

const LEFTOVERS: [RegExp, string][] = [
  [
    /^(?:<{7}|>{7})(?: |$)/m,
    'The file has a merge conflict. Keep one side, and delete the lines that start with <<<<<<<, ======= and >>>>>>>.',
  ],
  [
    /```(?<=^\s*```)|```(?<=\n```)\s*$/,
    'The file has a Markdown code fence around it. Delete the lines that start with ```.',
  ],
];

/** Throws if a text that could not be read has such a thing in it. */
export function refuseLeftovers(text: string, parts: Partial<ErrorParts> = {}): void {
  for (const [pattern, reason] of LEFTOVERS) {
    const at = text.search(pattern);
    if (at !== -1) fail('SYNTAX_ERROR', reason, { ...positionAt(text, at), text, ...parts });
  }
}
