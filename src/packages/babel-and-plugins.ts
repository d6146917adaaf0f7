// Babel and its plugins are built into one file. They share the parser with the rest of presetry.
export { template, transformFromAstSync, types } from '@babel/core';
export { default as decorators } from '@babel/plugin-proposal-decorators';
export { default as resources } from '@babel/plugin-transform-explicit-resource-management';
export { default as jsx } from '@babel/plugin-transform-react-jsx';
export { default as typescript } from '@babel/plugin-transform-typescript';
