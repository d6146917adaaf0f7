#!/usr/bin/env node
import { Module } from 'node:module';
import { join } from 'node:path';
import defer * as command from './run';

// From Node 22, what V8 has compiled is kept for the next run. It has to be asked before the code loads.
(Module as { enableCompileCache?: () => unknown }).enableCompileCache?.();

// A reader such as `head` may have seen enough.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error;
});

const flushed = (stream: NodeJS.WriteStream) => new Promise((done) => stream.write('', done));

void command
  .run(process.argv.slice(2), { worker: join(__dirname, 'worker.js') })
  .then(async (code) => {
    const ends = [process.stdout, process.stderr].map(flushed);
    // The answer is whole. A config's timer may still log, and must not keep the command from ending.
    process.stdout.write = process.stderr.write.bind(process.stderr);
    await Promise.all(ends);
    process.exit(code);
  });
