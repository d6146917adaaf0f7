import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { UsageError } from '../arguments';
import { renderPage } from '../page/html';
import { buildReport } from '../page/report';
import { escapeControls, note, printJson } from '../showing/terminal';
import { findUnused } from '../unused';
import type { Command } from './command';

export const inspect: Command = {
  needsFlag: '--out <file>',
  summary: 'values and origins, as one HTML page',
  isTolerant: true,
  showsSecrets: true,
  async run({ flags: { out, json }, options, tool, load, reader }) {
    if (!out) throw new UsageError('"inspect" needs --out, and the HTML file to write.');
    const result = await load();
    // The config of another file may be broken. Nothing can then be proved, and the page says nothing.
    const unused = await findUnused(reader).catch(() => undefined);
    unused?.notes.forEach(note);
    const report = buildReport(result, options, tool !== undefined, unused?.findings ?? []);
    mkdirSync(dirname(out), { recursive: true });
    writeFileSync(out, renderPage(report));
    if (json) printJson({ ok: true, out });
    else console.log(`Wrote ${escapeControls(out)}. Open it in a browser.`);
  },
};
