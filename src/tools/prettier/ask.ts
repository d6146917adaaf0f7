// Asks the installed Prettier: 2 or 3.
import { join } from 'node:path';
import { importInstalled, majorOf } from '../installation';
import { fileStatus, type Installation, type Installed, type Settings, type Setup } from '../tool';

interface Prettier {
  resolveConfigFile(file: string): Promise<string | null>;
  resolveConfig(file: string, options: object): Promise<Settings | null>;
  getFileInfo(
    file: string,
    options: object,
  ): Promise<{ ignored: boolean; inferredParser: string | null }>;
  getSupportInfo(options?: object): Promise<{ options: { name: string; default?: unknown }[] }>;
  format(text: string, options: object): Promise<string>;
}

export interface InstalledPrettier extends Installed {
  configFor(file: string): Promise<string | undefined>;
}

/** Prettier 2 does not read .gitignore. */
export const ignoreFilesOf = (installation: Installation | undefined) =>
  installation && majorOf(installation) < 3
    ? ['.prettierignore']
    : ['.gitignore', '.prettierignore'];

export async function connect(
  { cwd, config }: Setup,
  installation: Installation,
): Promise<InstalledPrettier> {
  const prettier = await importInstalled<Prettier>('prettier', installation.seenFrom);
  const defaultsWith = async (plugins?: unknown) => {
    const { options } = await prettier.getSupportInfo({ plugins });
    return Object.fromEntries(options.map((it) => [it.name, it.default]));
  };
  await defaultsWith([]);

  const sample = join(cwd, '_');
  const ignorePaths = ignoreFilesOf(installation).map((name) => join(cwd, name));
  const ignorePath = ignorePaths.length > 1 ? ignorePaths : ignorePaths[0];
  const configOf = async (file: string) =>
    (await prettier.resolveConfig(file, { editorconfig: true, config })) ?? {};
  async function infoOf(file: string, { plugins = [], parser }: Settings) {
    const { ignored, inferredParser } = await prettier.getFileInfo(file, {
      ignorePath,
      plugins,
      resolveConfig: false,
    });
    return { isIgnored: ignored, parser: parser ?? inferredParser ?? undefined };
  }

  const judged = new Set<string>();

  return {
    configFor: async (file) => (await prettier.resolveConfigFile(file)) ?? undefined,
    picksFiles: true,
    async statusOf(file) {
      const settings = await configOf(file);
      const { isIgnored, parser } = await infoOf(file, settings);
      return {
        ...fileStatus(isIgnored, parser !== undefined),
        group: JSON.stringify([settings, parser]),
      };
    },
    async ask(file = sample, ours) {
      const settings = await configOf(file);
      const { parser } = await infoOf(file, settings);
      const unset = Object.fromEntries(Object.keys(ours).map((key) => [key, undefined]));
      const inForce = { ...(await defaultsWith(settings.plugins ?? [])), ...settings, parser };
      return { written: { ...unset, ...settings }, inForce };
    },
    async judge(file = sample) {
      const settings = await configOf(file);
      const { parser = 'babel' } = await infoOf(file, settings);
      // Each parser is slow to load, and all take the same options.
      const mark = JSON.stringify(settings);
      if (!judged.has(mark)) await prettier.format('', { ...settings, parser, filepath: file });
      judged.add(mark);
      const known = await defaultsWith(settings.plugins ?? []);
      // Its command says this, and its API does not.
      return Object.keys(settings)
        .filter((key) => !(key in known))
        .map((key) => ({ message: `Ignored unknown option "${key}".`, isWarning: true }));
    },
  };
}
