import { isAbsolute } from 'node:path';
import type { ResolveOptions } from '../core/types';
import { toArray } from '../core/values';

const EXPLICIT = 'module:';

export function isPath(id: string): boolean {
  return /^\.\.?(?:[/\\]|$)/.test(id) || isAbsolute(id);
}

export function scopeOf(org: string): string {
  return `@${org.replace(/^@|\/$/g, '')}`;
}

/** The names that `id` may stand for, in the order to try them. */
export function candidateNames(id: string, options: ResolveOptions): string[] {
  if (id.startsWith(EXPLICIT)) return [id.slice(EXPLICIT.length)];
  if (/^(?:[.#]|file:)/.test(id) || isAbsolute(id)) return [id];

  const [, scope, rest = ''] = /^(?:(@[^/]*)(?:\/|$))?(.*)$/s.exec(id) ?? [];
  const inOrg = options.org && scope === scopeOf(options.org);
  const prefixes = toArray((inOrg ? options.orgPrefix : undefined) ?? (options.prefix || []));
  const isPrefixed = (prefix: string) =>
    prefix !== '' && rest.startsWith(prefix) && /^(?:[-/]|$)/.test(rest.slice(prefix.length));
  if (prefixes.length === 0 || prefixes.some(isPrefixed)) return [id];

  const start = scope === undefined ? '' : `${scope}/`;
  const names = prefixes.map((prefix) =>
    prefix ? start + (rest ? `${prefix}-${rest}` : prefix) : id,
  );
  // ex-config takes `@example/presets` to have the prefix `preset` already.
  if (prefixes.some((prefix) => prefix && rest.startsWith(prefix))) return [id, ...names];
  return options.strict === false && rest ? [...names, id] : names;
}
