// Asks the installed TypeScript.
import { dirname, resolve } from 'node:path';
import { majorOf } from '../installation';
import type { Finding, Installation, Installed, Settings, Setup } from '../tool';
import { listOf, remembering } from '../values';
import { classicCompiler } from './classic';
import { implierOf } from './implied';
import { nativeCompiler } from './native';
import { configAt, type ContentOf, projectsOf } from './projects';

export interface InstalledTsc extends Installed {
  projects: ReturnType<typeof projectsOf>;
  contentOf: ContentOf;
}

/** "No inputs were found". A question about an option is none the worse for that. */
const NO_INPUTS = /^TS1800[23]:/;

/** With where each of `paths` leads, and with the two defaults that TypeScript 6 changed and does not tell. */
function comparedOptions(
  options: Settings,
  pathsBase: unknown,
  config: string,
  installation: Installation,
): Settings {
  const start =
    [options.baseUrl, pathsBase].find((it) => typeof it === 'string') ?? dirname(config);
  const paths = Object.entries(options.paths ?? {}).map(([name, targets]) => [
    name,
    listOf<unknown>(targets).map((it) => resolve(start, String(it))),
  ]);
  const isNew = majorOf(installation) >= 6;
  return {
    ...options,
    paths: paths.length > 0 ? Object.fromEntries(paths) : undefined,
    types: options.types ?? (isNew ? [] : ['*']),
    rootDir: options.rootDir ?? (isNew || options.composite ? dirname(config) : undefined),
  };
}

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
  function faultsOf(config: string, setsToWork: boolean): Finding[] {
    const { role } = setup;
    // The options of a base need go together only with those of the configs that extend it.
    const ofProgram = role === 'base' ? [] : compiler.faultsOf(config, setsToWork);
    const mayBeEmpty = role === 'base' || role === 'extended';
    return [...compiler.parse(config).errors, ...ofProgram]
      .filter(({ message }) => !(mayBeEmpty && NO_INPUTS.test(message)))
      .map((it) => ({ filepath: config, ...it }));
  }
  const projects = projectsOf(setup, contentOf);

  return {
    projects,
    contentOf,
    async ask(file, ours) {
      const config = await projects.configFor(file);
      if (!config) return { written: {}, inForce: {}, hasNoConfig: true };
      const { options, pathsBase, errors } = compiler.parse(config);
      const inForce = compiler.inForce(config);
      const isEmpty = Object.keys(options).length === 0 && ours.compilerOptions === undefined;
      return {
        written: isEmpty ? {} : { compilerOptions: options },
        inForce: {
          compilerOptions: inForce,
          ...(ours.files === undefined && { include: ['**/*'] }),
        },
        compared: { compilerOptions: comparedOptions(inForce, pathsBase, config, installation) },
        causeOf([key, name]) {
          const implier =
            key === 'compilerOptions' && implierOf(String(name), options, inForce, defaults);
          return implier ? { key: [key, implier] } : undefined;
        },
        refusals: errors.filter(({ message }) => !NO_INPUTS.test(message)),
      };
    },
    async judge(file, setsToWork) {
      const config = await projects.configFor(file);
      return config ? faultsOf(config, setsToWork) : [];
    },
  };
}
