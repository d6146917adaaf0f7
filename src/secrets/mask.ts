import { inspect } from 'node:util';
import { copy } from '../core/copy';
import type { KnownKey } from '../core/known-key';
import { formatPath, INDEX, splitPath, type Path, type PathLike } from '../core/paths';
import { isConfigObject, isContainer, isObject, setOwn, type PlainObject } from '../core/values';
import { lookAlikesOf, lookAlikeWords } from './look-alike';
import { besidePaths } from './own-words';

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

/** A pattern for the last named key of any of `patterns`, with any word separators. */
export function keyNames(patterns: readonly string[]): string {
  const names = patterns.map((pattern) => {
    const name = pattern.split('.').findLast((key) => !/^(?:\**|\d+)$/.test(key)) ?? '*';
    return [...name.replace(/[-_]/g, '')]
      .map((letter) => (letter === '*' ? '[\\w-]{0,64}' : escapeRegExp(letter)))
      .join('[-_]?');
  });
  return `(?:${names.join('|') || '(?!)'})(?![a-z])`;
}

/** Hides the values at sensitive paths, and the same text wherever else it turns up. */
export class Mask {
  readonly patterns: readonly string[];
  readonly #matcher: RegExp;
  /** The same, where a name may go on in camelCase: `secrets` for `secretsPay`. */
  readonly #wordMatcher: RegExp;
  /** Matches text that assigns to the last key of a pattern, as JSON or a connection string does. */
  readonly #assignment: RegExp;
  /** The paths at which a variable or a flag for a sensitive key has landed. */
  readonly #landed = new Set<string>();
  readonly #looksAlike: (keys: string[]) => boolean;
  /** The paths that were probably meant as a sensitive one, and all inside them. */
  readonly #slips = new Set<string>();
  readonly #inPlaceOfParents = new Set<unknown>();
  readonly #tried = new Set<string>();
  readonly #secrets = new Set<string>();
  /** Each key that holds a secret, by the name that is shown for it. */
  readonly #realKeys = new Map<string, string>();

  /** `layerKeys` are those of the tool's keys whose lists hold layers: presets and sections. */
  constructor(
    sensitive: readonly PathLike[],
    readonly layerKeys: readonly string[] = [],
    readonly declared?: KnownKey,
  ) {
    // Brackets may be a part of a key too, so each spelling is masked.
    const dotted = (path: string) => formatPath(splitPath(path)).replace(/\[(\d+)\]/g, '.$1');
    const spellings = sensitive.flatMap((path) =>
      typeof path === 'string' ? [path, dotted(path)] : formatPath(path),
    );
    this.patterns = [...new Set(spellings)];
    this.#looksAlike = lookAlikesOf(this.patterns, declared);
    // Where `db` is not a known key, the variable `DB_PASSWORD` lands on `dbPassword`.
    const sources = this.patterns.map((path) =>
      escapeRegExp(path)
        .replace(/(?<=\w)\\\.(?=\w)/g, '[._-]?')
        .replace(/(?:\\\*)+/g, '.*'),
    );
    const any = `^(?:${sources.join('|') || '(?!)'})`;
    this.#matcher = new RegExp(`${any}(?:\\.|$)`, 'is');
    // There, a pattern's own `apiKey` is `api.key` too.
    this.#wordMatcher = new RegExp(
      `${any.replace(/(?<=\w)(?=[A-Z])|(?<=[a-z])(?=\d)/g, '[._-]?')}\\.`,
      'is',
    );
    this.#assignment = new RegExp(`${keyNames(this.patterns)}["'\\\\]*\\s*[:=]`, 'i');
  }

  /** `path` as it will be in the config: without markers, and without the way into a section or a preset. */
  #inConfig(path: Path): Path {
    const keys = path.filter((key) => key !== '$replace' && key !== '$remove' && key !== '$add');
    let start = 0;
    for (let key; (key = keys[start]) !== undefined; start++) {
      if (key === '$env') start++;
      else if (
        !INDEX.test(String(key)) &&
        !(this.layerKeys.includes(String(key)) && start < keys.length - 1)
      )
        break;
    }
    return keys.slice(start);
  }

  /** Whether `path` is sensitive, or inside something that is. A pattern need not mention a list's indexes. */
  covers(path: Path): boolean {
    const inConfig = this.#inConfig(path);
    const forms = [path, inConfig, inConfig.filter((key) => !INDEX.test(String(key)))].map(
      formatPath,
    );
    return forms.some(
      (form) => this.#matcher.test(form) || this.#landed.has(form) || this.#slips.has(form),
    );
  }

  /** Whether `text`, given for `path`, is a secret or may hold one. */
  mayBeSecret(path: Path, text: string): boolean {
    return this.covers(path) || this.#assigns(text);
  }

  /** Whether `text` assigns to a sensitive key, however that is misspelt. */
  #assigns(text: string): boolean {
    const keys = text.match(/\b[\w-]{2,40}(?=["'\\]*\s*[:=])/g) ?? [];
    return this.#assignment.test(text) || lookAlikeWords(keys.join(), this.patterns).length > 0;
  }

  #isSlip(keys: string, isFromNames: boolean): boolean {
    if (!isFromNames && this.#tried.has(keys)) return this.#slips.has(keys);
    this.#tried.add(keys);
    // `SERVR_TOKEN` lands on `servrToken`.
    const forms = [keys, ...(isFromNames ? [keys.replace(/(?<=[a-z])(?=[A-Z])/g, '.')] : [])];
    return !this.#matcher.test(keys) && forms.some((it) => this.#looksAlike(it.split('.')));
  }

  /** Whether a text stands where the object that holds a secret belongs, as in `report: <token>`, or in a list there. */
  #isInPlaceOfParent(path: Path): boolean {
    const keys = this.#inConfig(path);
    const holder = keys.slice(0, keys.findLastIndex((key) => !INDEX.test(String(key))) + 1);
    // The names in a list of presets or plugins are where they belong.
    const isItem = holder.length < keys.length && !this.layerKeys.includes(formatPath(holder));
    const isParent = (parent: Path) =>
      this.patterns.some((it) =>
        it.toLowerCase().startsWith(`${formatPath(parent)}.`.toLowerCase()),
      );
    if (!isParent(keys) && !(isItem && isParent(holder))) return false;
    const known = keys.reduce((above, key) => above?.at(key), this.declared);
    return !known?.types().includes('string');
  }

  /** Remembers the secrets in a layer or a config. `isFromNames` is for the layer of variables or flags. */
  learn(root: unknown, isFromNames = false): void {
    const seen = new Set<unknown>();
    const visit = (value: unknown, path: Path, isInSlip: boolean): void => {
      const keys = formatPath(this.#inConfig(path).filter((key) => !INDEX.test(String(key))));
      const isSlip = isInSlip || this.#isSlip(keys, isFromNames);
      if (isSlip) this.#slips.add(keys);
      if (typeof value === 'string' && this.#isInPlaceOfParent(path)) {
        this.add(value);
        this.#inPlaceOfParents.add(value);
      }
      if (isFromNames && typeof value === 'string') {
        // Below a key that is not known, `SECRETS_PAY` lands on `secretsPay`, and JSON stays text.
        const words = formatPath(path).replace(/(?<=[^.])(?=[A-Z])|(?<=[a-z])(?=\d)|[-_]/g, '.');
        if (this.#wordMatcher.test(`${words}.`) || this.#assigns(value))
          this.#landed.add(formatPath(path));
      }
      if (typeof value === 'string' || typeof value === 'number' || typeof value === 'bigint') {
        if (value !== MASKED && this.covers(path)) this.add(String(value));
      } else if (mayHoldKeys(value, path) && !seen.has(value)) {
        seen.add(value);
        for (const key of Object.keys(value)) visit(value[key], [...path, key], isSlip);
      }
    };
    // In a copy, an object that a YAML alias puts at two paths is seen under each.
    visit(copy(root), [], false);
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

  /** The same for a message. The files that it names stay whole, even if a word in a name is a secret. */
  message(text: string, hide = (part: string) => this.text(part)): string {
    const isSecret = (path: string) =>
      [...this.#secrets].some(
        (secret) => /[/\\]/.test(secret) && (path.includes(secret) || secret.includes(path)),
      );
    return besidePaths(text, hide, isSecret);
  }

  /** The name to show for a key. Keys that differ only in their secrets are numbered. */
  #shownKey(key: string): string {
    const hidden = this.text(key, true);
    if (hidden === key) return key;
    // A secret that is short, or a plain word such as `postgres`, is in an ordinary key only by chance.
    const isByChance =
      /^[\w$@./-]+$/.test(key) &&
      ![...this.#secrets].some(
        (it) => key.includes(it) && it.length >= 2 * DISTINCT_LENGTH && /[^a-z]/i.test(it),
      );
    if (isByChance) return key;
    let shown = hidden;
    for (let count = 2; (this.#realKeys.get(shown) ?? key) !== key; count++)
      shown = `${hidden} (${count})`;
    this.#realKeys.set(shown, key);
    return shown;
  }

  /** `path`, with the secrets in its keys masked. */
  path(path: Path): Path {
    return path.map((key) => (typeof key === 'string' ? this.#shownKey(key) : key));
  }

  /** The way back from `path`, so that a key can be asked for as it was shown. */
  realPath(path: Path): Path {
    return path.map((key) => this.#realKeys.get(String(key)) ?? key);
  }

  /** A copy of `value`, which sits at `path`, that is safe to show. */
  value(value: unknown, path: Path = []): unknown {
    const seen = new Set<PlainObject>();
    const hide = (inner: unknown, at: Path): unknown => {
      if (inner === undefined) return undefined;
      if (this.covers(at)) return MASKED;
      if (this.#inPlaceOfParents.has(inner) && this.#isInPlaceOfParent(at)) return MASKED;
      if (typeof inner === 'string') return this.text(inner, true);
      if (typeof inner === 'number' && this.text(String(inner), true) === MASKED) return MASKED;
      if (isObject(inner) && !isContainer(inner)) {
        // An instance cannot be copied, so one that would show a secret is masked whole.
        const shown = inspect(inner, { depth: INSTANCE_DEPTH, maxStringLength: null });
        return this.text(shown) === shown ? inner : MASKED;
      }
      if (!isContainer(inner) || seen.has(inner)) return inner;
      seen.add(inner);
      const keys = Object.keys(inner);
      const isRenamed = !Array.isArray(inner) && keys.some((key) => this.#shownKey(key) !== key);
      for (const key of keys) {
        const item = hide(inner[key], [...at, key]);
        // Each key is put in anew, which keeps their order.
        if (isRenamed) delete inner[key];
        setOwn(inner, isRenamed ? this.#shownKey(key) : key, item);
      }
      return inner;
    };
    return this.patterns.length > 0 ? hide(copy(value), path) : copy(value);
  }
}
