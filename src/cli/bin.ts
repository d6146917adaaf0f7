#!/usr/bin/env node
import { Module } from 'node:module';
import defer * as command from './run';

// From Node 22, what V8 has compiled is kept for the next run. It has to be asked before the code loads.
(Module as { enableCompileCache?: () => unknown }).enableCompileCache?.();

// A reader such as `head` may have seen enough.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error;
});

void command.run(process.argv.slice(2)).then((code) => {
  process.exitCode = code;
});
