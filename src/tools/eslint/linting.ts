// What only linting shows: a rule that throws when it starts, and the parts that a processor finds.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { isFile } from '../../disk/files';
import { pathFrom } from '../project';
import type { Finding } from '../tool';

export interface Linting {
  lintText(
    text: string,
    options: object,
  ): Promise<{ messages: { fatal?: boolean; message: string }[] }[]>;
}

/** Lints a scrap under the name of `filePath`. It throws what a rule throws. */
export async function startRules(
  linter: Linting,
  filePath: string,
  cwd: string,
): Promise<Finding[]> {
  async function whyNotParsed(text: string): Promise<string | undefined> {
    const [result] = await linter
      .lintText(text, { filePath, warnIgnored: false })
      .catch((cause: Error) => {
        throw new Error(cause.message.replace(/\nOccurred while linting.*/, ''), { cause });
      });
    return result?.messages.find(({ fatal }) => fatal)?.message;
  }
  // No rule starts on a text that does not parse, and some languages have no empty text.
  const why =
    (await whyNotParsed(/\.json\w?$/.test(filePath) ? '{}' : '')) &&
    isFile(filePath) &&
    (await whyNotParsed(readFileSync(filePath, 'utf8')));
  if (!why) return [];
  const message = `The rules for ${pathFrom(cwd, filePath)} were not started. ${why.split('\n')[0]}`;
  return [{ message, isUnchecked: true }];
}

interface Processor {
  preprocess?(text: string, file: string): (string | { filename: string })[];
}

/** The names under which ESLint looks for the config of each part. A part without a name has that of its file. */
export function partsIn(file: string, processor: unknown): string[] {
  if (!processor || !isFile(file)) return [];
  try {
    const parts = (processor as Processor).preprocess?.(readFileSync(file, 'utf8'), file) ?? [];
    return parts.flatMap((it, index) =>
      typeof it === 'string' ? [] : join(file, `${index}_${it.filename}`),
    );
  } catch {
    // ESLint reports that as a fault of the file.
    return [];
  }
}
