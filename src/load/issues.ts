import { fail, formatPlace, type ErrorCode, type Issue } from '../core/errors';
import type { Origin } from '../core/origin';
import { formatPath, type Path } from '../core/paths';
import { MASKED, type Mask } from '../secrets/mask';

function describeOrigin(origin: Origin): string {
  const place = formatPlace(origin);
  const name = origin.source === 'preset' ? `preset ${origin.name}` : origin.name;
  if (place && name) return `${name} (${place})`;
  const position = origin.source === 'url' && origin.line ? `:${origin.line}:${origin.column}` : '';
  return place || (name ? name + position : `the ${origin.source}`);
}

/** Throws one error that lists every problem, each with the origin of its value. */
export function reportIssues(
  code: ErrorCode,
  heading: string,
  problems: readonly { path: Path; message: string }[],
  originsOf: (path: Path) => readonly Origin[],
  mask?: Mask,
): never {
  const issues = problems.map(({ path, message }): Issue => {
    // A library may quote a value trimmed or cut short, which would slip past the mask.
    const unquoted = mask?.covers(path)
      ? message.replace(/\b(was|received:?) ["'`\d][^]*?(\)?)$/i, `$1 ${MASKED}$2`)
      : message;
    const origin = originsOf(path).at(-1);
    return { path, message: mask?.text(unquoted) ?? message, ...(origin && { origin }) };
  });
  const lines = issues.map(({ path, message, origin }) => {
    const verb = origin?.value === undefined ? 'removed by' : 'from';
    const source = origin ? `\n      ${verb} ${describeOrigin(origin)}` : '';
    return `  - ${formatPath(path) || '(the config)'}: ${message}${source}`;
  });
  fail(code, [heading, ...lines].join('\n'), { issues });
}
