// When CommonJS that an ES module imports has thrown, Node lets a second importer run on, and rejects a
// promise that nobody can reach, which would end the process. Node 20 does that for the first one too.

const [major = 0, minor = 0] = process.versions.node.split('.').map(Number);

/** How many such reports may be for the import that failed first. Node 24.16 is known to give none. */
const OWN_REPORTS = major * 100 + minor >= 2416 ? 0 : 1;

/** The errors of failed imports, and how often Node has reported each. */
const reports = new Map<unknown, number>();
let openImports = 0;

function passOver(reason: unknown): void {
  const count = reports.get(reason);
  if (count !== undefined) reports.set(reason, count + 1);
  else if (process.listenerCount('unhandledRejection') === 1) throw reason;
}

function listen(): void {
  if (!process.listeners('unhandledRejection').includes(passOver))
    process.on('unhandledRejection', passOver);
}

function noteFailure(error: unknown): never {
  listen();
  reports.set(error, reports.get(error) ?? 0);
  throw error;
}

/** An import that has just ended has failed too, if Node now reports an earlier error again. */
async function confirm<T>(value: T): Promise<T> {
  const before = new Map(reports);
  if (before.size > 0) await new Promise((done) => setImmediate(done));
  for (const [error, count] of before)
    if ((reports.get(error) ?? 0) > Math.max(count, OWN_REPORTS)) throw error;
  return value;
}

function close(): void {
  if (reports.size === 0) return void openImports--;
  setImmediate(() => {
    if (--openImports === 0) process.off('unhandledRejection', passOver);
  });
}

/** The outcome of `importing`, which fails if any of its modules has. */
export function withoutStrays<T>(importing: Promise<T>): Promise<T> {
  openImports++;
  if (reports.size > 0) listen();
  return importing.then(confirm, noteFailure).finally(close);
}
