import type { Override, SectionOptions } from '../lifecycle/options';
import type { LoadOptions } from './options';

/** The names of all keys of `T`. The compiler refuses a list that lacks one. */
const namesOf = <T>(names: Record<keyof T, 0>) => Object.keys(names);

// prettier-ignore
export const OPTION_NAMES = {
  top: namesOf<LoadOptions>({
    name: 0, cwd: 0, sources: 0, invoke: 0, defaults: 0, schema: 0, sensitive: 0, required: 0,
    prompts: 0, prompt: 0, lenient: 0, envName: 0, api: 0, presets: 0, plugins: 0, preprocessor: 0,
    validator: 0, processor: 0, postProcessor: 0, overrides: 0, loaders: 0, sections: 0, file: 0,
    dedupe: 0, dataOnly: 0, markers: 0, ignore: 0, trace: 0, renamed: 0, checkOptions: 0,
  }),
  override: namesOf<Override>({
    preprocessor: 0, validator: 0, processor: 0, resolve: 0, lookup: 0, invoke: 0, inline: 0,
    path: 0, overrides: 0, items: 0, callLast: 0, mergeOptions: 0,
  }),
  resolve: namesOf<NonNullable<Override['resolve']>>({
    prefix: 0, org: 0, orgPrefix: 0, strict: 0, extensions: 0, fallback: 0, prefer: 0,
  }),
  ignore: namesOf<NonNullable<LoadOptions['ignore']>>({ defaults: 0, files: 0, key: 0 }),
  sections: namesOf<SectionOptions>({ key: 0, files: 0, ignores: 0, label: 0, matchBase: 0, match: 0 }),
};
