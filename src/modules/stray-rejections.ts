// When CommonJS that an ES module imports has thrown, Node lets a second importer run on, and rejects a
// promise that nobody can reach, which would end the process. Node 20 does that for the first one too.

const [major = 0, minor = 0] = process.versions.node.split('.').map(Number);

/** How many such reports may be for the import that failed first. Node 24.16 is known to give none. */
const OWN_REPORTS = major * 100 + minor >= 2416 ? 0 : 1;

interface Failure {
  /** How often Node has reported it. */
  reports: number;
}

/** The errors of failed imports. One that Node has let go of cannot be reported again, so these hold none alive. */
const failures = new WeakMap<object, Failure>();
/** The same for a thrown text or number. */
const plainFailures = new Map<unknown, Failure>();
const failuresFor = (error: unknown) =>
  (Object(error) === error ? failures : plainFailures) as Map<unknown, Failure>;

let hasAnyFailed = false;
let openImports = 0;
/** The errors that Node has reported again since the open imports began. */
const repeated: unknown[] = [];

function passOver(reason: unknown): void {
  const failure = failuresFor(reason).get(reason);
  if (!failure && process.listenerCount('unhandledRejection') === 1) throw reason;
  if (failure && ++failure.reports > OWN_REPORTS) repeated.push(reason);
}

function listen(): void {
  if (!process.listeners('unhandledRejection').includes(passOver))
    process.on('unhandledRejection', passOver);
}

function noteFailure(error: unknown): never {
  hasAnyFailed = true;
  listen();
  if (!failuresFor(error).has(error)) failuresFor(error).set(error, { reports: 0 });
  throw error;
}

/** An import that has just ended has failed too, if Node now reports an earlier error again. */
async function confirm<T>(value: T): Promise<T> {
  if (!hasAnyFailed) return value;
  const before = repeated.length;
  await new Promise((done) => setImmediate(done));
  if (repeated.length > before) throw repeated[before];
  return value;
}

function close(): void {
  if (!hasAnyFailed) return void openImports--;
  setImmediate(() => {
    if (--openImports > 0) return;
    process.off('unhandledRejection', passOver);
    repeated.length = 0;
  });
}

/** The outcome of `importing`, which fails if any of its modules has. */
export function withoutStrays<T>(importing: Promise<T>): Promise<T> {
  openImports++;
  if (hasAnyFailed) listen();
  return importing.then(confirm, noteFailure).finally(close);
}
