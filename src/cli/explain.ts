import { isAbsolute } from 'node:path';
import type { Explanation, Origin } from '../index';
import { showPatterns, toJson, toLine } from './show-value';
import { align, escapeControls, escapeLines, shortPath, type Paint } from './terminal';

function placeOf({ source, name, filepath, line, column }: Origin): string {
  const where = filepath ? shortPath(filepath) : source === 'url' ? name : undefined;
  if (where === undefined)
    return name && source !== 'preset' ? `${source} ${name}` : (name ?? source);
  return [where, line, column].filter((part) => part !== undefined).join(':');
}

function notesOn({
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

function valueOf({ value, removed }: Origin): string {
  if (value !== undefined) return toLine(value, 48);
  return removed ? `$remove ${toLine(removed, 40)}` : '(not set)';
}

export function showExplanation({ path, value, origins }: Explanation, paint: Paint): string {
  const key = paint('bold', escapeControls(path.join('.')));
  const shown = toLine(value).length > 72 ? toJson(value) : toLine(value);
  const heading = value === undefined ? `${key} is not set` : `${key} = ${escapeLines(shown)}`;
  if (origins.length === 0) return heading;

  const rows = align(origins.map((origin) => [valueOf(origin), placeOf(origin), notesOn(origin)]));
  const lines = rows.map(([given = '', place = '', notes = ''], index) =>
    origins[index]?.overridden
      ? paint('dim', `    ${given}${place}${notes}`)
      : `  ${paint('green', '✔')} ${given}${paint('cyan', place)}${notes}`,
  );
  return [heading, '', ...lines].join('\n');
}
