// The way from a file to the options that load its config, for one run of the command.
import { existsSync } from 'node:fs';
import { dirname, join, resolve, sep } from 'node:path';
import { searchFolderOf, targetPath } from '../../core/target';
import { leadsOut, pathFrom } from '../../disk/inside';
import defer * as tools from '../../tools';
import type { KnownTool, Options } from '../../tools/tool';
import type { Flags } from '../arguments';
import { isStranger } from './find-options';
import { openTool, type OpenTool } from './open-tool';
import { withFlags } from './with-flags';

export class Reader {
  readonly cwd: string;
  readonly known: KnownTool | undefined;
  readonly #own: Options;
  readonly #toolsByFolder = new Map<string, Promise<OpenTool>>();
  readonly #toolsByInstallation = new Map<string | undefined, Promise<OpenTool>>();
  readonly #options = new WeakMap<Options, Options>();

  /** `given` are the options of a tool that is built on presetry. */
  constructor(
    readonly name: string,
    readonly flags: Flags,
    readonly given: Options | undefined,
    /** Whether that tool runs the command as its own. */
    readonly isInTool = false,
    readonly isTraced = true,
  ) {
    this.known = given ? undefined : tools.TOOLS.get(name);
    this.#own = this.known ? { name } : withFlags(given ?? { name }, flags);
    this.cwd = resolve(flags.cwd ?? given?.cwd ?? '.');
  }

  /** It is installed, and neither known nor built on presetry. Where it looks for its config is not known. */
  get isStranger(): boolean {
    return !this.given && !this.known && isStranger(this.name, this.flags);
  }

  /** A reader for the same tool under other flags. */
  with(flags: Partial<Flags>): Reader {
    return new Reader(
      this.name,
      { ...this.flags, ...flags },
      this.given,
      this.isInTool,
      this.isTraced,
    );
  }

  /** The same, for a question that needs no lines. */
  untraced(): Reader {
    return new Reader(this.name, this.flags, this.given, this.isInTool, false);
  }

  /** The file that the question is about, as it was given, and as an absolute path. */
  get givenFile(): string | undefined {
    return this.flags.file?.at(-1) ?? this.given?.file;
  }

  get file(): string | undefined {
    return targetPath(this.cwd, this.givenFile);
  }

  /** The known tool, as it is installed for a file. */
  toolFor(file: string | undefined): Promise<OpenTool> | undefined {
    if (!this.known) return undefined;
    const { config } = this.flags;
    const folder = file
      ? searchFolderOf(file)
      : config
        ? dirname(resolve(this.cwd, config))
        : this.cwd;
    return this.#toolIn(this.known, folder);
  }

  #toolIn(known: KnownTool, folder: string): Promise<OpenTool> {
    let open = this.#toolsByFolder.get(folder);
    if (open) return open;
    // Most folders have no packages of their own.
    const isLikeParent =
      folder.startsWith(this.cwd + sep) &&
      !['node_modules', 'package.json'].some((name) => existsSync(join(folder, name)));
    open = isLikeParent ? this.#toolIn(known, dirname(folder)) : this.#open(known, folder);
    this.#toolsByFolder.set(folder, open);
    return open;
  }

  /** Files that can share a loader get the same object. Its `file` is the one of the flags. */
  async optionsFor(file: string | undefined): Promise<Options> {
    const open = await this.toolFor(file);
    if (!open) return this.#own;
    const own = await open.tool.optionsFor(file);
    const dataOnly = this.flags['data-only'];
    const options = this.#options.get(own) ?? {
      ...own,
      cwd: open.cwd,
      file: this.file,
      dataOnly,
      trace: this.isTraced,
    };
    this.#options.set(own, options);
    return options;
  }

  #open(known: KnownTool, folder: string): Promise<OpenTool> {
    const { cwd, flags } = this;
    const usual = tools.findInstallation(known.packages, cwd);
    const nearest = tools.findInstallation(known.packages, folder) ?? usual;
    // A tool that only one package of a workspace has is run in that package.
    const isOfPackage =
      nearest && nearest.folder !== usual?.folder && !leadsOut(pathFrom(cwd, nearest.seenFrom));
    const key = isOfPackage ? nearest.seenFrom : nearest?.folder;
    const open =
      this.#toolsByInstallation.get(key) ??
      openTool(this.name, known, {
        cwd: isOfPackage ? nearest.seenFrom : cwd,
        config: flags.config && resolve(cwd, flags.config),
        envName: flags.env?.at(-1),
        dataOnly: flags['data-only'],
        installation: nearest,
      });
    this.#toolsByInstallation.set(key, open);
    return open;
  }
}
