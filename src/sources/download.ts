import { isUtf8 } from 'node:buffer';
import { fail, messageOf, partsOf } from '../core/errors';
import { exceeded, MAX_BYTES } from '../core/limits';
import { getOwn } from '../core/values';
import { checkWhole, recording } from './raw-body';

export interface Download {
  bytes: Buffer;
  contentType: string;
  /** The headers that ask whether it has changed. */
  conditions: Record<string, string>;
  /** Where the redirects led. */
  url: URL;
}

const MAX_REDIRECTS = 10;

export function isHttp(url: URL): boolean {
  return url.protocol === 'http:' || url.protocol === 'https:';
}

/** The `Authorization` value for the credentials in a URL, which `fetch` does not take. */
export function basicAuthorization({ username, password }: URL): string | undefined {
  if (!username && !password) return undefined;
  const escaped = /%([\da-f]{2})/gi;
  const raw = `${username}:${password}`.replace(escaped, (_, hex: string) =>
    String.fromCharCode(parseInt(hex, 16)),
  );
  return `Basic ${Buffer.from(raw, 'latin1').toString('base64')}`;
}

/** A header is read as Latin-1, and a server may have put UTF-8 in it. */
function asSent(header: string): string {
  const bytes = Buffer.from(header, 'latin1');
  return isUtf8(bytes) ? bytes.toString() : header;
}

/** The headers that ask whether a document has changed since this response. */
function conditionsOf({ headers }: Response): Record<string, string> {
  const [etag, modified, date] = ['etag', 'last-modified', 'date'].map((name) => headers.get(name));
  // A date counts in whole seconds, so it misses a later change within the same one.
  const isSettled =
    modified && (date ? Date.parse(date) : Date.now()) - Date.parse(modified) >= 1000;
  return {
    ...(etag && { 'if-none-match': etag }),
    ...(isSettled && { 'if-modified-since': modified }),
  };
}

async function follow(
  start: URL,
  given: Record<string, string>,
  signal: AbortSignal,
  earlier?: Download,
) {
  let url = start;
  let headers = new Headers(given);
  for (let count = 0; count <= MAX_REDIRECTS; count++) {
    const authorization = basicAuthorization(url);
    if (authorization && !headers.has('authorization')) headers.set('authorization', authorization);
    const target = Object.assign(new URL(url), { username: '', password: '' });
    const isConditional = earlier?.url.href === url.href;
    const sent = new Headers([
      ...headers,
      ...Object.entries(isConditional ? earlier.conditions : {}),
    ]);
    const raw: Uint8Array[] = [];
    const response = await fetch(target, {
      headers: sent,
      signal,
      redirect: 'manual',
      ...recording(raw),
    });
    if (response.status === 206 && !headers.has('range'))
      fail('FETCH_FAILED', 'The server sent only a part of the document.');
    if (response.status === 202)
      fail('FETCH_FAILED', 'The server answered with status 202: the document is not ready yet.');
    if (response.ok || (response.status === 304 && isConditional)) return { response, url, raw };

    const location = response.status < 400 && response.headers.get('location');
    if (!location) fail('FETCH_FAILED', `The server answered with status ${response.status}.`);
    await response.body?.cancel();
    const next = new URL(asSent(location), target);
    if (!isHttp(next)) fail('FETCH_FAILED', `The server redirects to a ${next.protocol} address.`);
    // Any header may be a credential, so none goes to another origin.
    if (next.origin !== url.origin) headers = new Headers();
    url = next;
  }
  fail('FETCH_FAILED', `The server redirects more than ${MAX_REDIRECTS} times.`);
}

async function readBody(response: Response): Promise<Buffer> {
  if (Number(response.headers.get('content-length')) > MAX_BYTES) exceeded('bytes');
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of (response.body ?? []) as AsyncIterable<Uint8Array>) {
    if ((size += chunk.length) > MAX_BYTES) exceeded('bytes');
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

/** Fetches a document. `timeout` covers the redirects and the body too. It gives `earlier` if the server says that that is current. */
export async function download(
  start: URL,
  headers: Record<string, string>,
  timeout: number,
  earlier?: Download,
  stop?: AbortSignal,
): Promise<Download> {
  const controller = new AbortController();
  const abort = () => controller.abort();
  stop?.addEventListener('abort', abort);
  const timer = setTimeout(abort, Math.min(timeout, 2 ** 31 - 1));
  try {
    const { response, url, raw } = await follow(start, headers, controller.signal, earlier);
    if (earlier && response.status === 304) return earlier;
    const contentType = response.headers.get('content-type') ?? '';
    const bytes = await readBody(response);
    checkWhole(raw, response.headers.get('content-encoding'));
    return { bytes, contentType, conditions: conditionsOf(response), url };
  } catch (error) {
    if (partsOf(error)) throw error;
    if (controller.signal.aborted)
      fail('FETCH_FAILED', `The request timed out after ${timeout} ms.`);
    // `fetch` says only "fetch failed"; what happened is in its cause.
    const cause = getOwn(error, 'cause') ?? error;
    return fail(
      'FETCH_FAILED',
      `The request failed: ${messageOf(cause) || String(getOwn(cause, 'code'))}`,
      { cause },
    );
  } finally {
    clearTimeout(timer);
    stop?.removeEventListener('abort', abort);
    controller.abort();
  }
}
