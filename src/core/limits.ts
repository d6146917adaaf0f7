import { fail, type ErrorParts } from './errors';

export const MAX_BYTES = 16 * 1024 * 1024;
export const MAX_DEPTH = 200;
export const MAX_PRESET_DEPTH = 100;
export const MAX_LAYERS = 10_000;
export const MAX_PATTERN_LENGTH = 4096;
export const MAX_IGNORE_LINES = 200_000;
export const MAX_VALUES = 5_000_000;

const REASONS = {
  bytes: 'It is larger than the limit of 16 MiB.',
  depth: `Values are nested more than ${MAX_DEPTH} deep.`,
  presetDepth: `Presets and sections are nested more than ${MAX_PRESET_DEPTH} deep.`,
  layers: 'The config expands to more than 10,000 layers.',
  lines: 'It has more than the limit of 200,000 lines.',
  values: 'One layer holds more than 5 million values once its aliases are expanded.',
};

export function exceeded(limit: keyof typeof REASONS, parts?: Partial<ErrorParts>): never {
  fail('LIMIT_EXCEEDED', REASONS[limit], parts);
}

export function refusePattern(
  pattern: string,
  problem: string,
  parts?: Partial<ErrorParts>,
): never {
  const shown = pattern.length > 60 ? `${pattern.slice(0, 59)}…` : pattern;
  fail('LIMIT_EXCEEDED', `The pattern "${shown}" ${problem}. Make it simpler.`, {
    ...parts,
    isPattern: true,
  });
}
