// From all the keys that might go, down to those that can go together.
import { startsWith } from '../../core/paths';
import { recordOf } from '../../explain/steps';
import type { Origin } from '../../index';
import type { Outcome } from '../checking/trial';
import { isSpeltAlike } from '../loading/corrections';
import { type Candidate, idOf, type OwnFiles, type ReadGroup } from './candidates';
import type { Attempt } from './proof';

const isSame = ({ changes, fails, unread }: Outcome) =>
  changes.length + unread.length === 0 && !fails;

export class Narrowing {
  readonly #groups: Map<string | undefined, ReadGroup>;

  constructor(
    readonly own: OwnFiles,
    groups: ReadGroup[],
  ) {
    this.#groups = new Map(
      groups.flatMap((group) => group.files.map((it) => [it, group] as const)),
    );
  }

  /** The keys that pass `attempt` together, and the outcome of that. Nothing, if not even the config as it is does. */
  async passing(keys: Candidate[], attempt: Attempt): Promise<[Candidate[], Outcome] | undefined> {
    for (let left = keys; ;) {
      const outcome = await this.#try(left, attempt);
      if (isSame(outcome)) return [left, outcome];
      const needed = this.#blamed(left, outcome);
      if (needed.size === 0) {
        if (!isSame(await this.#try([], attempt))) return undefined;
        needed.add(await this.#culprit(left, attempt));
      }
      left = left.filter((it) => !needed.has(it));
    }
  }

  async #try(keys: Candidate[], attempt: Attempt): Promise<Outcome> {
    let texts: Map<string, string>;
    try {
      texts = this.own.without(keys);
    } catch {
      // A key cannot go without changing something else, as with an anchor in YAML.
      return { changes: [], fails: true, unread: [] };
    }
    return await attempt(texts);
  }

  /** The keys that are the likely cause of what differs. This is a guess, which the next trial tests. */
  #blamed(keys: Candidate[], { changes, unread }: Outcome): Set<Candidate> {
    const byId = new Map(keys.map((it) => [idOf(it), it]));
    const blamed = new Set(keys.filter(({ filepath }) => unread.includes(filepath)));
    // For each change: the last key that set it, and those right before that one which say the same.
    const runs = changes.map(({ file, path }) => {
      const group = this.#groups.get(file);
      const origins = (group?.result.explain(path).origins ?? []).filter((it) => recordOf(it));
      const end = origins.findLastIndex((it) => byId.has(idOf(it)));
      const isAlike = (it: Origin) =>
        byId.has(idOf(it)) &&
        group !== undefined &&
        isSpeltAlike(group.open.tool, path, it.value, origins[end]?.value);
      const start = origins.findLastIndex((it, index) => index <= end && !isAlike(it)) + 1;
      return origins.slice(start, end + 1).map((it) => byId.get(idOf(it)) as Candidate);
    });
    // One key of a run will do, so those that have no choice come first.
    for (const run of runs.sort((a, b) => a.length - b.length))
      if (run[0] && !run.some((key) => blamed.has(key))) blamed.add(run[0]);
    if (blamed.size > 0) return blamed;
    // Other variables, or another environment, may put the keys into another order.
    return new Set(
      keys.filter(
        (key) =>
          !key.isItem &&
          changes.some(({ path }) => startsWith(path, key.path) || startsWith(key.path, path)),
      ),
    );
  }

  /** Code may use a key in any way. Halving finds the first that does harm for no known reason. */
  async #culprit(keys: Candidate[], attempt: Attempt): Promise<Candidate> {
    let [harmless, harmful] = [0, keys.length];
    while (harmful - harmless > 1) {
      const middle = (harmless + harmful) >> 1;
      if (isSame(await this.#try(keys.slice(0, middle), attempt))) harmless = middle;
      else harmful = middle;
    }
    return keys[harmless] as Candidate;
  }
}
