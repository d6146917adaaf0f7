import { dirname, relative } from 'node:path';
import type { CheckInput, Finding } from './check';

export function* shadowedConfigs({ history, remarksOf, isRead }: CheckInput): Generator<Finding> {
  for (const { layer } of history.records) {
    for (const remark of remarksOf(layer)) {
      if (remark.kind !== 'shadows') continue;
      const { filepath } = remark;
      // The config that won may import it, or list it as a preset.
      if (isRead(filepath)) continue;
      const winner = relative(dirname(filepath), layer.filepath as string);
      yield {
        filepath,
        message: `This config is not read, because ${winner} comes first. Keep only one of them.`,
      };
    }
  }
}
