import type { Path } from '../../index';
import { describeTool, type Settings } from '../tool';
import { listOf } from '../values';
import { connect } from './ask';
import { PATH_OPTIONS } from './options';
import { read } from './read';
import { rolesOf } from './roles';

const TOP_KEYS =
  'extends files include exclude references watchOptions typeAcquisition compileOnSave'.split(' ');

const CHOICES =
  /^(?:target|module|moduleResolution|moduleDetection|jsx|newLine|lib|importsNotUsedAsValues)$/;
const OTHER_NAMES: Settings = { es6: 'es2015', es7: 'es2016', node: 'node10' };

function usualSpelling([key, name = '', ...rest]: Path, value: unknown): unknown {
  if (key !== 'compilerOptions' || name === '' || rest.length > 0) return value;
  // An earlier presetry saved this inner key of TypeScript's.
  if (value === null || name === 'pathsBasePath') return undefined;
  const usual = (it: unknown) => {
    if (typeof it !== 'string') return it;
    if (PATH_OPTIONS.split(' ').includes(String(name))) return it.replaceAll('\\', '/');
    return CHOICES.test(String(name)) ? (OTHER_NAMES[it.toLowerCase()] ?? it.toLowerCase()) : it;
  };
  return Array.isArray(value) ? value.map(usual) : usual(value);
}

export const tsc = describeTool({
  read,
  connect,
  packages: ['typescript'],
  aliases: ['typescript', 'tsconfig', 'ts'],
  prefix: 'compilerOptions',
  isTopKey: (key) => TOP_KEYS.includes(key),
  structureKeys: ['extends'],
  selectionKeys: ['files', 'include', 'exclude', 'references'],
  configNames: /^[tj]sconfig.*\.json$/,
  usualExtension: '.ts',
  rolesOf,
  // ts-node, Vue and others keep their settings here, and merge them in their own way.
  isOfOtherProgram: ([key, name]) =>
    key === 'compilerOptions' ? name === 'plugins' : !TOP_KEYS.includes(String(key)),
  usualSpelling,
  // Several names lead to one library, such as `esnext.bigint` and `es2020.bigint`.
  isSame: ([, name], ours, theirs) =>
    name === 'lib' && ours !== undefined && listOf(ours).length === listOf(theirs).length,
});
