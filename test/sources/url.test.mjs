import { once } from 'node:events';
import { createServer } from 'node:http';
import { inspect } from 'node:util';
import { brotliCompressSync, deflateRawSync, deflateSync, gzipSync } from 'node:zlib';
import { from, loadConfig, loadConfigSync } from 'presetry';
import { expect, onTestFinished, test } from 'vitest';
import { failure } from '../setup.mjs';

async function serve(answer) {
  const server = createServer((request, response) => answer(response, request)).listen(
    0,
    '127.0.0.1',
  );
  await once(server, 'listening');
  onTestFinished(() => (server.closeAllConnections(), server.close()));
  return `http://127.0.0.1:${server.address().port}`;
}

const load = (url, options) =>
  loadConfig({ name: 'example', envName: 'test', sources: [from.url(url, options)] });

test.each([
  ['/c.toml', 'text/plain', '\na = 1', {}],
  ['/c', 'application/toml', '\na = 1', {}],
  ['/c', 'text/html', '{\n"a": 1}', {}],
  ['/c.json', 'application/json', '\na = 1', { format: 'toml' }],
])('%s as %s', async (path, type, body, options) => {
  const url =
    (await serve((response) => response.setHeader('content-type', type).end(body))) + path;
  expect((await load(url, options)).explain('a').origins).toMatchObject([
    { source: 'url', name: url, line: 2, value: 1 },
  ]);
});

test('headers follow a redirect within the origin, and no further', async () => {
  const echo = (response, { headers }) =>
    response.end(JSON.stringify({ key: headers['x-key'], user: headers.authorization }));
  const other = await serve(echo);
  const url = await serve((response, request) => {
    const location = { '/near': '/echo', '/far': other }[request.url];
    return location ? response.writeHead(302, { location }).end() : echo(response, request);
  });
  const get = async (path) =>
    (await load(url.replace('//', '//me:p%40ss@') + path, { headers: { 'x-key': 'k' } })).config;
  expect(await get('/near')).toEqual({ key: 'k', user: `Basic ${btoa('me:p@ss')}` });
  expect(await get('/far')).toEqual({});
});

function endless(response) {
  const more = (error) => error || response.destroyed || response.write(' '.repeat(2 ** 20), more);
  more();
}

test.each([
  ['an error status', (response) => response.writeHead(503).end(), 'FETCH_FAILED', /status 503/],
  ['no answer', () => {}, 'FETCH_FAILED', /timed out after 200 ms/, 200],
  ['a body that stalls', (response) => response.write('{'), 'FETCH_FAILED', /timed out/, 200],
  [
    'a dropped connection',
    (response) => response.write('a: 1', () => response.destroy()),
    'FETCH_FAILED',
    /closed/,
  ],
  [
    'endless redirects',
    (response) => response.writeHead(302, { location: '/c' }).end(),
    'FETCH_FAILED',
    /redirects/,
  ],
  ['a body past the limit', endless, 'LIMIT_EXCEEDED', /16 MiB/],
  [
    'an HTML page',
    (response) => response.end('<!DOCTYPE html><p>Sign in'),
    'FETCH_FAILED',
    /HTML page/,
  ],
  ['presets', (response) => response.end('presets: [a]'), 'INVALID_ENTRY', /may not list presets/],
  [
    'plugins in $env',
    (response) => response.end('$env: { test: { plugins: a } }'),
    'INVALID_ENTRY',
    /may not list plugins/,
  ],
  [
    'a bad marker',
    (response) => response.end('a: { $remove: 1 }'),
    'INVALID_MARKER',
    /must be a list/,
  ],
  [
    'an echo that does not parse',
    (response, { url, headers }) => response.end(`{ ${url} ${headers.token}`),
    'SYNTAX_ERROR',
    /Invalid JSON/,
  ],
])('%s: the error names the URL, and no credential', async (_, answer, code, message, timeout) => {
  const url = `${await serve(answer)}/c`;
  const secret = `${url.replace('//', '//me:SECRET1@')}?key=SECRET2`;
  const error = await failure(load(secret, { headers: { token: 'Bearer SECRET3' }, timeout }));
  expect(error).toMatchObject({ code, message: expect.stringMatching(message) });
  expect(error.message).toContain(url);
  expect(inspect(error, { depth: 9 })).not.toContain('SECRET');
});

test('code, the sync API and other protocols are refused', async () => {
  const url = await serve((response) => response.end('module.exports = {}'));
  expect((await failure(load(`${url}/c.js`))).code).toBe('CODE_REFUSED');
  expect(() => loadConfigSync({ name: 'example', sources: [from.url(url)] })).toThrow(
    /Use loadConfig instead/,
  );
  expect(() => from.url('file:///c.json')).toThrow(/http/);
});

const LONG = Array.from({ length: 200 }, (_, n) => `k${n}: value${n * 7919}`).join('\n');

test.each([
  ['gzip', gzipSync],
  ['deflate', deflateSync],
  ['deflate', deflateRawSync],
  ['br', brotliCompressSync],
])('a %s stream is read if it is whole, and only then', async (coding, pack) => {
  const bytes = pack(LONG);
  const url = await serve((response, request) =>
    response
      .setHeader('content-encoding', coding)
      .end(bytes.subarray(0, Number(request.url.slice(1)))),
  );
  expect(Object.keys((await load(`${url}/${bytes.length}`)).config)).toHaveLength(200);
  for (const length of [bytes.length >> 1, bytes.length - 1]) {
    expect((await failure(load(`${url}/${length}`))).code).toBe('FETCH_FAILED');
  }
});

test('a part of a document is refused', async () => {
  const url = await serve((response) => response.writeHead(206).end('a: 1'));
  expect((await failure(load(url))).message).toContain('only a part');
});

test('the format survives a redirect, and UTF-8 a wrong label', async () => {
  const url = await serve((response, request) =>
    request.url === '/c.toml'
      ? response.writeHead(302, { location: '/blob' }).end()
      : response
          .setHeader('content-type', 'text/plain; charset=ISO-8859-1')
          .end('a = false\nb = "é"'),
  );
  expect((await load(`${url}/c.toml`)).config).toEqual({ a: false, b: 'é' });
});

test('a 202 is no document, a Location may be UTF-8, and windows-1252 has its own characters', async () => {
  const url = await serve((response, request) => {
    if (request.url === '/pending') return response.writeHead(202).end('status: pending');
    if (request.url === '/moved')
      return response.writeHead(302, { location: Buffer.from('/é').toString('latin1') }).end();
    response.writeHead(request.url === '/%C3%A9' ? 200 : 404, {
      'content-type': 'text/yaml; charset=windows-1252',
    });
    response.end(Buffer.from('a: \x80\x93', 'latin1'));
  });
  expect((await failure(load(`${url}/pending`))).message).toMatch(/status 202/);
  expect((await load(`${url}/moved`)).config).toEqual({ a: '€“' });
});
