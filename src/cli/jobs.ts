// What the new process of worker.ts can be asked.
import { messageOf } from '../core/errors';
import type { Job, JobReply, JobRequest } from './asking/job';
import { REVIEW } from './editing/with-consent';
import { findOptions } from './loading/find-options';
import { Reader } from './loading/reader';
import { failingStalls } from './stalls';
import { TRIAL } from './unused/proof';

const JOBS: Job<never, unknown>[] = [REVIEW, TRIAL];

export function reply({ job, name, flags, input }: JobRequest): Promise<JobReply> {
  return failingStalls(async () => {
    const reader = new Reader(name, flags, await findOptions(name, flags), undefined);
    return { output: await JOBS.find((it) => it.name === job)?.run(reader, input as never) };
  }).catch((error: unknown) => ({ error: messageOf(error) }));
}
