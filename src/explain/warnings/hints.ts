// When the schema refuses a config, there are no warnings to tell of the slip behind that.
import { formatPlace, type Issue } from '../../core/errors';
import { formatPath, getAt, startsWith } from '../../core/paths';
import { isPlainObject } from '../../core/values';
import { meantChoice } from '../../schema/advice';
import { MASKED } from '../../secrets/mask';
import { originsOf } from '../origins';
import { subjectOf, type CheckInput } from './check';
import { misspeltMarkers } from './markers';
import { adviceOn, keysKnownAt, meantBy } from './meant-key';
import { oddFlags } from './odd-flag';
import { misspeltSectionKeys } from './section-keys';

/** Gives, for a value that is refused or missing, what its user probably did. */
export function hintsFor(input: CheckInput): (issue: Issue) => string | undefined {
  const { history } = input;
  const [markers, flags] = [[...misspeltMarkers(input)], [...oddFlags(input)]];

  const sectionKeys = [...misspeltSectionKeys(input)];

  /** An unknown key beside or above `path`, which was meant to be that. */
  function standIn({ path }: Issue): string | undefined {
    for (let depth = path.length - 1; depth >= 0; depth--) {
      const above = path.slice(0, depth);
      const [holder, known] = [getAt(history.folded, above), keysKnownAt(input, above)];
      for (const key of Object.keys(isPlainObject(holder) ? holder : {}).slice(0, 500)) {
        const at = [...above, key];
        const meant = known.includes(key) ? undefined : meantBy(input, at, true);
        const origin = meant && startsWith(meant, path) && originsOf(history, at).at(-1);
        if (!origin) continue;
        const place = formatPlace(origin);
        return `${subjectOf(origin, at)}${place && `, at ${place},`} is not a known setting. ${adviceOn(input, origin, at, meant)}`;
      }
    }
    return undefined;
  }

  return (issue) => {
    const { path, origin } = issue;
    if (path.length === 0) return undefined;
    if (!origin) return standIn(issue);
    const slip =
      flags.find(
        ({ paths }) => origin.source === 'argv' && paths.map(formatPath).includes(formatPath(path)),
      ) ??
      markers.find(
        ({ path: at = [] }) =>
          startsWith(at, path) || (startsWith(path, at.slice(0, -1)) && at.length > 1),
      );
    const inSection = sectionKeys.find(
      (it) => it.line === origin.line && it.path?.at(-1) === path.at(-1),
    );
    if (slip ?? inSection) return (slip ?? inSection)?.message;
    const choice = input.schema && meantChoice(input.schema, path, getAt(history.folded, path));
    // The choices of a secret are secrets.
    if (choice && !input.show(origin.value, path).includes(MASKED)) return choice;
    const last = path.at(-1);
    if (typeof last === 'number' || keysKnownAt(input, path.slice(0, -1)).includes(last as string))
      return undefined;
    const meant = meantBy(input, path, true);
    return meant && adviceOn(input, origin, path, meant);
  };
}
