import { readFileSync } from 'node:fs';
import { createLoader, formatWarning } from 'presetry';
import { runCommand } from 'presetry/cli';
import options from './options.js';
import { rulesOf } from './rules.js';

async function lint(files: string[]): Promise<number> {
  const loader = createLoader(options);
  const warnings = new Set<string>();
  let exitCode = 0;
  for (const file of files) {
    const result = await loader.load(file);
    for (const warning of result.warnings) warnings.add(formatWarning(warning));
    if (result.ignored) continue;

    const rules = rulesOf(result.config.plugins);
    for (const [index, line] of readFileSync(file, 'utf8').split(/\r?\n/).entries()) {
      for (const [id, setting] of Object.entries(result.config.rules)) {
        const [severity, given] = typeof setting === 'string' ? [setting] : setting;
        const problem = severity !== 'off' && rules.get(id)?.check(line, given);
        if (!problem) continue;
        console.log(`${file}:${index + 1}: ${severity}: ${problem} (${id})`);
        if (severity === 'error') exitCode = 1;
      }
    }
  }
  for (const warning of warnings) console.error(warning);
  return exitCode;
}

const args = process.argv.slice(2);
try {
  process.exitCode =
    args[0] === 'config' ? await runCommand(options, args.slice(1)) : await lint(args);
} catch (error) {
  console.error(error instanceof Error ? error.message : error);
  process.exitCode = 2;
}
