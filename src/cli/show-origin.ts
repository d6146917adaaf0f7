import { isAbsolute } from 'node:path';
import type { Origin } from '../index';
import { showPatterns, toLine } from './show-value';
import { shortPath } from './terminal';

export function placeOf({ source = '', name, filepath, line, column }: Partial<Origin>): string {
  const where = filepath ? shortPath(filepath) : source === 'url' ? name : undefined;
  if (where === undefined)
    return name && source !== 'preset' ? `${source} ${name}` : (name ?? source);
  return [where, line, column].filter((part) => part !== undefined).join(':');
}

export function notesOn({
  source,
  name,
  filepath,
  chain,
  env,
  files,
  action,
  removed,
  hook,
  value,
}: Origin): string {
  // A preset listed by its absolute path adds nothing to the file that is shown already.
  const presets = chain.filter((id) => !isAbsolute(id));
  const notes = [
    filepath && source !== 'preset' && name,
    presets.length > 0 && `via ${presets.join(' → ')}`,
    files !== undefined && `for ${showPatterns(files)}`,
    env !== undefined && `$env.${env}`,
    action === 'replace' && 'replaces what was inherited',
    action === 'remove' && value !== undefined && `removes ${toLine(removed)}`,
    hook && `changed by the ${hook}`,
  ];
  return notes.filter(Boolean).join(', ');
}

export function valueOf({ value, removed }: Origin, width = 48): string {
  if (value !== undefined) return toLine(value, width);
  return removed ? `$remove ${toLine(removed, width - 8)}` : '(not set)';
}

/** `origins`, with the plugins that were replaced or removed apart from those that were kept. */
export function inParts(origins: readonly Origin[]): Origin[] {
  return origins.flatMap((origin) => {
    const { value, overriddenItems: gone } = origin;
    if (!gone || !Array.isArray(value)) return origin;
    return [
      {
        ...origin,
        action: undefined,
        value: value.filter((_, at) => gone.includes(at)),
        overridden: true,
      },
      { ...origin, value: value.filter((_, at) => !gone.includes(at)) },
    ];
  });
}
