// Checks the options that have options of their own.
import { checkArgument, checkOptions } from '../core/check-option';
import { fail } from '../core/errors';
import { getOwn, kindOf, withoutFalsy } from '../core/values';
import { PROCESSORS } from '../processors/table';
import type { Override, SectionOptions, SectionSettings } from './options';

export function checkProcessor(name: string, processor: unknown): void {
  if (processor === undefined || typeof processor === 'function') return;
  if (typeof processor === 'string' && Object.hasOwn(PROCESSORS, processor)) return;
  const given = typeof processor === 'string' ? `"${processor}"` : kindOf(processor);
  const names = Object.keys(PROCESSORS).join(', ');
  fail('INVALID_OPTION', `"${name}" is ${given}. Give a function, or one of: ${names}.`);
}

function readOverride(at: string, given: Override, above: readonly object[]): Override {
  checkArgument(at, given, 'an object');
  if (above.includes(given)) fail('INVALID_OPTION', `"${at}" holds itself.`);
  const override = withoutFalsy(given);
  checkOptions(at, override, {
    preprocessor: 'a function',
    validator: 'a function',
    lookup: 'a function',
    invoke: 'a function',
    inline: 'a boolean',
    callLast: 'a boolean',
    path: '"file", "root" or "module"',
    overrides: 'an object',
  });
  if (override.mergeOptions && override.mergeOptions !== true)
    checkArgument(`${at}.mergeOptions`, override.mergeOptions, 'a function');
  if (override.mergeOptions && !override.callLast)
    fail('INVALID_OPTION', `"${at}.mergeOptions" needs "callLast: true" beside it.`);
  checkArgument(`${at}.resolve`, override.resolve ?? {}, 'an object');
  checkOptions(`${at}.resolve`, withoutFalsy(override.resolve ?? {}), {
    extensions: 'a list of strings',
    fallback: 'a string or a list of strings',
    prefix: 'a string or a list of strings',
    orgPrefix: 'a string or a list of strings',
    org: 'a string',
    strict: 'a boolean',
    prefer: '"import" or "require"',
  });
  checkProcessor(`${at}.processor`, override.processor);
  if (getOwn(override.items, 'processor'))
    fail(
      'INVALID_OPTION',
      `"${at}.items" takes no processor, as items are not merged. Set it on "${at}".`,
    );
  override.overrides &&= readOverrides(`${at}.overrides`, override.overrides, [...above, given]);
  override.items &&= readOverride(`${at}.items`, override.items, [...above, given]);
  return override;
}

export function readOverrides(
  name: string,
  overrides: Record<string, Override>,
  above: readonly object[] = [],
): Record<string, Override> {
  const entries = Object.entries(withoutFalsy(overrides));
  return Object.fromEntries(
    entries.map(([key, given]) => [key, readOverride(`${name}.${key}`, given, above)]),
  );
}

export function readSections(given: true | SectionOptions): SectionSettings {
  const options = given === true ? {} : given;
  const name = 'a string that is not empty';
  checkOptions('options.sections', options, {
    key: name,
    files: name,
    ignores: name,
    label: name,
    matchBase: 'a boolean',
    match: 'a function',
  });
  return {
    key: options.key ?? 'overrides',
    files: options.files ?? 'files',
    ignores: options.ignores ?? 'ignores',
    matchBase: options.matchBase ?? true,
    match: options.match,
    label: options.label,
  };
}
