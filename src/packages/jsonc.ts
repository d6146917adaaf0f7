// Of this package, presetry needs only the reader.
export { printParseErrorCode, visit } from 'jsonc-parser';
