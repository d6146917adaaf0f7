// `set` and `unset` for a config that is code and gives a list of sections, such as ESLint's flat one.
// Each way to write the change is run, and counts only if it has the effect that is wished for.
import { isEqual, isPlainObject, withoutUndefined } from '../../core/values';
import type { Decoded } from '../../disk/decode';
import { readText } from '../../disk/read-text';
import { CodeEntries } from '../../edit/entry-at';
import { waysToAddLast } from '../../edit/last-entry';
import { changeMember } from '../../edit/member-at';
import { applySplices, type Splice } from '../../edit/splice';
import type { AppliedLayer, Origin } from '../../index';
import type { Result, Scope, Settings } from '../../tools/tool';
import { listOf } from '../../tools/values';
import { isRuleOff } from '../project/settings';
import { placeOf } from '../showing/show-origin';
import { toData } from '../showing/show-value';
import type { Edit } from './own-file';
import { differOnlyAt, Samples, type Seen } from './samples';
import { gives, hasOptions, isOwnLine, layersAt, severityIn, type Wish } from './wish';

const EVERY_FILE: Scope = { takes: () => true };

const isForAll = ({ files }: Origin) => files === undefined;

const positionOf = ({ line = 0, column = 0 }: Origin) => ({ line, column });

/** A pattern that is a function cannot be written again. */
const isWritable = ({ files = [], ignores = [] }: Scope) =>
  [files, ignores].flat(2).every((it) => typeof it === 'string');

export class ListInCode {
  readonly #file: Decoded;
  readonly #entries: CodeEntries;
  /** The user's own lines for the key, in the order in which they apply. */
  readonly #lines: Origin[];

  /** `all` is the config with every section applied, and `before` has our reading of each sample. */
  constructor(
    readonly wish: Wish,
    readonly samples: Samples,
    readonly all: Result,
    readonly before: Seen[],
  ) {
    const { filepath } = wish.own;
    this.#file = readText(filepath);
    this.#entries = new CodeEntries(filepath, this.#file.text);
    this.#lines = layersAt(all, wish.path).filter((it) => isOwnLine(wish, it));
  }

  #winnerIn({ result }: Seen): Origin | undefined {
    return layersAt(result, this.wish.path).at(-1);
  }

  /** The samples that a line is in force for, or would be but for a later one. */
  #hasLine({ result }: Seen, line: Origin): boolean {
    return layersAt(result, this.wish.path).some((it) => placeOf(it) === placeOf(line));
  }

  /** The user's line for all files. A section that has every source file which can take the key is as good. */
  #mainLine(scope: Scope): Origin | undefined {
    const sources = this.before.filter(
      ({ result }, index) =>
        this.samples.all[index]?.isSource && result && scope.takes(result.config as Settings),
    );
    const [first] = this.#lines;
    const coversAll =
      first && sources.length > 0 && sources.every((it) => this.#hasLine(it, first));
    return this.#lines.findLast(isForAll) ?? (coversAll ? first : undefined);
  }

  /** The user's own line that decides for `--file`, or the one in the section of `--for`. */
  #namedLine(): Origin | undefined {
    const { wish, before } = this;
    if (wish.pattern)
      return this.#lines.findLast(({ files }) => isEqual(listOf(files), [wish.pattern]));
    const origins = wish.reader.file ? layersAt(before[0]?.result, wish.path) : [];
    const own = origins.findLast((it) => isOwnLine(wish, it));
    // A preset that comes later has the last word, and its files may be others.
    return own && (wish.value === undefined || own === origins.at(-1)) ? own : undefined;
  }

  #edit(splices: Splice[], files?: unknown): Edit {
    const raw = applySplices(this.#file.raw, splices);
    const { encoding } = this.#file;
    return {
      raw,
      encoding,
      isChanged: raw !== this.#file.raw,
      hadKey: splices.length > 0,
      value: this.wish.value,
      files,
    };
  }

  #inPlace(line: Origin): Splice[] | undefined {
    const { wish } = this;
    const severity = hasOptions(line.value) ? severityIn(wish) : undefined;
    return changeMember(
      wish.own.filepath,
      this.#file.text,
      positionOf(line),
      severity ?? wish.value,
      severity !== undefined,
    );
  }

  /** The ways to add the key for the files of a scope: into an entry that has just those, or as a new entry. */
  *#additions({ files, ignores }: Scope, exceptions: Origin[]): Generator<Splice[], void, void> {
    const { own, path, value } = this.wish;
    const entries = this.#entries;
    const scope = withoutUndefined({ files, ignores });
    const hasScope = (it: AppliedLayer) => isEqual(it.files, files) && isEqual(it.ignores, ignores);
    const isWorthSharing = files !== undefined || exceptions.length > 0;
    const alike = this.all.layers.filter((it) => it.filepath === own.filepath && hasScope(it));
    for (const layer of isWorthSharing ? alike.toReversed() : []) {
      const entry =
        (files !== undefined || (path[0] as string) in layer.value) && entries.objectAt(layer);
      if (entry) yield* entries.withKey(entry, path, value);
    }
    if (exceptions.length === 0)
      return yield* waysToAddLast(own.filepath, this.#file.text, path, value, scope);

    for (const exception of exceptions) {
      const entry = entries.entryAround(exception, path.length);
      if (entry) yield* entries.withEntryBefore(entry, path, value, scope);
    }
    // A preset sets the key after the exceptions, so the new entry has to come last, and leave them out.
    const without = [...(ignores ?? []), ...exceptions.flatMap((it) => listOf<unknown>(it.files))];
    if (without.every((it) => typeof it === 'string'))
      yield* waysToAddLast(own.filepath, this.#file.text, path, value, {
        ...scope,
        ignores: without,
      });
  }

  /** The first of `ways` that gives the value to each sample that `isMeant`, and changes nothing else. */
  async #firstThatWorks(
    ways: Iterable<Splice[] | undefined>,
    isMeant: (index: number) => boolean | undefined,
    files?: unknown,
  ): Promise<Edit | undefined> {
    const { wish, before } = this;
    for (const splices of ways) {
      if (!splices) continue;
      const edit = this.#edit(splices, files);
      const after = await this.samples.seenWith(edit.raw);
      const isRight = after.every((seen, index) => {
        const [old, now] = [this.#winnerIn(before[index] ?? {}), this.#winnerIn(seen)];
        const meant = isMeant(index);
        if (meant === undefined || !seen.result) return true;
        if (!meant) return isEqual(toData(old?.value), toData(now?.value));
        return isPlainObject(wish.value) ? now?.filepath !== undefined : gives(wish, now);
      });
      if (isRight && differOnlyAt(wish.reader.tool, wish.path, before, after)) return edit;
    }
    return undefined;
  }

  async #setForPattern(pattern: string, [scope = EVERY_FILE]: Scope[]): Promise<Edit | undefined> {
    const line = this.#namedLine();
    // Of all other files, the pattern decides.
    const isMeant = (index: number) => this.samples.all[index]?.isOfPattern || undefined;
    const ways = [
      line && this.#inPlace(line),
      ...this.#additions({ ...scope, files: [pattern], ignores: undefined }, []),
    ];
    return await this.#firstThatWorks(ways, isMeant, pattern);
  }

  async #setIn(scope: Scope): Promise<Edit | undefined> {
    const { wish, before } = this;
    const [main, named] = [this.#mainLine(scope), this.#namedLine()];
    const isSame = (one: Origin | undefined, other: Origin) =>
      one !== undefined && placeOf(one) === placeOf(other);
    if (named && !isForAll(named) && !isSame(main, named)) {
      const isDecided = (index: number) => isSame(this.#winnerIn(before[index] ?? {}), named);
      return await this.#firstThatWorks([this.#inPlace(named)], isDecided, named.files);
    }

    const winners = before.map((it) => this.#winnerIn(it));
    const exceptions = this.#lines.filter(
      (line) => !isForAll(line) && !isSame(main, line) && winners.some((it) => isSame(it, line)),
    );
    function isMeant(index: number): boolean | undefined {
      const { result, isTaken } = before[index] ?? {};
      if (exceptions.some((it) => isSame(winners[index], it))) return false;
      return (isTaken ?? !scope.files) && result && scope.takes(result.config as Settings)
        ? true
        : undefined;
    }
    // The files that the user's line leaves out are an exception too, unless one of them is asked about.
    const isMeantByLine = (index: number) =>
      main && !this.#hasLine(before[index] ?? {}, main) && !(index === 0 && wish.reader.file)
        ? undefined
        : isMeant(index);
    return (
      (main && (await this.#firstThatWorks([this.#inPlace(main)], isMeantByLine, main.files))) ??
      (await this.#firstThatWorks(this.#additions(scope, exceptions), isMeant, scope.files))
    );
  }

  async *#unset([scope = EVERY_FILE]: Scope[]): AsyncGenerator<Edit, void, void> {
    const { wish, before } = this;
    const isNamed = wish.pattern ?? wish.reader.file;
    const general = this.#lines.filter(isForAll);
    const lines = isNamed
      ? listOf(this.#namedLine())
      : general.length > 0
        ? general
        : listOf(this.#mainLine(scope));
    const distinct = [...new Map(lines.map((it) => [placeOf(it), it])).values()];
    const tidyWays = distinct.map((line) => {
      const entry = this.#entries.entryAround(line, wish.path.length);
      const tidy = entry
        ? this.#entries.withoutEmptied(entry, wish.path, ['name', 'files', 'ignores'])
        : [];
      return [...tidy, this.#inPlace(line) ?? []];
    });
    if (distinct.length === 0) return yield this.#edit([]);
    // Each line in its tidiest way, then in its next, down to the key alone.
    for (const step of [0, 1, 2]) {
      const edit = this.#edit(
        tidyWays.flatMap((ways) => ways[step] ?? ways.at(-1) ?? []),
        distinct[0]?.files,
      );
      if (differOnlyAt(wish.reader.tool, wish.path, before, await this.samples.seenWith(edit.raw)))
        return yield edit;
    }
  }

  /** The edits that our own reading finds right, the best first. The tool may still refuse one. */
  async *edits(): AsyncGenerator<Edit, void, void> {
    const { reader, path, value, pattern } = this.wish;
    const open = await reader.toolFor(reader.file);
    const asked = reader.file
      ? (this.before[0]?.result?.config as Settings | undefined)
      : undefined;
    const scopes = open.reader.scopesFor?.(path, this.all, asked).filter(isWritable) ?? [];
    if (value === undefined) return yield* this.#unset(scopes);
    if (pattern) return yield* listOf(await this.#setForPattern(pattern, scopes));
    // A rule that is off needs neither its plugin nor its language.
    const isHarmless = scopes.length === 0 || isRuleOff(reader.tool, path, value);
    for (const scope of isHarmless ? [{ takes: scopes[0]?.takes ?? EVERY_FILE.takes }] : scopes)
      yield* listOf(await this.#setIn(scope));
  }
}
