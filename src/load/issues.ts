import { fail, formatPlace, type ErrorCode, type Issue } from '../core/errors';
import type { Origin } from '../core/origin';
import { formatPath, type Path } from '../core/paths';
import type { History } from '../explain/history';
import { shownOrigins } from '../explain/shown';
import { MASKED } from '../secrets/mask';
import { withParts } from '../sources/read-source';
import { createContext } from './context';
import type { Load } from './plan';
import { refuseUnconvertedText } from './unconverted-text';

function describeOrigin(origin: Origin): string {
  const place = formatPlace({ filepath: origin.loadedBy, ...origin });
  const name = origin.source === 'preset' ? `preset ${origin.name}` : origin.name;
  if (place && name) return `${name} (${place})`;
  const position = origin.source === 'url' && origin.line ? `:${origin.line}:${origin.column}` : '';
  return place || (name ? name + position : `the ${origin.source}`);
}

/** The variables and flags that would set `path`. */
function namesFor(load: Load, path: Path): string[] {
  const context = createContext(load, load.journal);
  return [
    ...new Set(
      load.sources.flatMap(withParts).flatMap((source) => source.nameFor?.(path, context) ?? []),
    ),
  ];
}

/** Throws one error that lists every problem, each with the origin of its value. */
function reportIssues(
  code: ErrorCode,
  heading: string,
  problems: readonly Issue[],
  load: Load,
  history: History,
): never {
  const { mask } = load.journal;
  const issues = problems.map(({ path, message }): Issue => {
    // A library may quote a value trimmed or cut short, which would slip past the mask.
    const unquoted = mask?.covers(path)
      ? message.replace(/\b(was|received:?) ["'`\d][^]*?(\)?)$/i, `$1 ${MASKED}$2`)
      : message;
    const origin = shownOrigins(history, path, mask).at(-1);
    return { path, message: mask?.text(unquoted) ?? message, ...(origin && { origin }) };
  });
  const lines = issues.map(({ path, message, origin }) => {
    const verb = origin?.value === undefined ? 'removed by' : 'from';
    const source = origin ? `\n      ${verb} ${describeOrigin(origin)}` : '';
    const names = origin?.value == null && path.length > 0 ? namesFor(load, path) : [];
    const advice =
      names.length > 0 ? `\n      set it in a config file, or with ${names.join(' or ')}` : '';
    return `  - ${formatPath(path) || '(the config)'}: ${message}${source}${advice}`;
  });
  fail(code, [heading, ...lines].join('\n'), { issues });
}

export function reportMissing(paths: readonly Path[], load: Load, history: History): never {
  const problems = paths.map((path) => ({ path, message: 'is required' }));
  const heading = `The ${load.options.name} config is incomplete:`;
  reportIssues('MISSING_REQUIRED', heading, problems, load, history);
}

/** Reports what the schema refused. A text that did not fit its type has an error of its own. */
export function reportInvalid(problems: readonly Issue[], load: Load, history: History): never {
  const { declared } = load.run.settings;
  if (declared)
    refuseUnconvertedText(
      problems.map(({ path }) => path),
      history,
      declared,
    );
  const heading = `The ${load.options.name} config is not valid:`;
  reportIssues('VALIDATION_FAILED', heading, problems, load, history);
}
