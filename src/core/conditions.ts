/** The conditions under which this process follows a package's `exports`. */
export function conditionsFor(kind: 'import' | 'require'): Set<string> {
  const fromVariable = process.env.NODE_OPTIONS?.match(/(?:"[^"]*"|\S)+/g) ?? [];
  const flags = [...fromVariable.map((flag) => flag.replaceAll('"', '')), ...process.execArgv];
  const conditions = new Set(['node', kind]);
  if (process.features.require_module) conditions.add('module-sync');
  if (!flags.includes('--no-addons')) conditions.add('node-addons');
  flags.forEach((flag, index) => {
    const name =
      flag === '-C' || flag === '--conditions'
        ? flags[index + 1]
        : /^--conditions=(.*)/.exec(flag)?.[1];
    if (name) conditions.add(name);
  });
  return conditions;
}
