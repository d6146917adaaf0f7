/**
 * Stands in for a function of ours whose file is loaded on the first call. The build makes a file
 * of its own of each `require('./…')`, so a tool's start-up pays only for the parts that it uses.
 */
export function onDemand<F extends (...args: never[]) => unknown>(
  name: string,
  load: () => unknown,
): F {
  let real: F | undefined;
  return ((...args) => (real ??= (load() as Record<string, F>)[name] as F)(...args)) as F;
}
