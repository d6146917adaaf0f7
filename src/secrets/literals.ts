// In code, only texts, numbers, regular expressions and comments can spell a secret out.
import { endOf, parseFile, startOf, walk } from '../formats/code/tree';

export type Span = [start: number, end: number];

const LITERAL = /^(?:(?:String|Directive|Numeric|BigInt|RegExp|Template)Literal|JSXText)$/;

/** Where they stand in the text, in order. A template is one, whatever it holds. */
function spansIn(filepath: string, text: string): Span[] {
  const { program, comments } = parseFile(filepath, text);
  const spans = (comments ?? []).map(({ start = 0, end = 0 }): Span => [start, end]);
  walk(program, (node, parent) => {
    // A key needs no quotes. One that is more than a plain word may hold a secret.
    const isKey =
      node.type === 'Identifier' && parent?.type === 'ObjectProperty' && parent.key === node;
    if (isKey && /[^a-z]/i.test(node.name)) spans.push([startOf(node), endOf(node)]);
    if (!LITERAL.test(node.type)) return true;
    spans.push([startOf(node), endOf(node)]);
    return false;
  });
  let reached = 0;
  return spans
    .sort(([a], [b]) => a - b)
    .filter(([start, end]) => {
      const isInTemplate = start < reached;
      reached = Math.max(reached, end);
      return !isInTemplate;
    });
}

interface Literals {
  /** The stretches of the line that they cover. */
  spans: Span[];
  /** The first of them started on an earlier line. */
  startsInside: boolean;
}

/** Those of each line. Nothing, if the text does not parse or there is no parser. */
export function literalsByLine(filepath: string, text: string): Literals[] | undefined {
  let spans: Span[];
  try {
    spans = spansIn(filepath, text);
  } catch {
    return undefined;
  }
  let [lineStart, next] = [0, 0];
  return text.split('\n').map((line) => {
    const lineEnd = lineStart + line.length;
    const own: Span[] = [];
    const startsInside = (spans[next]?.[0] ?? Infinity) < lineStart;
    for (let span = spans[next]; span && span[0] < lineEnd; span = spans[++next]) {
      const start = Math.max(span[0] - lineStart, line.search(/\S|$/));
      const end = Math.min(span[1], lineEnd) - lineStart;
      if (start < end) own.push([start, end]);
      if (span[1] > lineEnd) break;
    }
    lineStart = lineEnd + 1;
    return { spans: own, startsInside };
  });
}
