import type { CompilerOptions } from '../tsconfig';

/** Starts the name of an import that serves only to find the class behind a type. */
export const TYPES_PREFIX = '__typesOf';

/** One statement that names another module. In each pair, `null` stands for its whole namespace. */
export interface Import {
  specifier: string;
  line: number;
  hasAttributes: boolean;
  locals: [local: string, imported: string | null][];
  passesOn: [exported: string, imported: string | null][];
  exportsAll?: boolean;
  /** It is kept only for what the module does, and may name a package that holds only types. */
  isOptional?: boolean;
}

/** A file as the body of a function, line for line, and what it imports and exports. */
export interface Compiled {
  code: string;
  kind: 'module' | 'script';
  imports: Import[];
  exports: [name: string, local: string][];
  /** Whether it has an `await` at its top level. */
  waits: boolean;
  /** Whether it counts on `require` or `__dirname`, which Node does not give to an ES module. */
  usesCommonJs: boolean;
}

export interface CompileOptions extends CompilerOptions {
  /** Whether it gets TypeScript's extras. */
  isLoose?: boolean;
}
