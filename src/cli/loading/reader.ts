// The way from a file to the options that load its config, for one run of the command.
import { existsSync } from 'node:fs';
import { dirname, join, resolve, sep } from 'node:path';
import { searchFolderOf, targetPath } from '../../core/target';
import { leadsOut, pathFrom } from '../../disk/inside';
import defer * as tools from '../../tools';
import type { Options, Setup, Tool } from '../../tools/tool';
import type { Flags } from '../arguments';
import { isStranger } from './find-options';
import { openTool, type OpenTool } from './open-tool';
import { ownTool } from './own-tool';

/** The flags of the command, and for the reader of one run, the role of its config. */
export type RunFlags = Flags & Pick<Setup, 'role'>;

export class Reader {
  readonly cwd: string;
  readonly tool: Tool;
  readonly #toolsByFolder = new Map<string, Promise<OpenTool>>();
  readonly #toolsByInstallation = new Map<string | undefined, Promise<OpenTool>>();
  readonly #options = new WeakMap<Options, Options>();

  constructor(
    readonly name: string,
    readonly flags: RunFlags,
    /** The options of a tool that is built on presetry. */
    readonly given: Options | undefined,
    /** The script that starts a new process. A tool that runs the command as its own has none. */
    readonly worker: string | undefined,
    readonly isTraced = true,
  ) {
    this.tool = (given ? undefined : tools.TOOLS.get(name)) ?? ownTool(given ?? { name });
    this.cwd = resolve(flags.cwd ?? given?.cwd ?? '.');
  }

  /** Whether presetry's own rules stand in for those of a tool that it knows nothing of. */
  get isGuessing(): boolean {
    return !this.given && !tools.TOOLS.has(this.name);
  }

  /** Such a tool is installed, and is not built on presetry. Where it looks for its config is not known. */
  get isStranger(): boolean {
    return this.isGuessing && isStranger(this.name, this.flags);
  }

  /** A reader for the same tool under other flags. */
  with(flags: Partial<RunFlags>): Reader {
    const all = { ...this.flags, ...flags };
    return new Reader(this.name, all, this.given, this.worker, this.isTraced);
  }

  /** The same, for a question that needs no lines. */
  untraced(): Reader {
    return new Reader(this.name, this.flags, this.given, this.worker, false);
  }

  /** The same, for questions that would gain nothing from a new process. */
  inThisProcess(): Reader {
    return new Reader(this.name, this.flags, this.given, undefined, this.isTraced);
  }

  /** The file that the question is about, as it was given, and as an absolute path. */
  get givenFile(): string | undefined {
    return this.flags.file?.at(-1) ?? this.given?.file;
  }

  get file(): string | undefined {
    return targetPath(this.cwd, this.givenFile);
  }

  /** The tool, as it is installed for a file. */
  toolFor(file: string | undefined): Promise<OpenTool> {
    const { config, role } = this.flags;
    if (file && !role) return this.#toolIn(searchFolderOf(file));
    return this.#toolIn(config ? dirname(resolve(this.cwd, config)) : this.cwd);
  }

  #toolIn(folder: string): Promise<OpenTool> {
    let open = this.#toolsByFolder.get(folder);
    if (open) return open;
    // Most folders have no packages of their own.
    const isLikeParent =
      folder.startsWith(this.cwd + sep) &&
      !['node_modules', 'package.json'].some((name) => existsSync(join(folder, name)));
    open = isLikeParent ? this.#toolIn(dirname(folder)) : this.#open(folder);
    this.#toolsByFolder.set(folder, open);
    return open;
  }

  /** Files that can share a loader get the same object. Its `file` is the one of the flags. */
  async optionsFor(file: string | undefined): Promise<Options> {
    const open = await this.toolFor(file);
    const own = await open.reader.optionsFor(file);
    const dataOnly = this.flags['data-only'] ?? own.dataOnly;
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

  #open(folder: string): Promise<OpenTool> {
    const { cwd, flags, tool } = this;
    const installedAt = (start: string) =>
      tool.connect && tools.findInstallation(tool.packages, start);
    const usual = installedAt(cwd);
    const nearest = installedAt(folder) ?? usual;
    // A tool that only one package of a workspace has is run in that package.
    const isOfPackage =
      nearest && nearest.folder !== usual?.folder && !leadsOut(pathFrom(cwd, nearest.seenFrom));
    const key = isOfPackage ? nearest.seenFrom : nearest?.folder;
    const open =
      this.#toolsByInstallation.get(key) ??
      openTool(this.name, tool, {
        cwd: isOfPackage ? nearest.seenFrom : cwd,
        config: flags.config && resolve(cwd, flags.config),
        envName: flags.env?.at(-1),
        role: flags.role,
        dataOnly: flags['data-only'],
        installation: nearest,
      });
    this.#toolsByInstallation.set(key, open);
    return open;
  }
}
