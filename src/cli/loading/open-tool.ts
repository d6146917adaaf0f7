// Makes a tool ready to be asked, as it would be run for the files of one folder.
import { messageOf } from '../../core/errors';
import type { Finding, Installation, Installed, Setup, Tool, ToolReader } from '../../tools/tool';
import { unlessStalled } from '../stalls';

export interface OpenTool {
  name: string;
  tool: Tool;
  reader: ToolReader;
  /** The folder that it would be run in. */
  cwd: string;
  installed?: Installed;
  version?: string;
  /** For a tool that could be asked and is not, the reason. It follows the word "as". */
  whyNotAsked?: string;
  /** It is installed, and could not be asked all the same. */
  isOutOfReach?: boolean;
  /** What it has said through `process.emitWarning`. */
  warnings: Finding[];
}

/** Runs `step` in the folder that the tool would be started in. A config may look at that. */
export async function inFolderOf<T>(
  { tool, cwd }: Pick<OpenTool, 'tool' | 'cwd'>,
  step: () => Promise<T>,
): Promise<T> {
  const before = process.cwd();
  if (!tool.connect || cwd === before) return await step();
  process.chdir(cwd);
  try {
    return await step();
  } finally {
    process.chdir(before);
  }
}

/** Whether the code that runs now was called by the tool, and not by our own reading. */
export const asking = { isUnderWay: false };

/** Runs `step` in the tool's folder, and keeps what the tool warns of meanwhile off the terminal. */
export async function asTheTool<T>(
  open: Pick<OpenTool, 'name' | 'tool' | 'cwd' | 'warnings'>,
  step: () => Promise<T>,
): Promise<T> {
  const { name, warnings } = open;
  const emitWarning = Reflect.get(process, 'emitWarning');
  process.emitWarning = (warning: string | Error, ...more: unknown[]) => {
    // A tool puts its name into the type or the code of its own warnings.
    if (!JSON.stringify(more).toLowerCase().includes(name))
      Reflect.apply(emitWarning, process, [warning, ...more]);
    else warnings.push({ message: messageOf(warning), isWarning: true });
  };
  asking.isUnderWay = true;
  try {
    return await inFolderOf(open, () => unlessStalled(step()));
  } finally {
    asking.isUnderWay = false;
    process.emitWarning = emitWarning;
  }
}

/** Whether this Node is older than all that a range such as `^22.18.0 || >=24` allows. */
function isNodeTooOld(range = ''): boolean {
  const lowest = /\d+(?:\.\d+)*/.exec(range)?.[0] ?? '0';
  return process.versions.node.localeCompare(lowest, 'en', { numeric: true }) < 0;
}

function whyOutOfReach({ version, engines }: Installation, error: unknown): string {
  const subject = `the installed version${version && `, ${version},`}`;
  if (isNodeTooOld(engines))
    return `${subject} needs Node ${engines}, and this is ${process.versions.node}`;
  const missing = /Cannot find (?:module|package) '([^'./][^']*)'/.exec(messageOf(error))?.[1];
  return missing
    ? `${subject} cannot find its package "${missing}"`
    : `${subject} does not offer what presetry asks of it`;
}

export async function openTool(name: string, tool: Tool, setup: Setup): Promise<OpenTool> {
  const { cwd, installation, dataOnly } = setup;
  const open = { name, tool, cwd, warnings: [] };
  const alone = (whyNotAsked?: string) => ({ ...open, reader: tool.read(setup), whyNotAsked });
  if (!tool.connect) return alone();
  if (!installation) return alone('it is not installed');
  if (dataOnly) return alone('--data-only lets no code run');
  let installed: Installed | undefined;
  try {
    installed = await asTheTool(open, async () => await tool.connect?.(setup, installation));
  } catch (error) {
    return { ...alone(whyOutOfReach(installation, error)), isOutOfReach: true };
  }
  return { ...open, reader: tool.read(setup, installed), installed, version: installation.version };
}
