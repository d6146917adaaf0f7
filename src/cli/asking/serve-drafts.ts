// Makes this process read drafts in place of their files, whoever reads them. It cannot be undone.
// It imports nothing of presetry's, so that presetry reads the drafts too.
import { resolve } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';

type Call = (...all: unknown[]) => unknown;

/** The loader of ES modules has a thread of its own. A file that is CommonJS it leaves to `fs`. */
const HOOKS = `
let drafts;
export const initialize = (data) => { drafts = new Map(data); };
export async function load(url, context, next) {
  const source = drafts.get(url.split('?')[0]);
  const loaded = await next(url, context);
  return source === undefined || loaded.format?.startsWith('commonjs') ? loaded : { ...loaded, source };
}`;

function pathOf(given: unknown): string | undefined {
  if (given instanceof URL) return given.protocol === 'file:' ? fileURLToPath(given) : undefined;
  return typeof given === 'string' ? resolve(given) : undefined;
}

/** Puts `wrap(original)` in the place of a function, whose properties stay. */
function patch(holder: object, name: string, wrap: (original: Call) => Call): void {
  const original = Reflect.get(holder, name) as Call;
  Reflect.set(
    holder,
    name,
    Object.defineProperties(wrap(original), Object.getOwnPropertyDescriptors(original)),
  );
}

const isCode = (path: string) => /\.[cm]?[jt]s$/.test(path);
const READ = 'presetry.draftsRead';

/** Gives the files whose drafts have been read so far. */
export function serveDrafts(given: [filepath: string, text: string][]): Set<string> {
  const read = new Set<string>();
  // Only a draft of code that has run can tell that it did.
  Reflect.set(globalThis, Symbol.for(READ), read);
  const lastLine = (path: string) =>
    `\n;globalThis[Symbol.for('${READ}')]?.add(${JSON.stringify(path)});\n`;
  const drafts = given.map(
    ([path, text]) => [path, isCode(path) ? text + lastLine(path) : text] as const,
  );
  const fs = process.getBuiltinModule('node:fs');
  const { register, syncBuiltinESMExports } = process.getBuiltinModule('node:module');
  const texts = new Map(drafts);
  const absent = new Set([...texts.keys()].filter((it) => !fs.existsSync(it)));
  for (const [path, text] of drafts) if (!absent.has(path)) texts.set(fs.realpathSync(path), text);

  function contentOf(path: unknown, options: unknown): string | Buffer | undefined {
    const text = texts.get(pathOf(path) ?? '');
    for (const [name, draft] of drafts) if (draft === text && !isCode(name)) read.add(name);
    const encoding =
      typeof options === 'string'
        ? options
        : (options as { encoding?: string } | undefined)?.encoding;
    return text === undefined || encoding ? text : Buffer.from(text);
  }
  patch(
    fs,
    'readFileSync',
    (original) => (path, options) => contentOf(path, options) ?? original(path, options),
  );
  patch(
    fs.promises,
    'readFile',
    (original) => async (path, options) =>
      contentOf(path, options) ?? (await original(path, options)),
  );
  patch(fs, 'readFile', (original) => (path, ...rest) => {
    const content = contentOf(path, rest[0]);
    if (content === undefined) original(path, ...rest);
    else setImmediate(rest.at(-1) as Call, null, content);
  });

  // A file that is not there yet looks like this script.
  const asScript =
    (look: Call): Call =>
    (path, ...rest) =>
      look(absent.has(pathOf(path) ?? '') ? process.argv[1] : path, ...rest);
  for (const name of absent.size > 0 ? ['stat', 'lstat', 'access'] : []) {
    patch(fs, name, asScript);
    patch(fs, `${name}Sync`, asScript);
    patch(fs.promises, name, asScript);
  }
  if (absent.size > 0) patch(fs, 'existsSync', asScript);
  syncBuiltinESMExports();

  const code = [...texts].filter(([path]) => isCode(path));
  const data = code.map(([path, text]) => [pathToFileURL(path).href, text]);
  if (data.length > 0) register(`data:text/javascript,${encodeURIComponent(HOOKS)}`, { data });
  return read;
}
