import { fail, formatPlace, type ErrorCode, type Issue } from '../core/errors';
import type { Origin } from '../core/origin';
import { formatPath, type Path } from '../core/paths';
import type { History } from '../explain/history';
import { shownOrigins } from '../explain/shown';
import { hintsFor } from '../explain/warnings/hints';
import { MASKED } from '../secrets/mask';
import defer * as redaction from '../secrets/redact';
import { ON_REFUSAL, type Load } from './plan';
import { refuseUnconvertedText } from './unconverted-text';
import { checkInputOf, namesFor } from './warnings';

/** Nobody reads further, and each takes a search. */
const MOST_HINTS = 50;

function describeOrigin(origin: Origin): string {
  const place = formatPlace({ filepath: origin.loadedBy, ...origin });
  const name = origin.source === 'preset' ? `preset ${origin.name}` : origin.name;
  if (place && name) return `${name} (${place})`;
  const position = origin.source === 'url' && origin.line ? `:${origin.line}:${origin.column}` : '';
  return place || (name ? name + position : `the ${origin.source}`);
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
    return {
      path: mask?.path(path) ?? path,
      message: mask?.text(unquoted) ?? message,
      ...(origin && { origin }),
    };
  });
  const hintFor = hintsFor(checkInputOf(load, history));
  const remedies = issues.map((issue, index) => {
    const { path, origin } = issue;
    const hint = index < MOST_HINTS ? hintFor(issue) : undefined;
    const names =
      origin?.value == null && path.length > 0 && path[0] !== history.pluginsKey
        ? namesFor(load, path)
        : [];
    const advice =
      names.length > 0 ? `\n      set it in a config file, or with ${names.join(' or ')}` : '';
    return advice + (hint ? `\n      ${mask?.text(hint, true) ?? hint}` : '');
  });
  const lines = issues.map(({ path, message, origin }, index) => {
    const isPlugin = path.length === 2 && path[0] === history.pluginsKey;
    const verb = origin?.value === undefined && !isPlugin ? 'removed by' : 'from';
    const source = origin ? `\n      ${verb} ${describeOrigin(origin)}` : '';
    return `  - ${formatPath(path) || '(the config)'}: ${message}${source}${remedies[index]}`;
  });
  fail(code, [heading, ...lines].join('\n'), { issues, remedies });
}

/** Lets the error that `report` throws go on, unless the command wants an answer all the same. */
function refuse({ options, journal: { mask } }: Load, report: () => never): void {
  try {
    report();
  } catch (error) {
    if (!options[ON_REFUSAL]) throw error;
    options[ON_REFUSAL](mask ? redaction.redact(error, mask) : error);
  }
}

export function reportMissing(paths: readonly Path[], load: Load, history: History): void {
  const problems = paths.map((path) => ({ path, message: 'is required' }));
  const heading = `The ${load.options.name} config is incomplete:`;
  refuse(load, () => reportIssues('MISSING_REQUIRED', heading, problems, load, history));
}

/** Reports what the schema refused. A text that did not fit its type has an error of its own. */
export function reportInvalid(problems: readonly Issue[], load: Load, history: History): void {
  const { declared } = load.run.settings;
  const heading = `The ${load.options.name} config is not valid:`;
  refuse(load, () => {
    if (declared)
      refuseUnconvertedText(
        problems.map(({ path }) => path),
        history,
        declared,
      );
    reportIssues('VALIDATION_FAILED', heading, problems, load, history);
  });
}
