import type { KnownKey } from '../../core/known-key';
import { nearMissesOf } from '../../core/near-miss';
import { formatPath, INDEX } from '../../core/paths';
import { toArray } from '../../core/values';
import type { CheckInput, Finding } from './check';

/** `pattern` with each key that is a near miss of a known one put right. */
function mended(pattern: string[], declared: KnownKey): string[] {
  let known = declared;
  return pattern.map((key) => {
    if (known.types().includes('array')) known = known.at(0);
    if (INDEX.test(key)) return key;
    const keys = known.keys();
    const right = keys.some((it) => it.toLowerCase() === key.toLowerCase())
      ? undefined
      : nearMissesOf(keys)(key);
    known = known.at(right ?? key);
    return right ?? key;
  });
}

export function* unknownOptions({ options, sensitive, declared }: CheckInput): Generator<Finding> {
  for (const pattern of sensitive.map((it) => formatPath(toArray(it)))) {
    const meant = declared ? formatPath(mended(pattern.split('.'), declared)) : pattern;
    if (meant !== pattern && !sensitive.includes(meant))
      yield {
        message: `The tool lists "${pattern}" as sensitive, which is no setting. Did it mean "${meant}"?`,
      };
  }
  for (const { at, given, names } of options) {
    for (const name of Object.keys(given)) {
      const meant = names.includes(name) ? undefined : nearMissesOf(names)(name);
      if (meant)
        yield {
          message: `The tool passed "${at}${name}", which is no option. Did it mean "${meant}"?`,
        };
    }
  }
}
