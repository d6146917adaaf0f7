// Asks the installed commitlint: 19 and later.
import { dirname } from 'node:path';
import { importInstalled, installed, requireFrom } from '../installation';
import type { Installation, Installed, Settings, Setup } from '../tool';
import { Named } from '../values';

type Load = (seed: object, options: object) => Promise<Settings & { rules: Settings }>;
type Lint = (message: string, rules: Settings, options?: object) => Promise<unknown>;

/** The folder of its command, from which it finds its own parts, and presets too. */
export function commandFolder({ folder }: Installation): string {
  const { name } = requireFrom(folder)('./package.json') as Settings;
  // The package `commitlint` only passes its arguments on.
  const manifest = name === 'commitlint' && installed('@commitlint/cli/package.json', folder);
  return manifest ? dirname(manifest) : folder;
}

/** A rule looks at its value only if the message has the part that it is about. */
const MESSAGE = 'fix(scope): a subject\n\nA body.\n\nBREAKING CHANGE: a footer\nCloses #1';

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
      const { rules, defaultIgnores = true, formatter, helpUrl } = found;
      const { parserOpts } = (found.parserPreset ?? {}) as Settings;
      const parserPreset = parserOpts && new Named(undefined, { parserOpts });
      const hasRules = Object.keys(rules).length > 0;
      return {
        written: { ...(hasRules && { rules }), defaultIgnores: found.defaultIgnores },
        inForce: { rules, defaultIgnores, formatter, helpUrl },
        compared: { rules, defaultIgnores, helpUrl, parserPreset },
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
            await lint(MESSAGE, { [name]: rule }, { plugins, defaultIgnores: false });
          } catch (error) {
            const message = (error as Error).message.replace(/\nSupported rules are.*/, '');
            findings.push({
              message: message.includes(name) ? message : `Rule "${name}": ${message}`,
            });
          }
        }
        return findings;
      }),
  };
}
