import { isArray } from '../../core/values';
import { escapeControls } from '../../explain/for-terminal';
import { changedLines } from '../showing/changed-lines';
import { placeOf } from '../showing/show-origin';
import { toLine } from '../showing/show-value';
import { align, type Paint, rowWidth } from '../showing/terminal';
import type { ProjectChange, ProjectChanges } from './changes';

const SHORT = 32;

function showFiles(files: string[]): string {
  return files.length === 1
    ? `${files[0]}`
    : `${files.length.toLocaleString('en')} files, such as ${files[0]}`;
}

/** Where a change holds. `namesConfigs` is for a project in which a file may be in several runs. */
function showReach({ files, configs, envs }: ProjectChange, namesConfigs: boolean): string {
  const more = configs.length > 1 ? ` and ${configs.length - 1} more` : '';
  return [
    files.length > 0 ? showFiles(files) : 'no file',
    (namesConfigs || files.length === 0) && configs[0] && `under ${configs[0]}${more}`,
    envs && `in ${envs.join(', ')}`,
  ]
    .filter(Boolean)
    .join(', ');
}

/** A rule that is only a severity reads best as that word. */
function showValue(value: unknown, [key]: ProjectChange['path']): string {
  if (value === undefined) return '(not set)';
  const [word] = key === 'rules' && isArray(value) && value.length === 1 ? value : [];
  return typeof word === 'string' ? word : toLine(value);
}

/** One row for each change. Values that do not fit into it go below. */
export function showChanges(
  { changes, added, dropped, refused }: ProjectChanges,
  namesConfigs: boolean,
  paint: Paint,
): string {
  const values = changes.map(({ path, before, after }) =>
    [before, after].map((it) => showValue(it, path)),
  );
  const isShort = (index: number) => (values[index] ?? []).join('').length <= SHORT;
  const rows = align(
    changes.map(({ path, origin }, index) => [
      path.join('.'),
      isShort(index) ? (values[index] ?? []).join(' → ') : '',
      origin ? placeOf(origin) + (origin.usedAt ? `, used at ${placeOf(origin.usedAt)}` : '') : '',
      showReach(changes[index] as ProjectChange, namesConfigs),
    ]),
  );
  const fits = !process.stdout.isTTY || rows.every((row) => row.join('').length <= rowWidth());
  const lines = rows.flatMap(([key = '', change = '', place = '', files = ''], index) => {
    const { before, after } = changes[index] as ProjectChange;
    const below = [place.trimEnd() && paint('cyan', place.trimEnd()), files].filter(Boolean);
    return [
      fits
        ? paint('bold', key) + change + paint('cyan', place) + files
        : `${paint('bold', key.trimEnd())}  ${change.trimEnd()}`,
      ...(isShort(index) ? [] : changedLines(before, after, paint).map((it) => `  ${it}`)),
      ...(fits ? [] : below.map((it) => `    ${it}`)),
    ];
  });
  if (added.length > 0) lines.push(escapeControls(`Now taken up: ${showFiles(added)}`));
  if (dropped.length > 0) lines.push(escapeControls(`No longer taken up: ${showFiles(dropped)}`));
  for (const { config = 'The config', env, message } of refused.filter(({ isNew }) => isNew))
    lines.push(
      escapeControls(
        `Now refused: ${config}${env ? `, in ${env}` : ''}. ${message.split('\n')[0]}`,
      ),
    );
  return lines.join('\n');
}
