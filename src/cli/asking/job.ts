// A question that needs the config to run anew, perhaps from a draft: a text that stands in for a file.
// A package may keep what it has read, so the question is put in a new process.
import { fork } from 'node:child_process';
import { withDraft } from '../../modules/with-draft';
import type { Flags } from '../arguments';
import { Reader } from '../loading/reader';

/** Its input and its output travel as JSON. src/cli/jobs.ts lists the jobs. */
export interface Job<Input, Output> {
  name: string;
  run(reader: Reader, input: Input): Promise<Output>;
}

export interface Circumstances {
  /** The text of each draft, by the path of its file. */
  drafts?: ReadonlyMap<string, string>;
  /** The variables that are to have other values. `undefined` takes one away. */
  variables?: NodeJS.ProcessEnv;
}

export interface JobRequest {
  job: string;
  name: string;
  flags: Flags;
  drafts: [filepath: string, text: string][];
  input: unknown;
}

export interface Done<Output> {
  output: Output;
  /** The files whose drafts nothing read, so that the output says nothing of them. */
  unread: string[];
}

export type JobReply = Done<unknown> | { error: string };

export const unreadAmong = (
  drafts: Iterable<readonly [string, string]>,
  read: ReadonlySet<string>,
) => [...drafts].flatMap(([path]) => (read.has(path) ? [] : path));

/** The tool is asked in its own folder, so the working folder changes while the command runs. */
const startFolder = process.cwd();

function inNewProcess(worker: string, request: JobRequest, variables: NodeJS.ProcessEnv) {
  const child = fork(worker, process.argv.slice(2), {
    cwd: startFolder,
    env: { ...process.env, ...variables },
    // Whatever the config prints, it has printed in this process already.
    stdio: ['ignore', 'ignore', 'pipe', 'ipc'],
  });
  let stderr = '';
  child.stderr?.setEncoding('utf8').on('data', (text: string) => (stderr += text));
  return new Promise<JobReply>((resolve, reject) => {
    child.once('message', resolve).once('error', reject).send(request);
    child.once('close', (code, signal) => {
      const end = signal ? `the signal ${signal}` : `the code ${code}`;
      resolve({ error: `The config ended its process, with ${end}. ${stderr}`.trim() });
    });
  });
}

async function withVariables<T>(values: NodeJS.ProcessEnv, step: () => Promise<T>): Promise<T> {
  const before = Object.fromEntries(Object.keys(values).map((name) => [name, process.env[name]]));
  function assign(all: NodeJS.ProcessEnv): void {
    for (const [name, value] of Object.entries(all))
      if (value === undefined) delete process.env[name];
      else process.env[name] = value;
  }
  assign(values);
  try {
    return await step();
  } finally {
    assign(before);
  }
}

/**
 * Inside a tool's own command there is no new process, as the tool's options cannot travel. There the
 * project's code runs afresh, but its packages do not.
 */
export async function runAnew<Input, Output>(
  job: Job<Input, Output>,
  reader: Reader,
  input: Input,
  { drafts = new Map(), variables = {} }: Circumstances = {},
): Promise<Done<Output>> {
  const { name, flags, worker } = reader;
  if (!worker)
    return await withVariables(variables, () =>
      withDraft(drafts, async (read) => ({
        output: await job.run(reader.with({}), input),
        unread: unreadAmong(drafts, read),
      })),
    );
  const request = { job: job.name, name, flags, drafts: [...drafts], input };
  const reply = await inNewProcess(worker, request, variables);
  if ('error' in reply) throw new Error(reply.error);
  return reply as Done<Output>;
}
