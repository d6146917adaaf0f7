// The new process that asking/job.ts starts. It answers one request, and ends.
import { Module } from 'node:module';
import type { JobRequest } from './asking/job';
import { serveDrafts } from './asking/serve-drafts';
import defer * as jobs from './jobs';

(Module as { enableCompileCache?: () => unknown }).enableCompileCache?.();
const send = process.send?.bind(process);
// A config is not to talk to the command.
delete process.send;
process.once('disconnect', () => process.exit(1));
process.once('message', (request: JobRequest) => {
  // An open channel would keep Node from noticing that a config waits for nothing.
  process.channel?.unref();
  // This comes before any other code is loaded, which may keep the functions of `fs` as it finds them.
  const read = serveDrafts(request.drafts);
  void jobs.reply(request, read).then((reply) => send?.(reply, () => process.exit(0)));
});
