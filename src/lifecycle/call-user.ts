import { withDetails } from '../core/errors';
import { whereabouts, type Layer } from '../core/layer';
import type { Path } from '../core/paths';
import { isThenable, settle, type Task } from '../core/task';
import type { ConfigFunctionParameters } from '../core/types';
import { isObject } from '../core/values';
import type { Observer } from './run';

/** One call of code that the tool or a preset supplied. */
export interface Call {
  /** For the sync API's refusal: "The validator". */
  who: string;
  layer: Layer;
  path?: Path;
  /** What ex-config adds to the message of an error thrown here. */
  context: string | (() => string);
  /** What it returns is of no interest, even a promise. */
  isFireAndForget?: boolean;
  /** It is a config, a preset or a plugin, and no code of the tool's. */
  isOfConfig?: boolean;
  observer?: Observer;
}

/** Runs user code. What it throws reaches the caller as the same object, with context lines. */
export function* callUser<T>(call: Call, invoke: () => T | PromiseLike<T>): Task<T> {
  let value;
  try {
    value = invoke();
  } catch (error) {
    throwFrom(call, error);
  }
  if (call.isFireAndForget || !isThenable(value)) return value as T;

  const outcome = Promise.allSettled([value]);
  let settled;
  try {
    [settled] = yield* settle(outcome, call.who, call.isOfConfig);
  } catch (refusal) {
    throw withDetails(refusal, whereabouts(call.layer, call.path));
  }
  if (settled.status === 'rejected') throwFrom(call, settled.reason);
  return settled.value;
}

function throwFrom({ context, observer, layer, path = [] }: Call, error: unknown): never {
  const lines = typeof context === 'string' ? context : context();
  throwWith(observer?.placeThrown(error, layer, path, lines) ?? lines, error);
}

export function throwWith(context: Call['context'], error: unknown): never {
  if (isObject(error) && typeof error.message === 'string') {
    Reflect.set(
      error,
      'message',
      error.message + (typeof context === 'string' ? context : context()),
    );
  }
  throw error;
}

/** Our calling convention for a config, a preset or a plugin. */
export function callIfFunction(value: unknown, parameters: ConfigFunctionParameters): unknown {
  return typeof value === 'function' ? Reflect.apply(value, undefined, [parameters]) : value;
}

export function foundIn(path: string | undefined): string {
  return path === undefined ? '' : `\nfound in path: ${path}`;
}

export function invalidKey(key: string): string {
  return `\ninvalid key: ${key}`;
}
