import { closeSync, constants, openSync, readSync } from 'node:fs';
import { codeOf, fail, messageOf, partsOf } from '../core/errors';
import { exceeded, MAX_BYTES } from '../core/limits';
import { pause, type Task } from '../core/task';

const POLL = 5;

function sleep(): Task<unknown> {
  const waitHere = () => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, POLL);
  return pause<unknown>('', () => new Promise((done) => setTimeout(done, POLL)), waitHere);
}

/** Reads a named pipe to its end. It is opened without blocking, or nothing could end the wait. */
export function* readPipe(filepath: string, timeout: number): Task<Buffer> {
  let pipe: number | undefined;
  try {
    pipe = openSync(filepath, constants.O_RDONLY | constants.O_NONBLOCK);
    const chunks: Buffer[] = [];
    let [size, hasWriter] = [0, false];
    for (const deadline = Date.now() + timeout; Date.now() < deadline;) {
      const chunk = Buffer.allocUnsafe(65_536);
      const length = readSome(pipe, chunk);
      // Before a writer has come, a pipe reads as if it had ended.
      if (length === 0 && hasWriter) return Buffer.concat(chunks);
      hasWriter ||= length !== 0;
      if (!length) yield* sleep();
      else if ((size += length) > MAX_BYTES) exceeded('bytes');
      else chunks.push(chunk.subarray(0, length));
    }
    return fail(
      'READ_FAILED',
      `It is a named pipe, and nothing finished writing to it within ${timeout} ms.`,
    );
  } catch (cause) {
    if (partsOf(cause)) throw cause;
    return fail('READ_FAILED', `Cannot read the pipe: ${messageOf(cause)}`, { cause });
  } finally {
    if (pipe !== undefined) closeSync(pipe);
  }
}

/** Gives `undefined` while the writer has nothing more yet. */
function readSome(pipe: number, chunk: Buffer): number | undefined {
  try {
    return readSync(pipe, chunk);
  } catch (error) {
    if (codeOf(error) !== 'EAGAIN') throw error;
    return undefined;
  }
}
