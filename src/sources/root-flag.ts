import { getOwn, isArray, type PlainObject } from '../core/values';
import type { SourceLayer } from './source';

/**
 * Takes `root: true` or `root: false` out of a config of a cascade. In a list, it may stand in any
 * section for all files. Any other `root` is a setting of the tool's, and stays.
 */
export function takeRootFlag({ value, convertsText }: SourceLayer, filesKey = 'files') {
  let isRoot = false;
  function without(config: unknown): unknown {
    const root = getOwn(config, 'root');
    // INI has only text.
    const flag = convertsText && (root === 'true' || root === 'false') ? root === 'true' : root;
    if (typeof flag !== 'boolean') return config;
    isRoot ||= flag;
    const rest = { ...(config as PlainObject) };
    delete rest.root;
    return rest;
  }
  const kept = isArray(value)
    ? value.map((it) => (getOwn(it, filesKey) === undefined ? without(it) : it))
    : without(value);
  return { value: kept, isRoot };
}
