import { checkArgument } from '../core/check-option';
import { copy } from '../core/copy';
import { formatPath, getAt, parsePath, type Path } from '../core/paths';
import { pause, type Task } from '../core/task';
import type { PlainObject } from '../core/values';
import { knownAt } from '../schema/known';
import type { Mask } from '../secrets/mask';
import type { OwnContext, SourceLayer } from '../sources/source';
import { textLayer, type Assignment } from '../sources/text-layer';
import type { Computed, LoadOptions } from './options';
import { ask, checkPrompt, terminal } from './prompts';

/** The answers so far, by path, and whether more may be asked for. A reload never asks. */
export interface Asking {
  given: Map<string, unknown>;
  mayAsk: boolean;
}

type Wishes = Pick<LoadOptions, 'required' | 'prompts' | 'prompt'>;

function compute<T>(option: Computed<readonly T[]> | undefined, config: PlainObject): readonly T[] {
  return (typeof option === 'function' ? option(config) : option) || [];
}

function pathsOf(name: 'required' | 'prompt', options: Wishes, config: PlainObject): Path[] {
  const paths = compute(options[name], config);
  checkArgument(`options.${name}`, paths, 'a list of paths');
  return paths.map((path) => parsePath(path, config));
}

/** The required paths that have no value. */
export function missingPaths(options: Wishes, config: PlainObject): Path[] {
  return pathsOf('required', options, config).filter((path) => getAt(config, path) == null);
}

/** Asks on a terminal, if there is one and the tool wants that, and gives the answers as a layer. */
export function* askForValues(
  options: Wishes,
  config: PlainObject,
  context: OwnContext,
  mask: Mask | undefined,
  { given, mayAsk }: Asking = { given: new Map(), mayAsk: true },
): Task<SourceLayer | undefined> {
  const prompts = compute(options.prompts, config);
  checkArgument('options.prompts', prompts, 'a list');
  prompts.forEach(checkPrompt);
  const described = prompts.map((prompt) => ({ ...prompt, path: parsePath(prompt.name, config) }));
  // With nothing else to say what is needed, the prompts themselves do.
  const missing =
    options.required || options.prompt
      ? missingPaths(options, config)
      : described.map(({ path }) => path).filter((path) => getAt(config, path) == null);
  const paths = [...missing, ...pathsOf('prompt', options, config)];
  const canAsk = mayAsk && terminal() !== undefined;

  const { known } = context;
  const answers: Assignment[] = [];
  for (const [name, path] of new Map(paths.map((path) => [formatPath(path), path]))) {
    const prompt = described.find((other) => formatPath(other.path) === name);
    const question = {
      name,
      ...prompt,
      path,
      initial: prompt?.initial ?? getAt(config, path),
      known: knownAt(known, path),
      isSensitive: mask?.covers(path) ?? false,
    };
    if (!given.has(name) && canAsk) {
      given.set(
        name,
        yield* context.remember(`prompt\0${name}`, () =>
          pause(`"${name}" has to be asked for`, () => ask(question)),
        ),
      );
    }
    if (given.has(name)) answers.push({ name, path, value: copy(given.get(name)) });
  }
  return textLayer(answers, known);
}
