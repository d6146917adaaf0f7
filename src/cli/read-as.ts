import { loadConfig, type Options, type Source } from '../index';

/** Reads any file as the library does: in any encoding, and with errors that name the place. */
async function readAs(
  path: string,
  format: string,
  loaders?: Options['loaders'],
): Promise<unknown> {
  let value: unknown;
  const reader: Source = {
    name: 'reader',
    *read(context) {
      value = (yield* context.readFile(path, { format, anyValue: true }))?.value;
      return undefined;
    },
  };
  await loadConfig({ name: 'presetry', sources: [reader], loaders });
  return value;
}

export const readJson = (path: string) => readAs(path, 'json');

export const readText = (path: string) =>
  readAs(path, 'txt', { '.txt': (_, text) => text }) as Promise<string>;
