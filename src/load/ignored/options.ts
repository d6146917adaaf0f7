import { checkOptions } from '../../core/check-option';

/** Where a tool's users say which files it leaves out. Each holds lines of a `.gitignore`. */
export interface IgnoreOptions {
  /** The tool's own patterns. They rank lowest. */
  defaults?: string | readonly string[];
  /** The names of the files to look for in each folder, such as `.gitignore`. */
  files?: string | readonly string[];
  /** A key of the config. Its patterns are from root, and rank highest. */
  key?: string;
}

/** The pattern that leaves a file out, and where that was written. */
export interface Ignored {
  pattern: string;
  filepath?: string;
  line?: number;
}

export function checkIgnoreOptions(options: IgnoreOptions): void {
  const list = 'a string or a list of strings';
  checkOptions('options.ignore', options, {
    defaults: list,
    files: list,
    key: 'a string that is not empty',
  });
}
