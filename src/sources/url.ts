import { isUtf8 } from 'node:buffer';
import { checkOptions } from '../core/check-option';
import { fail, withDetails } from '../core/errors';
import { expectObject } from '../core/expect-object';
import { normalize } from '../core/scan';
import { pause, type Task } from '../core/task';
import { currentFootprint } from '../disk/footprint';
import { decodeText } from '../disk/read-text';
import { parseDocument } from '../formats/document';
import { readerNamed, readerOf, type Loaders } from '../formats/table';
import { Mask } from '../secrets/mask';
import { redact } from '../secrets/redact';
import { basicAuthorization, download, isHttp, type Download } from './download';
import type { OwnContext, OwnSource, Source } from './source';

export interface UrlOptions {
  /** Sent to the URL's own origin, and to no other. */
  headers?: Record<string, string>;
  /** For the whole exchange, in milliseconds. Default: 10,000. */
  timeout?: number;
  /** How often a watched loader asks whether it has changed, in milliseconds. Default: never. */
  interval?: number;
  /** An extension to read the document as. Default: by its path, its content type or its text. */
  format?: string;
}

/** Knows whatever in the request may be a credential, in case a server or an error repeats it. */
function credentialsOf(url: URL, headers: Record<string, string>): Mask {
  const mask = new Mask([]);
  const userInfo = new URLSearchParams(`a=${url.username}&a=${url.password}`).values();
  const values = [...Object.values(headers), basicAuthorization(url) ?? ''].map(String);
  const tokens = values.map((value) => value.replace(/^\w+ /, ''));
  for (const secret of [...userInfo, url.password, ...url.searchParams.values(), ...tokens]) {
    if (secret.length > 3) mask.add(secret);
  }
  return mask;
}

function textOf({ bytes, contentType }: Download): string {
  // Text in Latin-1 is as good as never valid UTF-8, so bytes that are outrank the label.
  const isLatin =
    /charset="?(?:iso-8859-1|latin1|windows-1252)\b/i.test(contentType) && !isUtf8(bytes);
  // Unless it is told of a stream, Node 20 leaves out the characters that Windows adds, such as the euro sign.
  const text = isLatin
    ? normalize(new TextDecoder('windows-1252').decode(bytes, { stream: true }))
    : decodeText(bytes).text;
  const isLabelledHtml = /html/i.test(contentType) && /^\s*</.test(text);
  if (isLabelledHtml || /^\s*<(?:!doctype|html|head|body)/i.test(text)) {
    fail('FETCH_FAILED', 'The server sent an HTML page where data was expected.');
  }
  return text;
}

function chooseReader(
  asked: URL,
  { url, contentType }: Download,
  loaders: Loaders,
  format?: string,
) {
  const labelled = /[/+-](json5|json|yaml|toml)\s*(?:;|$)/i.exec(contentType)?.[1];
  const byLabel = labelled === undefined ? undefined : readerNamed(labelled, loaders);
  // A redirect may lead to a store whose addresses say nothing.
  const clues = [readerOf(url.pathname, loaders), byLabel, readerOf(asked.pathname, loaders)];
  const reader = format
    ? readerNamed(format, loaders)
    : (clues.find((it) => it && it !== 'sniff' && it !== 'module') ?? 'sniff');
  const isCode = !format && readerOf(url.pathname, {}) === 'module';
  if (reader === 'module' || isCode) fail('CODE_REFUSED', 'Code from a URL is never run.');
  return reader;
}

/** Two sources with one address may differ in their headers, so each is polled for itself. */
let sources = 0;

/** A data document over HTTP or HTTPS. It needs `loadConfig`, and may not list presets or plugins. */
export function url(address: string | URL, options: UrlOptions = {}): Source {
  const checked = checkOptions('from.url', options, {
    headers: 'an object',
    timeout: 'a positive number',
    interval: 'a positive number',
    format: 'a string',
  });
  const target = URL.canParse(String(address)) ? new URL(address) : undefined;
  if (!target || !isHttp(target)) fail('INVALID_OPTION', 'from.url needs an http: or https: URL.');
  const headers = options.headers ?? {};
  // The user name, password and query are left out wherever the URL is shown.
  const name = target.origin + target.pathname;
  const id = ++sources;

  const { interval, timeout = 10_000 } = options;
  let latest: Download | undefined;
  const fetchNow = async (stop?: AbortSignal) => {
    const response = await download(target, headers, timeout, latest, stop);
    if (interval) latest = response;
    return response;
  };

  /** Fetches, and has a watcher ask again. To it, a failure that starts or ends is a change too. */
  function* watched(): Task<Download> {
    let seen: Download | undefined;
    try {
      return (seen = yield* pause('from.url needs the network', fetchNow));
    } finally {
      const hasChanged = (stop: AbortSignal) =>
        fetchNow(stop).then(
          ({ bytes }) => !seen?.bytes.equals(bytes),
          () => seen !== undefined,
        );
      if (interval) currentFootprint()?.poll(`url ${id}`, interval, hasChanged);
    }
  }

  const source: OwnSource = {
    name: 'url',
    options: checked,
    *read(context: OwnContext) {
      const { loaders } = context;
      try {
        const response = yield* watched();
        const reader = chooseReader(target, response, loaders, options.format);
        const { value, locate, remarks, isUntyped } = context.asMeant(
          yield* parseDocument(textOf(response), reader, name),
        );
        expectObject(value);
        return { value, name, locate, remarks, convertsText: isUntyped, refusesEntries: true };
      } catch (error) {
        throw redact(withDetails(error, { filepath: name }), credentialsOf(target, headers));
      }
    },
  };
  return source;
}
