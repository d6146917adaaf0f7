import { checkArgument, checkOptions } from '../core/check-option';
import { fail } from '../core/errors';
import type { Layer } from '../core/layer';
import defer * as nearMiss from '../core/near-miss';
import type { Api, Processor } from '../core/types';
import { getOwn, withoutFalsy, withoutUndefined } from '../core/values';
import type { ProcessorName } from '../processors/table';
import defer * as checking from './check-settings';
import { dedupeFor, type Dedupe } from './dedupe';
import type { Options, Override, SectionSettings } from './options';
import type { ReadSettings } from './read-file';

/** The settings for one of the two keys that list entries. */
export interface EntryKind extends Pick<
  Override,
  'lookup' | 'invoke' | 'inline' | 'callLast' | 'mergeOptions'
> {
  noun: 'preset' | 'plugin';
  key: string;
  naming: NonNullable<Override['resolve']>;
}

/** The options, checked and with their defaults. */
export interface Settings
  extends
    ReadSettings,
    Pick<Options, 'preprocessor' | 'validator' | 'postProcessor' | 'checkOptions'> {
  api: Api;
  presets?: EntryKind;
  plugins?: EntryKind;
  processor: Processor | ProcessorName;
  overrides: Record<string, Override>;
  envName?: string;
  sections?: SectionSettings;
  dedupe: Dedupe;
  /** Whether `$replace`, `$remove` and `$add` are markers. */
  markers: boolean;
  trace?: boolean;
  /** Changes what a layer says, before the engine reads any of it. */
  rewrite?: (layer: Layer, given: unknown) => unknown;
  /** Whether any key is a path. */
  hasPaths: boolean;
  /** Whether a hook, or a nested setting, gets at the layers' values. */
  hasHooks: boolean;
  /** The keys that the engine acts on itself. */
  specialKeys: string[];
}

function hasHooks({
  preprocessor,
  validator,
  processor,
  overrides,
  path,
  items,
}: Override): boolean {
  return (
    Boolean(preprocessor ?? validator ?? overrides ?? path ?? items) ||
    typeof processor === 'function'
  );
}

function hasPaths({ path, overrides = {}, items }: Override): boolean {
  return (
    path !== undefined || [...Object.values(overrides), ...(items ? [items] : [])].some(hasPaths)
  );
}

const COMMON = ['name', 'cwd', 'sources', 'sections', 'schema', 'defaults', 'dedupe', 'envName'];

/** A misspelling keeps the start or the end of a word. This spares most calls the loading of the real test. */
function mayBeMeantAs(key: string, guard: string): boolean {
  const [word, meant] = [key.toLowerCase(), guard.toLowerCase()];
  return word.slice(0, 2).includes(meant.charAt(0)) || word.endsWith(meant.slice(-4));
}

/** The guards are `dataOnly` and `sensitive`. One that is misspelt must not go off in silence. */
function checkGuards(options: object, guards: string[]): void {
  for (const key of Object.keys(options)) {
    if (guards.includes(key) || COMMON.includes(key) || !guards.some((it) => mayBeMeantAs(key, it)))
      continue;
    const meant = nearMiss.nearMissesOf(guards)(key);
    if (meant) fail('INVALID_OPTION', `There is no option "${key}". Did you mean "${meant}"?`);
  }
}

/** `toolName` supplies the prefixes that the options leave out. */
export function readSettings(given: Options, toolName?: string): Settings {
  checkArgument('options', given, 'an object');
  checkGuards(given, toolName ? ['dataOnly', 'sensitive'] : ['dataOnly']);
  const options = withoutFalsy(given);
  checkOptions('options', options, {
    baseDirectory: 'a string',
    presets: 'a string or false',
    plugins: 'a string or false',
    preprocessor: 'a function',
    validator: 'a function',
    postProcessor: 'a function',
    overrides: 'an object',
    loaders: 'an object',
    envName: 'a string or false',
    sections: 'a boolean or an object',
    file: 'a string',
    dedupe: 'a boolean or "replace"',
    dataOnly: 'a boolean',
    markers: 'a boolean',
    checkOptions: 'a boolean',
  });
  if (options.processor) checking.checkProcessor('options.processor', options.processor);
  const loaders = withoutUndefined(options.loaders ?? {});
  for (const [extension, loader] of Object.entries(loaders)) {
    checkArgument(`options.loaders.${extension}`, loader, 'a function');
    if (extension === 'noExt' || extension.startsWith('.')) continue;
    fail('INVALID_OPTION', `The loader "${extension}" needs a leading dot, or the name noExt.`);
  }
  const overrides = options.overrides
    ? checking.readOverrides('options.overrides', options.overrides)
    : {};

  function entryKind(noun: EntryKind['noun']): EntryKind | undefined {
    const option = given[`${noun}s`];
    const key = option === undefined ? `${noun}s` : option;
    if (!key) return undefined;
    const own = (getOwn(overrides, key) ?? {}) as Override;
    const { resolve, lookup, invoke, inline, mergeOptions } = own;
    const isAsWritten = resolve?.prefix === false || resolve?.prefix === '';
    const naming = {
      ...defaultNaming(noun, isAsWritten ? undefined : toolName),
      ...withoutUndefined(resolve ?? {}),
    };
    return {
      noun,
      key,
      naming,
      lookup,
      invoke,
      inline,
      mergeOptions,
      callLast: noun === 'plugin' && own.callLast,
    };
  }
  const [presets, plugins] = [entryKind('preset'), entryKind('plugin')];
  const sections = options.sections ? checking.readSections(options.sections) : undefined;
  const specialKeys = [presets, plugins, sections].flatMap((kind) => kind?.key ?? []);
  const shared = specialKeys.find((key, index) => specialKeys.indexOf(key) < index);
  if (shared)
    fail('INVALID_OPTION', `Presets, plugins and sections cannot share the key "${shared}".`);

  return {
    api: options.api ?? {},
    presets,
    plugins,
    preprocessor: options.preprocessor,
    validator: options.validator,
    postProcessor: options.postProcessor,
    checkOptions: options.checkOptions,
    processor: options.processor ?? 'automatic',
    overrides,
    loaders,
    envName: options.envName || undefined,
    dedupe: dedupeFor(options.dedupe),
    dataOnly: options.dataOnly ?? false,
    hasHooks:
      hasHooks({ ...options, overrides: undefined }) || Object.values(overrides).some(hasHooks),
    hasPaths: hasPaths({ overrides }),
    markers: given.markers !== false,
    sections,
    specialKeys,
  };
}

function defaultNaming(noun: string, toolName?: string): EntryKind['naming'] {
  if (toolName === undefined) return {};
  const [, org, tool] = /^@([^/]+)\/(.+)/.exec(toolName) ?? [];
  if (org === undefined) return { prefix: `${toolName}-${noun}`, org: toolName, orgPrefix: noun };
  return { prefix: `${org}-${tool}-${noun}`, org, orgPrefix: [`${tool}-${noun}`, noun] };
}
