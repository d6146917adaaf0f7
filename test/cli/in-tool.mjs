import { relative, sep } from 'node:path';
import { runCommand } from 'presetry/cli';
import { vi } from 'vitest';

/** Runs the command as the tool `x` would mount it, in `cwd`. The paths in what it printed start there. */
export async function command(cwd, options, ...args) {
  const printed = { log: '', error: '' };
  const spies = Object.keys(printed).map((name) =>
    vi.spyOn(console, name).mockImplementation((text) => void (printed[name] += `${text}\n`)),
  );
  try {
    const status = await runCommand({ name: 'x', cwd, ...options }, args);
    const [stdout, stderr] = Object.values(printed).map((text) =>
      [relative('', cwd), cwd].reduce((rest, start) => rest.replaceAll(start + sep, ''), text),
    );
    return { status, stdout, stderr };
  } finally {
    for (const spy of spies) spy.mockRestore();
  }
}
