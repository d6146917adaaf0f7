import { nearMissesOf } from '../../core/near-miss';
import type { CheckInput, Finding } from './check';

export function* unknownOptions({ options }: CheckInput): Generator<Finding> {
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
