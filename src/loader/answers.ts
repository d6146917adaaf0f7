// A result depends on its file only through the questions that loading asks about it: what a search
// finds from its folder, and whether a section applies. So the questions and their answers form a
// tree with the results as its leaves, and most files only walk down that tree.
import { dirname } from 'node:path';
import type { Task } from '../core/task';
import { Run } from '../lifecycle/run';
import type { Source, SourceContext, SourceLayer } from '../sources/source';
import { Load, type Plan } from '../load/load';
import type { LoadResult } from '../load/result';
import { Memory, UnderWay } from './memory';
import { Readings } from './source-cache';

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

export class Answers<T> {
  readonly memory = new Memory();
  readonly readings = new Readings();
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
    const start = () => new RememberingLoad(this, root, file, learnt);
    let node: Node<T>;
    try {
      do node = yield* this.#descend(root, file, start);
      while (!node.result && node.underWay && (yield* node.underWay.wait()));
    } catch {
      // The load itself meets the same error, and reports it in full.
      node = new Node();
    }
    if (node.result) return node.result;

    const load = start();
    load.asking = { given: this.given, mayAsk };
    try {
      return yield* load.result();
    } catch (error) {
      // Whatever this load was the first to read may be what is wrong, and may soon be mended.
      this.memory.forget(learnt);
      this.readings.forgetFolders();
      node.reset();
      throw error;
    }
  }

  /** The result for a file in `folder`, if no more has to be read. Most files need nothing else. */
  known(file: string, folder: string): LoadResult<T> | undefined {
    try {
      return this.#walk(this.#forFiles, file, folder).result;
    } catch {
      return undefined;
    }
  }

  /** Goes down from `start` as far as it can without searching. */
  #walk(start: Node<T>, file: string, folder: string): Node<T> {
    let node = start;
    for (let question; !node.result && (question = node.question);) {
      const answer =
        typeof question === 'function' ? question(file) : this.readings.known(question, folder);
      if (answer === undefined) break;
      node = node.after(answer);
    }
    return node;
  }

  /** The node at which what is known about `file` ends, once its folder has been searched. */
  *#descend(root: Node<T>, file = '', start: () => RememberingLoad<T>): Task<Node<T>> {
    const folder = dirname(file);
    let node = this.#walk(root, file, folder);
    while (!node.result && node.question)
      node = this.#walk(node.after(yield* start().probe(node.question as Source)), file, folder);
    return node;
  }
}

/** A load that shares what it reads, and adds the questions that it asks to the tree. */
class RememberingLoad<T> extends Load<T> {
  #node: Node<T>;
  readonly #underWay = new UnderWay();

  constructor(
    readonly answers: Answers<T>,
    root: Node<T>,
    file: string | undefined,
    learnt: string[],
  ) {
    const { plan } = answers;
    super(plan, new Run(plan.settings, file));
    this.#node = root;

    this.run.ask = (question) => this.#note(question, question(file as string));
    this.run.remember = (key, work) => answers.memory.once(key, work, learnt);
  }

  override *result(): Task<LoadResult<T>> {
    this.#node.underWay ??= this.#underWay;
    try {
      const result = yield* super.result();
      return (this.#node.result ??= result);
    } finally {
      this.#leave();
      this.#underWay.end();
    }
  }

  override *read(source: Source, context: SourceContext): Task<SourceLayer[]> {
    const reading = yield* this.answers.readings.read(this, source, context.known);
    for (const filepath of reading.files) this.journal.files.add(filepath);
    this.journal.errors.push(...reading.errors);
    if (reading.answer !== undefined) this.#note(source, reading.answer);
    return reading.layers;
  }

  /** What `source` finds for this load's file, without applying anything. */
  *probe(source: Source): Task<unknown> {
    return (yield* this.answers.readings.read(this, source, this.journal.known())).answer;
  }

  #note<A>(question: Question, answer: A): A {
    this.#leave();
    this.#node.question ??= question;
    this.#node = this.#node.after(answer);
    this.#node.underWay ??= this.#underWay;
    return answer;
  }

  #leave(): void {
    if (this.#node.underWay === this.#underWay) this.#node.underWay = undefined;
  }
}
