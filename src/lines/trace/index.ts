// While a traced load is under way, the code that is loaded notes where it sets each key.
import { Module, register, syncBuiltinESMExports } from 'node:module';
import { fileURLToPath } from 'node:url';
import type { Task } from '../../core/task';
import {
  hooksReachRequire,
  hostLacksHooks,
  registerHooks,
  sourceRewriter,
  textOfSource,
  type CompilingModule,
  type LoadedSource,
} from '../../modules/host';
import { forgetListings } from './copies';
import { record, recording } from './recorder';
import { RECORDER } from './sites';
import { hideFromSources, traced } from './source';

const tracedUrl = (url: string, text: string) =>
  url.startsWith('file:') ? traced(fileURLToPath(url), text) : text;

/** Node 20 runs hooks in another thread, and cannot take one off. This one hands each module to us while it is on. */
const IN_THREAD = `
let port, isOn, asked = 0;
const waiting = new Map();
export function initialize(data) {
  ({ port, isOn } = data);
  port.on('message', ({ id, text }) => waiting.get(id)?.(text)).unref();
}
export async function load(url, context, next) {
  const loaded = await next(url, context);
  if (!Atomics.load(isOn, 0) || loaded.format !== 'module') return loaded;
  const id = ++asked;
  const text = typeof loaded.source === 'string' ? loaded.source : new TextDecoder().decode(loaded.source);
  let timer;
  port.postMessage({ id, url, text });
  // The main thread cannot answer while it waits for this one.
  const source = await new Promise((done) => (waiting.set(id, done), (timer = setTimeout(done, 20000, text))));
  clearTimeout(timer);
  waiting.delete(id);
  return { ...loaded, source };
}`;

let isOn: Int32Array | undefined;

/** `register` blocks this thread while the other one loads the new hooks, so ours must not ask about them. */
function pauseWhileRegistering(flag: Int32Array): void {
  const original = Module.register;
  Module.register = (...args: unknown[]) => {
    const before = Atomics.exchange(flag, 0, 0);
    try {
      Reflect.apply(original, Module, args);
    } finally {
      Atomics.store(flag, 0, before);
    }
  };
  syncBuiltinESMExports();
}

function hookImportsInThread(): () => void {
  if (!isOn) {
    isOn = new Int32Array(new SharedArrayBuffer(4));
    const { port1, port2: port } = new (process.getBuiltinModule(
      'node:worker_threads',
    ).MessageChannel)();
    port1.on('message', ({ id, url, text }: Record<'id' | 'url' | 'text', string>) =>
      port1.postMessage({ id, text: tracedUrl(url, text) }),
    );
    port1.unref();
    register(`data:text/javascript,${encodeURIComponent(IN_THREAD)}`, {
      data: { port, isOn },
      transferList: [port],
    });
    pauseWhileRegistering(isOn);
  }
  const flag = isOn;
  Atomics.store(flag, 0, 1);
  return () => Atomics.store(flag, 0, 0);
}

function hookImports(): () => void {
  const hooks = registerHooks({
    load(url: string, context: object, next: (url: string, context: object) => LoadedSource) {
      const loaded = next(url, context);
      return loaded.format?.startsWith('module') && loaded.source
        ? { ...loaded, source: tracedUrl(url, textOfSource(loaded)) }
        : loaded;
    },
  });
  return () => hooks.deregister();
}

function hookRequire(): () => void {
  const { prototype } = Module as unknown as { prototype: CompilingModule };
  const original = Reflect.get(prototype, '_compile');
  let isHooked = true;
  const compile: typeof original = function (this: CompilingModule, code, filepath, ...more) {
    return original.call(this, isHooked ? traced(filepath, code) : code, filepath, ...more);
  };
  prototype._compile = compile;
  return () => {
    isHooked = false;
    // Other code may have wrapped ours since.
    if (Reflect.get(prototype, '_compile') === compile) prototype._compile = original;
  };
}

let openLoads = 0;
let undo: (() => void)[] = [];

export function* tracing<T>(task: Task<T>): Task<T> {
  if (openLoads++ === 0) {
    Object.defineProperty(globalThis, RECORDER, { value: record, configurable: true });
    hideFromSources();
    sourceRewriter.current = traced;
    undo = hostLacksHooks
      ? []
      : [hookRequire(), hooksReachRequire ? hookImports() : hookImportsInThread()];
  }
  recording.count++;
  try {
    return yield* task;
  } finally {
    recording.count--;
    if (--openLoads === 0) {
      sourceRewriter.current = undefined;
      for (const step of undo) step();
      forgetListings();
    }
  }
}

export { tracedPlace, tracedUse } from './places';
