// The command's one door to what the library does not export. scripts/check-imports.mjs keeps
// src/cli/ from importing any other inner file, so this is all that a change to the library must mind.

// Values, paths and errors.
export { copy } from './core/copy';
export { codeOf, fail, messageOf, partsOf, rewrite, withDetails } from './core/errors';
export { INLINE, isInPackage, type Layer, placeIn } from './core/layer';
export { closeTo, nearMissesOf } from './core/near-miss';
export { formatPath, getAt, INDEX, nest, parsePath, splitPath, startsWith } from './core/paths';
export { normalize } from './core/scan';
export { searchFolderOf, targetPath } from './core/target';
export { runAsync, stepsWithin, type Task, waits } from './core/task';
export {
  getOwn,
  isArray,
  isContainer,
  isEqual,
  isPlainObject,
  type PlainObject,
  setOwn,
  toArray,
  withoutUndefined,
} from './core/values';

// Files.
export { encode } from './disk/decode';
export { foldersUp, homeFolder, isFile, realPath, statOf, withHome } from './disk/files';
export { type Footprint, withFootprint } from './disk/footprint';
export { leadsOut, pathFrom, withSlashes } from './disk/inside';
export { splitPackageName } from './disk/manifest';
export { decodeText, readText } from './disk/read-text';
export { dotenvValues } from './formats/dotenv';
export { json } from './formats/json';
export { dataFormatOf, isDotenv, readerOf } from './formats/table';
export { minimatch } from './packages';

// A load in its parts, to run it again with one thing changed.
export type { Override } from './lifecycle/options';
export type { Recall } from './lifecycle/run';
export { Patterns } from './lifecycle/sections/patterns';
export { runLoad, type Sharing, startLoad } from './load';
export { fileLayer } from './load/config-file';
export { createContext } from './load/context';
export { OPTION_NAMES } from './load/option-names';
export { fileNameOf, type Load, ON_REFUSAL, type OwnOptions, readPlan } from './load/plan';
export { moved, readRenames, withOldPaths } from './load/renamed';
export { checkInputOf, namesFor, warningsFor } from './load/warnings';
export { Memory } from './loader/memory';
export { withDraft } from './modules/with-draft';
export { convertText } from './sources/convert';
export { checkedSources, readSource, withParts } from './sources/read-source';
export type { OwnLayer, OwnSource } from './sources/source';
export { knownPath, startsOfNames, type VariableOptions } from './sources/variables';

// What a schema says about keys.
export { type KeyFacts, keysIn } from './schema/describe';
export { SchemaNode } from './schema/json-schema';
export { knownAt, knownFromAll, knownFromValue, UNKNOWN } from './schema/known';
export { describe } from './schema/standard-schema';

// Origins, differences and hints.
export { differences, isSame } from './explain/differences';
export { escapeControls, escapeLines, shortPath, shortPaths } from './explain/for-terminal';
export type { LayerRecord } from './explain/history';
export { recordsOf } from './explain/shown';
export { layerIndexOf, pathInLayerOf, recordOf } from './explain/steps';
export { hintsFor } from './explain/warnings/hints';

// Masking.
export { escapeRegExp, keyNames, MASKED } from './secrets/mask';
export { publicWords } from './secrets/public-words';
export { redact } from './secrets/redact';
export { type LineReader, safeLines } from './secrets/safe-frame';

// Editing.
export { type Editing, type FileToEdit, revised } from './edit';
export { withChange } from './edit/change';
export { waysToAddLast } from './edit/last-entry';
export { changeMember, type Omitting, omittingFrom } from './edit/member-at';
export { applySplices, type Splice } from './edit/splice';
export { writeAnySize, writeFile } from './edit/write-file';
