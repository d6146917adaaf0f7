import { fail, messageOf } from '../core/errors';
import type { KnownKey } from '../core/known-key';
import { formatPath, type Path, type PathLike } from '../core/paths';
import { isArray, isObject } from '../core/values';
import { clack } from '../packages';
import { withoutSchema } from '../schema/known';
import { convertText } from '../sources/convert';

/** How to ask for one value. */
export interface Prompt {
  /** The path that the answer sets. */
  name: PathLike;
  /** Default: by the key's known type, and `password` for a sensitive one. */
  type?: 'input' | 'password' | 'select' | 'multiselect' | 'confirm' | 'number';
  /** Default: the path. */
  message?: string;
  /** For `select` and `multiselect`. */
  choices?: readonly (string | number | boolean | { value: unknown; label?: string })[];
  /** The answer that is offered. Default: the value so far. */
  initial?: unknown;
}

export interface Question extends Prompt {
  path: Path;
  known: KnownKey;
  isSensitive: boolean;
}

const TYPES = ['input', 'password', 'select', 'multiselect', 'confirm', 'number'];
const NUMBER: KnownKey = { types: () => ['number'], keys: () => [], at: () => NUMBER };

export function checkPrompt(prompt: Prompt): void {
  const { name, type = 'input', choices } = isObject(prompt) ? prompt : ({} as Partial<Prompt>);
  if (typeof name !== 'string' && !isArray(name))
    fail('INVALID_OPTION', 'Each prompt needs a name.');
  if (!TYPES.includes(type)) {
    fail('INVALID_OPTION', `A prompt's type must be one of: ${TYPES.join(', ')}.`);
  }
  if (type.endsWith('select') && !choices?.length) {
    fail('INVALID_OPTION', `A prompt of type ${type} needs choices.`);
  }
}

/** Questions go to stderr where they can, so that a tool's output may be piped. */
export function terminal(): NodeJS.WriteStream | undefined {
  return process.stdin.isTTY
    ? [process.stderr, process.stdout].find((out) => out.isTTY)
    : undefined;
}

function open(question: Question, signal: AbortSignal): Promise<unknown> {
  const { path, initial, isSensitive } = question;
  const library = clack();
  const common = { message: question.message ?? formatPath(path), output: terminal(), signal };
  const type = question.type ?? (question.known.types().join() === 'boolean' ? 'confirm' : 'input');
  const options = (question.choices ?? []).map((choice) => {
    const { value, label } =
      typeof choice === 'object' ? choice : { value: choice, label: undefined };
    return { value, label: label ?? String(value) };
  });

  if (type === 'confirm') return library.confirm({ ...common, initialValue: initial === true });
  if (type === 'select') return library.select({ ...common, options, initialValue: initial });
  if (type === 'multiselect') {
    const initialValues = isArray(initial) ? initial : [];
    return library.multiselect({ ...common, options, initialValues, required: false });
  }

  const known = type === 'number' ? NUMBER : withoutSchema(question.known);
  const isHidden = type === 'password' || isSensitive;
  const convert = (text = '') =>
    text === '' ? initial : convertText(text, known, path, () => ({}));
  const validate = (text?: string) => {
    try {
      return convert(text) == null ? 'Enter a value.' : undefined;
    } catch (error) {
      return isHidden ? messageOf(error).replace(/, but it is .*/s, '.') : messageOf(error);
    }
  };
  const offered = typeof initial === 'string' ? initial : JSON.stringify(initial);
  const answer = isHidden
    ? library.password({ ...common, validate })
    : library.text({ ...common, validate, placeholder: offered, defaultValue: offered });
  return answer.then((text) => (typeof text === 'symbol' ? text : convert(text)));
}

export async function ask(question: Question): Promise<unknown> {
  // Ctrl-D, or a terminal that goes away, would leave the question open for ever.
  const controller = new AbortController();
  const cancel = () => controller.abort();
  const onKey = (key: unknown) => key === '\x04' && cancel();
  process.stdin.on('keypress', onKey).on('end', cancel);
  try {
    const answer = await open(question, controller.signal);
    if (!clack().isCancel(answer)) return answer;
    const { path } = question;
    fail('PROMPT_CANCELLED', `The question for "${formatPath(path)}" was cancelled.`, { path });
  } finally {
    process.stdin.off('keypress', onKey).off('end', cancel);
  }
}
