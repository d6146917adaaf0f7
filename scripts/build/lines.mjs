// esbuild keeps lines short by cutting strings too, with a backslash at the end of the line. A tool's
// bundler may indent our code, as Rollup does, and would so put spaces into those strings.
import { parse } from '@babel/parser';

/** `code`, with each string that was cut back on one line. */
export function withWholeStrings(code) {
  const { tokens } = parse(code, { tokens: true, allowReturnOutsideFunction: true });
  const parts = [];
  let done = 0;
  for (const { type, start, end } of tokens) {
    if (type.label !== 'string' && type.label !== 'template') continue;
    const whole = code
      .slice(start, end)
      .replace(/\\[^]/g, (escape) => (escape === '\\\n' ? '' : escape));
    parts.push(code.slice(done, start), whole);
    done = end;
  }
  return parts.join('') + code.slice(done);
}
