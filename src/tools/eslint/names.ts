// A plugin, a parser or a processor is shown by its name, and never looked into.
import { noteCopy } from '../../core/copies';
import type { Settings } from '../tool';
import { isObject, Named } from '../values';

const names = new WeakMap<object, Named>();

function byName(it: unknown, otherwise: string): unknown {
  if (!isObject(it)) return it;
  const { name = otherwise, version } = (it.meta ?? it) as Partial<Record<string, string>>;
  if (!names.has(it)) names.set(it, new Named(it, version ? `${name}@${version}` : name));
  return names.get(it);
}

const changed = (object: Settings, changes: Settings) =>
  noteCopy({ ...object, ...changes }, object);

/** An entry of a flat config, with its code named. One without any is given back as it is. */
export function withNames(entry: Settings): Settings {
  const { plugins, processor } = entry;
  const language = isObject(entry.languageOptions) ? entry.languageOptions : undefined;
  const { parser, parserOptions: given } = language ?? {};
  if (!isObject(plugins) && !isObject(processor) && !parser) return entry;
  const named = Object.entries(isObject(plugins) ? plugins : {}).map(([name, it]) => [
    name,
    byName(it, name),
  ]);
  // Vue's parser takes the parser for scripts as an option.
  const parserOptions =
    isObject(given) && given.parser
      ? changed(given, { parser: byName(given.parser, 'a parser') })
      : given;
  return changed(entry, {
    plugins: isObject(plugins) ? changed(plugins, Object.fromEntries(named) as Settings) : plugins,
    processor: byName(processor, 'a processor'),
    ...(language && {
      languageOptions: changed(language, { parser: byName(parser, 'a parser'), parserOptions }),
    }),
  });
}
