import type { Path } from '../../core/paths';
import type { CheckInput, Finding } from './check';

export function* oddFlags({
  history,
  remarksOf,
}: CheckInput): Generator<Finding & { paths: Path[] }> {
  for (const { layer } of history.records) {
    for (const remark of layer.overlays ? remarksOf(layer) : [])
      if (remark.kind === 'flag') yield remark;
  }
}
