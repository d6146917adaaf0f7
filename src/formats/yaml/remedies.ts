// The mistakes that people make in YAML, and what to do about each.

/** Each is tried on the text from the start of the word at which the parser stopped. */
const AT_THE_PLACE: [RegExp, string][] = [
  [/^\*(?![\w-]+(?:[\s,\]}]|$))/, 'Put a value that starts with * in quotes.'],
  [/^[@`%]/, 'Put a value that starts with @, % or a backtick in quotes.'],
  [/^!/, 'Put a value that starts with ! in quotes.'],
];

/** Each is tried on that line, and then on the one before it. */
const ON_THE_LINE: [RegExp, string][] = [
  [/^ *\t/, 'Indent with spaces, not with tabs.'],
  [/^[\s-]*[\w.-]+:(?![\s/]|$)/, 'Add a space after the colon.'],
  [/^\s*[\w.-]+\s*=/, 'Write "key: value", not "key = value".'],
  [/^[\s-]*[\w.-]+: +[^\s"'[{#][^#]*:(?: |$)/, 'Put a value that holds ": " in quotes.'],
  [/"[^"]*\\[^"\\nt]/, 'In double quotes a backslash escapes; use single quotes.'],
];

export function remedyFor(text: string, offset: number): string | undefined {
  const lineStart = text.lastIndexOf('\n', offset - 1) + 1;
  const lineAt = (start: number) => text.slice(start, start + 500).split('\n', 1)[0] as string;
  const before = text.slice(Math.max(lineStart, offset - 200), offset);
  const word = lineAt(offset - (before.length - before.search(/[^\s[{,]*$/)));
  const lines = [lineStart, text.lastIndexOf('\n', lineStart - 2) + 1].map(lineAt);
  const found = AT_THE_PLACE.find(([pattern]) => pattern.test(word));
  return (found ??
    lines.map((line) => ON_THE_LINE.find(([pattern]) => pattern.test(line))).find(Boolean))?.[1];
}

/** A comment, text in quotes, a bracket, or a plain word. */
const TOKEN = /(?<=^|\s)#.*|"(?:[^"\\\n]|\\.)*"|'[^'\n]*'|[[\]{}]|[^\s[\]{},]+/gm;

/** The offset of a `[` or `{` before `offset` that opens a value, and is closed nowhere. */
export function unclosedBracket(text: string, offset: number): number | undefined {
  const open: number[] = [];
  for (const { 0: token, index } of text.matchAll(TOKEN)) {
    const startsValue = () =>
      /(?:^|[:-] ) *$/.test(text.slice(Math.max(index - 200, 0), index).replace(/[^]*\n/, ''));
    if (token === '[' || token === '{') {
      if (open.length > 0 || startsValue()) open.push(index);
    } else if (token === { '[': ']', '{': '}' }[text.charAt(open.at(-1) ?? -1)]) open.pop();
  }
  return open.findLast((at) => at <= offset);
}
