import { isAbsolute } from 'node:path';
import type { Origin } from '../../index';
import { showPatterns, toLine } from './show-value';
import { shortPath } from './terminal';

export function placeOf({
  source = '',
  name,
  filepath,
  line,
  column,
  loadedBy,
}: Partial<Origin>): string {
  if (loadedBy) return `code that ${shortPath(loadedBy)} runs`;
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
  label,
  computed,
}: Origin): string {
  // A preset listed by its absolute path adds nothing to the file that is shown already.
  const presets = chain.filter((id) => !isAbsolute(id));
  const notes = [
    computed && 'computed there',
    label !== undefined && `in "${label}"`,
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
