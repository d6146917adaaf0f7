// Asks the installed TypeScript.
import { existsSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { majorOf } from '../installation';
import { type Finding, type Installation, type Installed, remembering, type Setup } from '../tool';
import { classicCompiler } from './classic';
import { runTsc } from './compiler';
import { implierOf } from './implied';
import { nativeCompiler } from './native';
import { configAt } from './projects';

export interface InstalledTsc extends Installed {
  /** The files that a config lists, and the configs that it refers to. */
  contentOf(config: string): { files: Set<string>; references: string[] };
}

/** "No inputs were found". A question about an option is none the worse for that. */
const NO_INPUTS = /^TS1800[23]:/;

/** The errors that are about a config, and not about the code, in what `tsc` prints. */
function findingsIn(output: string, config: string): Finding[] {
  const errors = output.matchAll(/^(?:(.+)\((\d+),(\d+)\): )?error (TS\d+: .*(?:\r?\n +.*)*)/gm);
  return [...errors].flatMap(([, file, line, column, message = '']) => {
    if (file === undefined) return { message, filepath: config };
    const place = {
      filepath: resolve(dirname(config), file),
      line: Number(line),
      column: Number(column),
    };
    return file.endsWith('.json') ? { message, ...place } : [];
  });
}

export async function connect({ cwd }: Setup, installation: Installation): Promise<InstalledTsc> {
  const compiler =
    majorOf(installation) >= 7
      ? await nativeCompiler(installation, cwd)
      : classicCompiler(installation);
  const defaults = compiler.inForce();
  const contentOf = remembering((config: string) => {
    const { fileNames, references } = compiler.parse(config);
    return {
      files: new Set(fileNames.map((it) => resolve(it))),
      references: references.map(configAt),
    };
  });
  // Only a program finds the options that do not go together. This makes one, and checks no types.
  const faultsOf = remembering((config: string) =>
    findingsIn(
      runTsc(installation, dirname(config), '--listFilesOnly', '--project', config),
      config,
    ),
  );

  return {
    contentOf,
    ask(_file, ours, config) {
      if (!config) return Promise.resolve({ written: {}, inForce: {}, hasNoConfig: true });
      const { options, errors } = compiler.parse(config);
      const inForce = compiler.inForce(config);
      const isEmpty = Object.keys(options).length === 0 && ours.compilerOptions === undefined;
      return Promise.resolve({
        written: isEmpty ? {} : { compilerOptions: options },
        inForce: {
          compilerOptions: inForce,
          ...(ours.files === undefined && { include: ['**/*'] }),
        },
        causeOf([key, name]) {
          const implier =
            key === 'compilerOptions' && implierOf(String(name), options, inForce, defaults);
          return implier ? { key: [key, implier] } : undefined;
        },
        refusals: (errors ?? faultsOf(config)).filter(({ message }) => !NO_INPUTS.test(message)),
      });
    },
    judge(file, config) {
      // A project with no files of its own is reached only through the references.
      const all = new Set(config ? [config] : []);
      for (const it of file === undefined ? all : [])
        for (const other of contentOf(it).references) if (existsSync(other)) all.add(other);
      return Promise.resolve([...all].flatMap(faultsOf));
    },
  };
}
