import { inspect } from 'node:util';
import { copy } from '../core/copy';
import { formatPath, type Path, type PathLike } from '../core/paths';
import { isConfigObject, isContainer, isObject, setOwn, type PlainObject } from '../core/values';

export const MASKED = '[masked]';

/** A shorter secret occurs by chance inside other words, so it is masked only as a whole word. */
const DISTINCT_LENGTH = 4;

/** A class instance may lead to a whole application, so it is looked into only this far. */
const INSTANCE_DEPTH = 6;

function mayHoldKeys(value: unknown, path: Path): value is PlainObject {
  return isContainer(value) || (isConfigObject(value) && path.length < INSTANCE_DEPTH);
}

export function escapeRegExp(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
}

/** Hides the values at sensitive paths, and the same text wherever else it turns up. */
export class Mask {
  readonly patterns: readonly string[];
  readonly #matcher: RegExp;
  readonly #secrets = new Set<string>();

  constructor(sensitive: readonly PathLike[]) {
    this.patterns = sensitive.map((path) => (typeof path === 'string' ? path : formatPath(path)));
    // Where `db` is not a known key, the variable `DB_PASSWORD` lands on `dbPassword`.
    const sources = this.patterns.map((path) =>
      escapeRegExp(path)
        .replace(/(?<=\w)\\\.(?=\w)/g, '[._-]?')
        .replace(/(?:\\\*)+/g, '.*'),
    );
    this.#matcher = new RegExp(`^(?:${sources.join('|') || '(?!)'})(?:\\.|$)`, 'is');
  }

  /** Whether `path` is sensitive, or inside something that is. */
  covers(path: Path): boolean {
    return this.#matcher.test(formatPath(path));
  }

  /** Remembers the secrets in a layer or a config. */
  learn(root: unknown): void {
    const seen = new Set<unknown>();
    const visit = (value: unknown, path: Path): void => {
      if (typeof value === 'string' || typeof value === 'number' || typeof value === 'bigint') {
        if (this.covers(path)) this.add(String(value));
      } else if (mayHoldKeys(value, path) && !seen.has(value)) {
        seen.add(value);
        for (const key of Object.keys(value)) {
          const isMarker = key === '$replace' || key === '$remove' || key === '$add';
          const isSection = path.length === 1 && path[0] === '$env';
          visit(value[key], isSection ? [] : isMarker ? path : [...path, key]);
        }
      }
    };
    // In a copy, an object that a YAML alias puts at two paths is seen under each.
    visit(copy(root), []);
  }

  add(secret: string): void {
    const lines = secret.split('\n').map((line) => line.trim());
    const encoded = encodeURIComponent(Buffer.from(secret).toString());
    for (const form of [secret, JSON.stringify(secret).slice(1, -1), encoded, ...lines]) {
      if (form.trim() !== '') this.#secrets.add(form);
    }
  }

  /** `text` with every known secret masked. With `distinctOnly`, short secrets are left. */
  text(text: string, distinctOnly = false): string {
    const present = [...this.#secrets].filter((secret) => text.includes(secret));
    let pieces = text.split(MASKED);
    for (const secret of present.sort((a, b) => b.length - a.length)) {
      const isDistinct = secret.length >= DISTINCT_LENGTH;
      if (!isDistinct && distinctOnly) continue;
      const splitter = isDistinct
        ? secret
        : new RegExp(`(?<![\\w:])${escapeRegExp(secret)}(?!\\w)`);
      pieces = pieces.flatMap((piece) => piece.split(splitter));
    }
    return pieces.join(MASKED);
  }

  /** A copy of `value`, which sits at `path`, that is safe to show. */
  value(value: unknown, path: Path = []): unknown {
    const seen = new Set<PlainObject>();
    const hide = (inner: unknown, at: Path): unknown => {
      if (inner === undefined) return undefined;
      if (this.covers(at)) return MASKED;
      if (typeof inner === 'string') return this.text(inner, true);
      if (isObject(inner) && !isContainer(inner)) {
        // An instance cannot be copied, so one that would show a secret is masked whole.
        const shown = inspect(inner, { depth: INSTANCE_DEPTH, maxStringLength: null });
        return this.text(shown) === shown ? inner : MASKED;
      }
      if (!isContainer(inner) || seen.has(inner)) return inner;
      seen.add(inner);
      for (const key of Object.keys(inner)) setOwn(inner, key, hide(inner[key], [...at, key]));
      return inner;
    };
    return this.patterns.length > 0 ? hide(copy(value), path) : copy(value);
  }
}
