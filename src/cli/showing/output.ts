// Stdout is for the command's answer alone. What a config, a plugin or a tool prints goes to stderr.

let isAnswering = false;

/** Prints a part of the answer. */
export function answer(text: string): void {
  isAnswering = true;
  try {
    console.log(text);
  } finally {
    isAnswering = false;
  }
}

/** Sends all else that is written to stdout to stderr, until the function that it gives is called. */
export function reserveStdout(): () => void {
  const { stdout, stderr } = process;
  const write = Reflect.get(stdout, 'write');
  stdout.write = (...all: unknown[]) =>
    (isAnswering
      ? Reflect.apply(write, stdout, all)
      : Reflect.apply(Reflect.get(stderr, 'write'), stderr, all)) as boolean;
  return () => {
    stdout.write = write;
  };
}
