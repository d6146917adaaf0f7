import { escapeControls } from '../../explain/for-terminal';
import { UsageError } from '../arguments';
import { Reader } from '../loading/reader';
import { renderPage } from '../page/html';
import { refuseOtherFile, writePage } from '../page/page-file';
import { buildReport } from '../page/report';
import { examineAll } from '../project/examine';
import { isExcused } from '../project/report-faults';
import { groupsOf, readProject } from '../project/runs';
import { answer } from '../showing/output';
import { withoutSecretVariables } from '../showing/secret-variables';
import { note, printJson } from '../showing/terminal';
import { findUnused, type Unused } from '../unused';
import { type Command, WHICH_CONFIG } from './command';

async function unusedIn(reader: Reader): Promise<Unused | undefined> {
  const project = await readProject(reader);
  const examined = await examineAll(groupsOf(project), false);
  const isBroken = examined.some(
    ({ isUnreadable, group }) => isUnreadable && !isExcused(reader.tool, group.run.env),
  );
  return isBroken ? undefined : await findUnused(project, examined);
}

export const inspect: Command = {
  needsFlag: '--out <file>',
  takes: [...WHICH_CONFIG, 'skip', 'out'],
  summary: 'values and origins, as one HTML page',
  isTolerant: true,
  showsSecrets: true,
  async run({ flags: { out, json }, options, tool, load, reader }) {
    if (!out) throw new UsageError('"inspect" needs --out, and the HTML file to write.');
    refuseOtherFile(out);
    const result = await load();
    // The config of another file may be broken. Nothing can then be proved, and the page says nothing.
    const unused = await unusedIn(reader).catch(() => undefined);
    unused?.notes.forEach(note);
    const report = buildReport(result, options, !tool.hasOurConventions, unused?.findings ?? []);
    writePage(out, renderPage(withoutSecretVariables(report)));
    if (json) printJson({ ok: true, out });
    else answer(`Wrote ${escapeControls(out)}. Open it in a browser.`);
  },
};
