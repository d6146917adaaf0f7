// Asks the installed TypeScript.
import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { majorOf } from '../installation';
import type { Installation, Installed, Setup } from '../tool';
import { remembering } from '../values';
import { classicCompiler } from './classic';
import { implierOf } from './implied';
import { nativeCompiler } from './native';
import { configAt, projectsOf } from './projects';

export interface InstalledTsc extends Installed {
  projects: ReturnType<typeof projectsOf>;
}

/** "No inputs were found". A question about an option is none the worse for that. */
const NO_INPUTS = /^TS1800[23]:/;

export async function connect(setup: Setup, installation: Installation): Promise<InstalledTsc> {
  const compiler =
    majorOf(installation) >= 7
      ? await nativeCompiler(installation, setup.cwd)
      : classicCompiler(installation);
  const defaults = compiler.inForce();
  const contentOf = remembering((config: string) => {
    const { fileNames, references } = compiler.parse(config);
    return {
      files: new Set(fileNames.map((it) => resolve(it))),
      references: references.map(configAt),
    };
  });
  const faultsOf = remembering((config: string) =>
    [...compiler.parse(config).errors, ...compiler.faultsOf(config)].map((it) => ({
      filepath: config,
      ...it,
    })),
  );
  const projects = projectsOf(setup, contentOf);

  return {
    projects,
    async ask(file, ours) {
      const config = await projects.configFor(file);
      if (!config) return { written: {}, inForce: {}, hasNoConfig: true };
      const { options, errors } = compiler.parse(config);
      const inForce = compiler.inForce(config);
      const isEmpty = Object.keys(options).length === 0 && ours.compilerOptions === undefined;
      return {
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
        refusals: errors.filter(({ message }) => !NO_INPUTS.test(message)),
      };
    },
    async judge(file) {
      const config = await projects.configFor(file);
      // A project with no files of its own is reached only through the references.
      const all = new Set(config ? [config] : []);
      for (const it of file === undefined ? all : [])
        for (const other of contentOf(it).references) if (existsSync(other)) all.add(other);
      return [...all].flatMap(faultsOf);
    },
  };
}
