import { loadConfig } from '../../index';
import { ON_REFUSAL, type OwnOptions } from '../../load/plan';
import type { Options, Result } from '../../tools/tool';

/** Options that give a result for a config that is not valid, and hand its error to `listener`. */
export function tolerant(
  options: Options,
  listener: (error: unknown) => void = () => {},
): OwnOptions<unknown> {
  return { ...options, [ON_REFUSAL]: listener };
}

export const skipsSections = ({ layers }: Result) =>
  layers.some(({ skippedSections }) => skippedSections);

/** Options under which every section applies. */
export function everySection(options: Options): Options {
  const sections = {
    ...(typeof options.sections === 'object' && options.sections),
    match: () => true,
  };
  return { ...tolerant(options), sections, file: options.file ?? 'any' };
}

/** The same config with every section applied, if `result` passed some over. */
export async function withAllSections(
  options: Options,
  result: Result,
): Promise<Result | undefined> {
  if (!skipsSections(result)) return undefined;
  // A section that does not apply may be broken. That is no reason to withhold the answer.
  return await loadConfig(everySection(options)).catch(() => undefined);
}
