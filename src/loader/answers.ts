// A result depends on its file only through the questions that loading asks about it: what a search
// finds from its folder, and whether a section applies. So the questions and their answers form a
// tree with the results as its leaves, and most files only walk down that tree.
import { searchFolderOf } from '../core/target';
import type { Task } from '../core/task';
import type { Recall } from '../lifecycle/run';
import defer * as codeLines from '../lines';
import { loadFor, startLoad, type Sharing } from '../load';
import defer * as ignoring from '../load/ignored/results';
import type { Plan } from '../load/plan';
import type { LoadResult } from '../load/result';
import type { Source } from '../sources/source';
import { Memory, UnderWay } from './memory';
import { SourceCache } from './source-cache';

type Question = Source | ((file: string) => boolean);

class Node<T> {
  question: Question | undefined;
  result: LoadResult<T> | undefined;
  /** The load that will go on from here. */
  underWay: UnderWay | undefined;
  readonly #children = new Map<unknown, Node<T>>();

  after(answer: unknown): Node<T> {
    let child = this.#children.get(answer);
    if (!child) this.#children.set(answer, (child = new Node()));
    return child;
  }

  reset(): void {
    this.question = undefined;
    this.#children.clear();
  }
}

/** The way of one load down the tree. It adds the questions that the load asks. */
class Trail<T> {
  readonly #underWay = new UnderWay();

  constructor(public node: Node<T>) {
    node.underWay ??= this.#underWay;
  }

  note<A>(question: Question, answer: A): A {
    this.#leave();
    this.node.question ??= question;
    this.node = this.node.after(answer);
    this.node.underWay ??= this.#underWay;
    return answer;
  }

  end(): void {
    this.#leave();
    this.#underWay.end();
  }

  #leave(): void {
    if (this.node.underWay === this.#underWay) this.node.underWay = undefined;
  }
}

export class Answers<T> {
  readonly memory = new Memory();
  readonly sources = new SourceCache();
  readonly #forFiles = new Node<T>();
  readonly #forNoFile = new Node<T>();

  /** `given` holds the answers to prompts. */
  constructor(
    readonly plan: Plan<T>,
    readonly given: Map<string, unknown>,
  ) {}

  *resultFor(file: string | undefined, mayAsk = true): Task<LoadResult<T>> {
    const root = file === undefined ? this.#forNoFile : this.#forFiles;
    const learnt: string[] = [];
    const remember: Recall['remember'] = (key, work) => this.memory.once(key, work, learnt);
    // What a source finds for this file, without applying anything.
    const probe = (source: Source) => {
      const load = startLoad(this.plan, file, { ask: () => false, remember });
      const reading = this.sources.read(load, source, load.journal.known());
      return this.plan.options.trace ? codeLines.tracing(reading) : reading;
    };
    let node: Node<T>;
    try {
      do node = yield* this.#descend(root, file, probe);
      while (!node.result && node.underWay && (yield* node.underWay.wait()));
    } catch {
      // The load itself meets the same error, and reports it in full.
      node = new Node();
    }
    if (node.result) return this.#sibling(node.result, file);

    const trail = new Trail(root);
    const { sources } = this;
    const sharing: Sharing = {
      recall: { ask: (question) => trail.note(question, question(file as string)), remember },
      asking: { given: this.given, mayAsk },
      *read(load, source, context) {
        const { layers, files, errors, answer } = yield* sources.read(load, source, context.known);
        for (const filepath of files) load.journal.files.add(filepath);
        load.journal.errors.push(...errors);
        if (answer !== undefined) trail.note(source, answer);
        return layers;
      },
    };
    try {
      const result = yield* loadFor(this.plan, file, sharing);
      return this.#sibling((trail.node.result ??= result), file);
    } catch (error) {
      // Whatever this load was the first to read may be what is wrong, and may soon be mended.
      this.memory.forget(learnt);
      this.sources.forgetFolders();
      node.reset();
      throw error;
    } finally {
      trail.end();
    }
  }

  /** The result for a file in `folder`, if no more has to be read. Most files need nothing else. */
  known(file: string, folder: string): LoadResult<T> | undefined {
    try {
      const { result } = this.#walk(this.#forFiles, file, folder);
      return result && this.#sibling(result, file);
    } catch {
      return undefined;
    }
  }

  /** Whether a file is ignored is no question of the tree, as the config is the same either way. */
  #sibling(result: LoadResult<T>, file: string | undefined): LoadResult<T> {
    if (!this.plan.options.ignore || file === undefined) return result;
    return (ignoring.siblings.get(result)?.(file) as LoadResult<T> | undefined) ?? result;
  }

  /** Goes down from `start` as far as it can without searching. */
  #walk(start: Node<T>, file: string, folder: string): Node<T> {
    let node = start;
    for (let question; !node.result && (question = node.question);) {
      const answer =
        typeof question === 'function' ? question(file) : this.sources.known(question, folder);
      if (answer === undefined) break;
      node = node.after(answer);
    }
    return node;
  }

  /** The node at which what is known about `file` ends, once its folder has been searched. */
  *#descend(
    root: Node<T>,
    file = '',
    probe: (source: Source) => Task<{ answer?: unknown }>,
  ): Task<Node<T>> {
    const folder = searchFolderOf(file);
    let node = this.#walk(root, file, folder);
    while (!node.result && node.question) {
      const source = node.question as Source;
      const answer = yield* this.sources.learn(source, folder, () => probe(source));
      node = this.#walk(node.after(answer), file, folder);
    }
    return node;
  }
}
