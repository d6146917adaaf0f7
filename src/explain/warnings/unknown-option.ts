import { nearMissesOf } from '../../core/near-miss';
import type { Facts, Finding } from './check';

export function* unknownOptions({ options }: Facts): Generator<Finding> {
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
