// The file that the page goes into. It takes the place of an HTML file only.
import { readFileSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { fail } from '../../core/errors';
import { statOf } from '../../disk/files';
import { writeAnySize } from '../../edit/write-file';

function isHtml(filepath: string): boolean {
  if (/\.html?$/i.test(filepath)) return true;
  const text = readFileSync(filepath, 'utf8');
  // `mktemp` makes an empty file, with a name of its own.
  return text === '' || /^\s*<(?:!doctype html|html)\b/i.test(text);
}

export function refuseOtherFile(out: string): void {
  const filepath = resolve(out);
  const stats = statOf(filepath);
  if (stats?.isDirectory() || (stats?.isFile() && !isHtml(filepath)))
    fail(
      'WRITE_FAILED',
      'Nothing was written, as this is no HTML file. Give --out another name, such as config.html.',
      { filepath },
    );
}

export function writePage(out: string, html: string): void {
  const isStream = statOf(out)?.isFile() === false;
  // A pipe or a device, such as /dev/stdout, is written to and not replaced.
  if (isStream) writeFileSync(out, html);
  else writeAnySize(resolve(out), Buffer.from(html));
}
