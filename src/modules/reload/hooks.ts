// Node runs an ES module again under a new URL. A loader's own copy has a tag at the end of its URL, and
// these hooks pass tags on to what it imports. Neither the module nor any other hook gets to see one.
import { register } from 'node:module';
import { hooksReachRequire, registerHooks, textOfSource, type LoadedSource } from '../host';

/** Gives the URL and format for a request of one of a loader's own copies, where Node's `url` will not do. */
export type Route = (
  specifier: string,
  importerUrl: string,
  url: string | undefined,
) => Resolution | undefined;

interface Resolution {
  url: string;
  format?: string | null;
}

interface Context {
  parentURL?: string;
  conditions: Iterable<string>;
}

/** Another copy of presetry may be in the process. */
const MARK = `#presetry-${Math.random().toString(36).slice(2)}-`;

/** Starts a specifier that `import.meta.resolve` asks about. Its answer must be Node's, with no tag. */
const AS_IS = `${MARK.slice(1)}resolve:`;

/** Goes before the first line of a module that uses `import.meta`. */
const PRELUDE = `import.meta.url = import.meta.url.split('${MARK}')[0]; { const { resolve } = import.meta; import.meta.resolve = (id, ...more) => resolve('${AS_IS}' + id, ...more); }`;

/** By the number of a loader; and by the URL of a CommonJS file, which cannot have a tag. */
const routes = new Map<string, WeakRef<Route>>();

const withoutTag = (url: string) => url.split(MARK)[0] as string;

function routeOf(importerUrl: string): Route | undefined {
  return routes.get(importerUrl.split(MARK)[1]?.split('-')[0] ?? importerUrl)?.deref();
}

/** The same two hooks for Node 20, which runs them in another thread. They ask this one for each route. */
const IN_THREAD = `
import { receiveMessageOnPort } from 'node:worker_threads';
let port, MARK, AS_IS, PRELUDE, asked = 0;
const [scripts, blocking, waiting] = [new Set(), new Set(), new Map()];
const withoutTag = (url) => url.split(MARK)[0];
const hear = ({ script, id, answer }) => (script ? scripts.add(script) : waiting.get(id)?.(answer));

export function initialize(data) {
  ({ port, MARK, AS_IS, PRELUDE } = data);
  port.on('message', hear).unref();
}

// The main thread cannot answer while it waits for this one. The importer's tag then has to do.
function ask(specifier, parentURL, url) {
  const tag = parentURL.slice(withoutTag(parentURL).length);
  const guess = url?.startsWith('file:') && !url.includes('/node_modules/') ? { url: url + tag } : undefined;
  if (blocking.has(parentURL)) return guess;
  const id = ++asked;
  let timer;
  port.postMessage({ id, specifier, parentURL, url });
  return new Promise((done) => {
    waiting.set(id, done);
    timer = setTimeout(done, 10000, guess);
  }).finally(() => (clearTimeout(timer), waiting.delete(id)));
}

export async function resolve(specifier, context, next) {
  for (let got; (got = receiveMessageOnPort(port)); ) hear(got.message);
  const { parentURL = '' } = context;
  const clean = withoutTag(specifier);
  if (clean !== specifier && specifier.startsWith('file:')) return { ...(await next(clean, context)), url: specifier };
  if (!parentURL.includes(MARK) && !scripts.has(parentURL)) return next(specifier, context);
  const plain = { ...context, parentURL: withoutTag(parentURL) };
  if (specifier.startsWith(AS_IS)) return next(specifier.slice(AS_IS.length), plain);
  const [{ value, reason }] = await Promise.allSettled([next(specifier, plain)]);
  const answer = await ask(specifier, parentURL, value?.url);
  if (!value && !answer) throw reason;
  return { ...value, ...answer, shortCircuit: true };
}

export async function load(url, context, next) {
  if (!url.startsWith('file:') || !url.includes(MARK)) return next(url, context);
  const loaded = { ...(await next(withoutTag(url), context)), responseURL: url };
  if (loaded.format === 'commonjs' && loaded.source != null) blocking.add(url);
  if (loaded.format !== 'module') return loaded;
  const text = typeof loaded.source === 'string' ? loaded.source : new TextDecoder().decode(loaded.source);
  return /import\\s*\\.\\s*meta/.test(text) ? { ...loaded, source: PRELUDE + text.replace(/^#!/, '//') } : loaded;
}`;

/** Registers the hooks in their thread, and gives the way to tell them of a CommonJS file. */
function registerInThread(): (script: string) => void {
  const { MessageChannel } = process.getBuiltinModule('node:worker_threads');
  const { port1, port2: port } = new MessageChannel();
  port1.on(
    'message',
    ({ id, specifier, parentURL, url }: Record<'id' | 'specifier' | 'parentURL' | 'url', string>) =>
      port1.postMessage({
        id,
        answer: routeOf(parentURL)?.(specifier, withoutTag(parentURL), url),
      }),
  );
  port1.unref();
  const data = { port, MARK, AS_IS, PRELUDE };
  register(`data:text/javascript,${encodeURIComponent(IN_THREAD)}`, { data, transferList: [port] });
  return (script) => port1.postMessage({ script });
}

function resolve(
  specifier: string,
  context: Context,
  next: (specifier: string, context: Context) => Resolution,
): Resolution {
  const { parentURL = '' } = context;
  const clean = withoutTag(specifier);
  if (clean !== specifier && specifier.startsWith('file:'))
    return { ...next(clean, context), url: specifier };
  const route = routeOf(parentURL);
  const plain = { ...context, parentURL: withoutTag(parentURL) };
  if (specifier.startsWith(AS_IS)) return next(specifier.slice(AS_IS.length), plain);
  if (!route || [...context.conditions].includes('require')) return next(specifier, context);
  let [found, failure]: [Resolution?, unknown?] = [];
  try {
    found = next(specifier, plain);
  } catch (error) {
    failure = error;
  }
  const answer = route(specifier, plain.parentURL, found?.url);
  if (!found && !answer) throw failure;
  return { ...found, ...answer, shortCircuit: true } as Resolution;
}

/** The URLs that are about to be loaded. On some versions, any load hook changes how CommonJS runs, so ours is there only for these. */
const expected = new Set<string>();
let loadHook: { deregister(): void } | undefined;

function load(
  url: string,
  context: Context,
  next: (url: string, context: Context) => LoadedSource,
): LoadedSource {
  if (!expected.delete(url)) return next(url, context);
  if (expected.size === 0) loadHook = void loadHook?.deregister();
  const loaded = { ...next(withoutTag(url), context), responseURL: url };
  if (!loaded.format?.startsWith('module') || !loaded.source) return loaded;
  const text = textOfSource(loaded);
  return /import\s*\.\s*meta/.test(text)
    ? { ...loaded, source: PRELUDE + text.replace(/^#!/, '//') }
    : loaded;
}

let announce: ((script: string) => void) | undefined;

function install(): (script: string) => void {
  return (announce ??= hooksReachRequire
    ? (registerHooks({ resolve }), () => {})
    : registerInThread());
}

/** The URL of a loader's own copy. `isNew` says that Node is about to load it, and not as CommonJS. */
export function tagged(
  url: string,
  loader: number,
  copy: number,
  route: Route,
  isNew: boolean,
): string {
  install();
  routes.set(String(loader), new WeakRef(route));
  const own = `${url}${MARK}${loader}-${copy}`;
  if (isNew && hooksReachRequire) {
    expected.add(own);
    loadHook ??= registerHooks({ load });
  }
  return own;
}

/** Sends each `import()` of a CommonJS file through `route`. */
export function followScript(url: string, route: Route): void {
  if (!routes.has(url)) install()(url);
  routes.set(url, new WeakRef(route));
}
