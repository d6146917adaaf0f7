/** The variables that `from.dotenv` has put into `process.env`, and which source of files did. */
export const populated = new Map<string, { value: string; owner: string }>();

/** A variable as the process was given it, so that a second load starts from where the first did. */
export function realVariable(name: string): string | undefined {
  const value = Object.hasOwn(process.env, name) ? process.env[name] : undefined;
  return populated.get(name)?.value === value ? undefined : value;
}
