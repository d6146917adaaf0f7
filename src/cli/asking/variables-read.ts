// The environment variables that a config and its presets read while they run.
import { dirname, sep } from 'node:path';
import { asking } from '../loading/open-tool';

/** They say how to log, and nothing about a config. */
const OF_THE_TERMINAL =
  /^(?:(?:NODE_)?DEBUG\w*|\w*COLORS?|COLORTERM|TERM\w*|NODE_(?:OPTIONS|PATH|NO_WARNINGS|V8_COVERAGE)|WATCH_REPORT_DEPENDENCIES|HOME|PATH)$/;

/** The file of the code that called `callee`. */
function callerOf(callee: (...all: never[]) => unknown): string {
  const { stackTraceLimit, prepareStackTrace } = Object.getOwnPropertyDescriptors(Error);
  const holder: { stack?: NodeJS.CallSite[] } = {};
  Error.stackTraceLimit = 3;
  Error.prepareStackTrace = (_, sites) => sites;
  try {
    Error.captureStackTrace(holder, callee);
    return holder.stack?.map((site) => site.getFileName()).find(Boolean) ?? '';
  } finally {
    Error.stackTraceLimit = stackTraceLimit.value as number;
    Reflect.set(Error, 'prepareStackTrace', prepareStackTrace?.value);
  }
}

/** Among the names, `*` says that some code went through all of them. */
export async function withVariablesRead<T>(step: () => Promise<T>): Promise<[T, names: string[]]> {
  const { env } = process;
  const names = new Set<string>();
  const ownFolder = dirname(callerOf(callerOf));

  function noteRead(name: string | symbol, trap: (...all: never[]) => unknown): void {
    if (
      typeof name !== 'string' ||
      asking.isUnderWay ||
      names.has(name) ||
      OF_THE_TERMINAL.test(name)
    )
      return;
    const caller = callerOf(trap);
    const isOfConfig =
      !caller.startsWith('node:') &&
      !caller.startsWith(ownFolder + sep) &&
      !/[/\\]debug[/\\]src[/\\]/.test(caller);
    if (isOfConfig) names.add(name);
  }
  function get(target: NodeJS.ProcessEnv, name: string | symbol): unknown {
    noteRead(name, get);
    return Reflect.get(target, name);
  }
  function has(target: NodeJS.ProcessEnv, name: string | symbol): boolean {
    noteRead(name, has);
    return Reflect.has(target, name);
  }
  function ownKeys(target: NodeJS.ProcessEnv) {
    noteRead('*', ownKeys);
    return Reflect.ownKeys(target);
  }
  const set = (target: NodeJS.ProcessEnv, name: string | symbol, value: unknown) =>
    Reflect.set(target, name, value);

  const { syncBuiltinESMExports } = process.getBuiltinModule('node:module');
  process.env = new Proxy(env, { get, has, ownKeys, set });
  syncBuiltinESMExports();
  try {
    return [await step(), [...names]];
  } finally {
    process.env = env;
    syncBuiltinESMExports();
  }
}
