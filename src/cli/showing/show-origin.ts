import { isAbsolute } from 'node:path';
import { shortPath } from '../../explain/for-terminal';
import type { Origin } from '../../index';
import { linkedTo, shownPath } from './paths';
import { showMatch } from './patterns';
import { toLine } from './show-value';
import type { Paint } from './terminal';

export function placeOf({
  source = '',
  name,
  filepath,
  line,
  column,
  loadedBy,
  usedAt,
}: Partial<Origin>): string {
  if (source === 'default') return `the default of ${name}`;
  if (source === 'implied' && !filepath) return `implied by ${name}`;
  if (loadedBy) return `code that ${shortPath(loadedBy)} runs`;
  const where = filepath
    ? shownPath(filepath, usedAt?.filepath)
    : source === 'url'
      ? name
      : undefined;
  if (where === undefined)
    return name && source !== 'preset' ? `${source} ${name}` : (name ?? source);
  return [where, line, column].filter((part) => part !== undefined).join(':');
}

/** A place as it is printed, which may be padded. */
export function paintPlace(
  paint: Paint,
  { filepath, usedAt }: Partial<Origin>,
  text: string,
): string {
  return paint('cyan', linkedTo(filepath, usedAt?.filepath, text));
}

/** `file` is the one that the config is for. */
export function notesOn(
  {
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
    usedAt,
  }: Origin,
  file?: string,
): string {
  // A preset listed by its absolute path adds nothing to the file that is shown already.
  const presets = chain.filter((id) => !isAbsolute(id));
  const notes = [
    computed && 'computed there',
    label !== undefined && `in "${label}"`,
    filepath && source === 'implied'
      ? `implied by ${name}`
      : filepath && source !== 'preset' && name,
    source === 'installed' && 'presetry finds no line for it',
    presets.length > 0 && `via ${presets.join(' → ')}`,
    files !== undefined && `for ${showMatch(files, file)}`,
    env !== undefined && `$env.${env}`,
    action === 'replace' && 'replaces what was inherited',
    action === 'remove' && value !== undefined && `removes ${toLine(removed)}`,
    hook && `changed by the ${hook}`,
    usedAt && `used at ${placeOf(usedAt)}`,
  ];
  return notes.filter(Boolean).join(', ');
}

export function valueOf({ value, removed }: Origin, width = 48): string {
  if (value !== undefined) return toLine(value, width);
  return removed ? `$remove ${toLine(removed, width - 8)}` : '(not set)';
}
