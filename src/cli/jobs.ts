// What the new process of worker.ts can be asked.
import { messageOf } from '../core/errors';
import { type Job, type JobReply, type JobRequest, unreadAmong } from './asking/job';
import { SURVEY } from './checking/survey';
import { REVIEW } from './editing/consent';
import { findOptions } from './loading/find-options';
import { Reader } from './loading/reader';
import { failingStalls } from './stalls';
import { TRIAL } from './unused/proof';

const JOBS: Job<never, unknown>[] = [REVIEW, SURVEY, TRIAL];

export function reply(
  { job, name, flags, drafts, input }: JobRequest,
  read: Set<string>,
): Promise<JobReply> {
  return failingStalls(async () => {
    const reader = new Reader(name, flags, await findOptions(name, flags), undefined);
    const output = await JOBS.find((it) => it.name === job)?.run(reader, input as never);
    return { output, unread: unreadAmong(drafts, read) };
  }).catch((error: unknown) => ({ error: messageOf(error) }));
}
