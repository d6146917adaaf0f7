#!/usr/bin/env node
import { existsSync } from 'node:fs';
import { version } from '../../package.json';
import { loadConfig, type LoadResult } from '../index';
import { HELP, readArguments, readCommand, UsageError } from './arguments';
import { showExplanation } from './explain';
import { loadOptions } from './load-options';
import { toJson } from './show-value';
import { escapeLines, painterFor, shortPath, shortPaths } from './terminal';
import { buildTree, showTree } from './tree';

type Command = ReturnType<typeof readCommand>;

function print(result: LoadResult, key: string | undefined, json?: boolean): string {
  const value = key === undefined ? result.toJSON().config : result.explain(key).value;
  if (value === undefined) throw new Error(`"${key}" is not set.`);
  return escapeLines(typeof value === 'string' && !json ? value : toJson(value));
}

function render({ command, name, key }: Command, result: LoadResult, json?: boolean): string {
  const paint = painterFor(process.stdout);
  const { filepath, files, layers } = result;
  const nothing = `No ${name} config was found.`;
  switch (command) {
    case 'print':
      return print(result, key, json);
    case 'explain': {
      const explanation = result.explain(key ?? '');
      return json ? escapeLines(toJson(explanation)) : showExplanation(explanation, paint);
    }
    case 'tree':
      return json
        ? escapeLines(toJson(buildTree(layers)))
        : showTree(buildTree(layers), paint) || nothing;
    case 'check': {
      if (json) return escapeLines(toJson({ ok: true, filepath, files }));
      const subject = filepath ? escapeLines(shortPath(filepath)) : `The ${name} config`;
      return layers.length > 0 ? `${paint('green', '✔')} ${subject} is valid.` : nothing;
    }
  }
}

function report(error: unknown, json?: boolean): void {
  const message = error instanceof Error ? error.message : String(error);
  const fields = error instanceof Error ? { ...error, message } : { message };
  const label = painterFor(process.stderr)('red', 'error');
  console.error(
    json ? escapeLines(toJson(fields)) : `${label} ${escapeLines(shortPaths(message))}`,
  );
}

async function main(args: string[]): Promise<number> {
  let json: boolean | undefined;
  try {
    const { flags, positionals, toolArgs } = readArguments(args);
    json = flags.json;
    if (flags.help || flags.version) {
      console.log(flags.help ? HELP : version);
      return 0;
    }
    const command = readCommand(positionals);
    if (flags.cwd !== undefined && !existsSync(flags.cwd)) {
      throw new UsageError(`The folder "${flags.cwd}" does not exist.`);
    }
    // The tool's `from.argv()` must not take this command's flags for settings.
    process.argv.splice(2, Infinity, ...toolArgs);
    const result = await loadConfig(await loadOptions(command.name, flags));
    for (const error of result.errors) report(error, json);
    if (command.command === 'check' && result.errors.length > 0) return 1;
    console.log(render(command, result, json));
    return 0;
  } catch (error) {
    report(error, json);
    if (!(error instanceof UsageError)) return 1;
    if (!json) console.error('Run "presetry --help" for usage.');
    return 2;
  }
}

void main(process.argv.slice(2)).then((code) => {
  process.exitCode = code;
});
