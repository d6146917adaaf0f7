import { dirname, relative } from 'node:path';
import { realPath } from '../../disk/files';
import type { Facts, Finding } from './check';

export function* shadowedConfigs({ history, remarksOf, files }: Facts): Generator<Finding> {
  for (const { layer } of history.records) {
    for (const remark of remarksOf(layer)) {
      if (remark.kind !== 'shadows') continue;
      const { filepath } = remark;
      // The config that won may import it, or list it as a preset.
      if (files().map(realPath).includes(realPath(filepath))) continue;
      const winner = relative(dirname(filepath), layer.filepath as string);
      yield {
        filepath,
        message: `This config is not read, because ${winner} comes first. Keep only one of them.`,
      };
    }
  }
}
