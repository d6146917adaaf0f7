// Asks the installed commitlint: 19 and later.
import { dirname } from 'node:path';
import { importInstalled, installed } from '../installation';
import type { Installation, Installed, Settings, Setup } from '../tool';

type Load = (seed: object, options: object) => Promise<Settings & { rules: Settings }>;
type Lint = (message: string, rules: Settings, options?: object) => Promise<unknown>;

/** The folder of its command, from which it finds its own parts, and presets too. */
export function commandFolder({ folder }: Installation): string {
  const manifest = installed('@commitlint/cli/package.json', folder);
  return manifest ? dirname(manifest) : folder;
}

export async function connect(
  { cwd, config }: Setup,
  installation: Installation,
): Promise<Installed> {
  const folder = commandFolder(installation);
  const load = await importInstalled<Load>('@commitlint/load', folder);
  const lint = await importInstalled<Lint>('@commitlint/lint', folder).catch(() => undefined);
  await lint?.('fix: a', {});

  return {
    async ask() {
      const found = await load({}, { cwd, file: config });
      const { rules, defaultIgnores, formatter, helpUrl } = found;
      const hasRules = Object.keys(rules).length > 0;
      return {
        written: { ...(hasRules && { rules }), defaultIgnores },
        inForce: { rules, defaultIgnores: defaultIgnores ?? true, formatter, helpUrl },
      };
    },
    judge:
      lint &&
      (async () => {
        const { rules, plugins } = await load({}, { cwd, file: config });
        // Its command fails every message then.
        if (Object.keys(rules).length === 0)
          return [{ message: 'Please add rules to your config.' }];
        const findings = [];
        // One at a time, as it stops at the first kind of fault.
        for (const [name, rule] of Object.entries(rules)) {
          try {
            await lint('fix: a', { [name]: rule }, { plugins, defaultIgnores: false });
          } catch (error) {
            findings.push({
              message: (error as Error).message.replace(/\nSupported rules are.*/, ''),
            });
          }
        }
        return findings;
      }),
  };
}
