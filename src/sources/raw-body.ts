// `fetch` unpacks a body as far as it goes, and does not say if it ends too soon.
import { brotliDecompressSync, gunzipSync, inflateRawSync, inflateSync } from 'node:zlib';
import { fail } from '../core/errors';
import { MAX_BYTES } from '../core/limits';

type Handler = Record<string, ((...args: unknown[]) => unknown) | undefined>;

interface Dispatcher {
  dispatch(options: unknown, handler: Handler): unknown;
}

/** Gives the options for a `fetch` that adds the bytes to `chunks` as they come, before it unpacks them. */
export function recording(chunks: Uint8Array[]): object {
  // The process's own dispatcher does the work, so that its proxy settings hold.
  const usual = Reflect.get(globalThis, Symbol.for('undici.globalDispatcher.1')) as
    Dispatcher | undefined;
  if (!usual) return {};
  const dispatch: Dispatcher['dispatch'] = (options, handler) => {
    for (const name of ['onData', 'onResponseData']) {
      const original = handler[name];
      if (!original) continue;
      handler[name] = function (this: unknown, ...args) {
        chunks.push(args.at(-1) as Uint8Array);
        return original.apply(this, args);
      };
    }
    return usual.dispatch(options, handler);
  };
  return { dispatcher: { dispatch } };
}

/** Refuses a packed body that does not end where its format says. */
export function checkWhole(chunks: Uint8Array[], contentEncoding: string | null): void {
  let bytes = Buffer.concat(chunks);
  const limit = { maxOutputLength: MAX_BYTES };
  try {
    for (const coding of (contentEncoding ?? '')
      .toLowerCase()
      .split(/\s*,\s*/)
      .reverse()) {
      if (bytes.length === 0) return;
      if (coding.endsWith('gzip')) bytes = gunzipSync(bytes, limit);
      else if (coding === 'br') bytes = brotliDecompressSync(bytes, limit);
      else if (coding === 'deflate')
        bytes = ((bytes.readUInt8() & 15) === 8 ? inflateSync : inflateRawSync)(bytes, limit);
      else return;
    }
  } catch (cause) {
    fail('FETCH_FAILED', `The response was cut off: its ${contentEncoding} stream ends too soon.`, {
      cause,
    });
  }
}
