import { escapeControls } from '../../explain/for-terminal';
import { toJson, toLine } from './show-value';
import type { Paint } from './terminal';

const WIDTH = 72;
const LINES_AROUND = 2;

/** The lines of both values, and how many they share at the start and at the end. */
function linesOf(before: unknown, after: unknown) {
  const isShort = [before, after].every((value) => toLine(value).length <= WIDTH);
  const [old = [], now = []] = [before, after].map((value) =>
    value === undefined ? ['(not set)'] : isShort ? [toLine(value)] : toJson(value).split('\n'),
  );
  const isAlike = (index: number) =>
    old.at(index)?.replace(/,$/, '') === now.at(index)?.replace(/,$/, '');
  const most = Math.min(old.length, now.length) > 1 ? Math.min(old.length, now.length) : 0;
  let [head, tail] = [0, 0];
  while (head < most - 1 && isAlike(head)) head++;
  while (head + tail < most && isAlike(-1 - tail)) tail++;
  return { old, now, head, tail };
}

/** Both values, marked `-` and `+`. Of long ones, only the part that differs, with a little around it. */
export function changedLines(before: unknown, after: unknown, paint: Paint): string[] {
  const { old, now, head, tail } = linesOf(before, after);
  const marked = (sign: string, lines: string[]) =>
    lines.map((line) => `${sign} ${escapeControls(line)}`);
  return [
    ...marked(' ', now.slice(0, head).slice(-LINES_AROUND)),
    ...marked('-', old.slice(head, old.length - tail)).map((line) => paint('red', line)),
    ...marked('+', now.slice(head, now.length - tail)).map((line) => paint('green', line)),
    ...marked(' ', now.slice(now.length - tail).slice(0, LINES_AROUND)),
  ];
}
