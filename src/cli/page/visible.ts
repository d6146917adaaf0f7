// A secret can be spelt in many ways, stand in a comment, or wait in a section that does not apply. So
// an excerpt does not look for secrets: it hides all but what the masked layers show anyway.
import type { AppliedLayer } from '../../index';
import type { Options } from '../commands/command';

const MASKED = '[masked]';
const ALWAYS =
  'true false null ~ - --- << | > export $env $replace $remove $add $schema overrides files ignores root';

const STRING = String.raw`"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'`;
const IN_DATA = new RegExp(String.raw`${STRING}|[^\s{}[\](),:=]+`, 'g');
const IN_CODE = new RegExp(
  String.raw`//.*|/\*[^]*?\*/|${STRING}|\x60(?:[^\x60\\]|\\[^])*\x60|\b\d[\w.]*`,
  'g',
);

const simplify = (name: string) => name.toLowerCase().replace(/[^a-z\d]/g, '');

export class Visible {
  /** The keys and values that are shown elsewhere. */
  readonly #words = new Set(ALWAYS.split(' '));
  readonly #secretKeys = new Set<string>();

  constructor(layers: readonly AppliedLayer[], { sensitive = [], sections }: Options) {
    const seen = new Set<unknown>();
    const add = (value: unknown, key = ''): void => {
      if (value === MASKED) this.#secretKeys.add(simplify(key));
      else if (typeof value === 'string' || typeof value === 'number')
        this.#words.add(String(value));
      else if (typeof value === 'object' && value !== null && !seen.has(value)) {
        seen.add(value);
        const isList = Array.isArray(value);
        for (const [name, inner] of Object.entries(value)) {
          if (!isList) this.#words.add(name);
          add(inner, isList ? key : name);
        }
      }
    };
    add(sections);
    for (const { value, env, files, ignores, skippedSections = [], markers } of layers)
      add([
        value,
        env,
        files,
        ignores,
        markers.map(({ path }) => path),
        skippedSections.map((it): unknown => [it.files, it.ignores]),
      ]);
    for (const path of sensitive)
      this.#secretKeys.add(
        simplify(
          [path]
            .flat()
            .join('.')
            .replace(/[.*]+$/, '')
            .split('.')
            .at(-1) ?? '',
        ),
      );
    this.#secretKeys.delete('');
  }

  /** Whether `text` has the name of a key that holds a secret. */
  mentionsSecret(text: string): boolean {
    const simple = simplify(text);
    return [...this.#secretKeys].some((key) => simple.includes(key));
  }

  /** In code, only strings, numbers and comments can hold a secret. */
  maskCode(text: string): string[] {
    const masked = text.replace(IN_CODE, (token) => {
      if (this.#shows(token)) return token;
      return token.replace(/\S.*/g, token[0] === '/' ? '// …' : MASKED);
    });
    return masked.split('\n').map((line) => this.#cutAt(line, () => false));
  }

  maskData(line: string): string {
    const [variable = ''] = /^(?:export )?[A-Z_][A-Z\d_]*=(?!=*$)/.exec(line) ?? [];
    return this.#cutAt(line, (token, index) => {
      const rest = line.slice(index).replace(/[\s,]+$/, '');
      return (
        index >= variable.length &&
        !this.#shows(token) &&
        !this.#words.has(rest) &&
        !token.split('.').every((key) => this.#words.has(key))
      );
    });
  }

  #shows(token: string): boolean {
    return this.#words.has(token.replace(/^(["'`])([^]*)\1$/, '$2'));
  }

  /** Hides the rest of the line from the first token that must not show, or after the key of a secret. */
  #cutAt(line: string, isHidden: (token: string, index: number) => boolean): string {
    for (const { 0: token, index } of line.matchAll(IN_DATA)) {
      const end = index + token.length;
      const [between] = /^\s*[:=]\s*(?=[^\s{[]|[{[]\s*\S)/.exec(line.slice(end)) ?? [];
      if (isHidden(token, index))
        return line.slice(0, index) + (/^(?:#|;|\/\/)/.exec(token)?.[0].concat(' …') ?? MASKED);
      if (between && [...this.#secretKeys].some((key) => simplify(token).endsWith(key)))
        return line.slice(0, end) + between + MASKED;
      if (this.#words.has(line.slice(index).trimEnd())) break;
    }
    return line;
  }
}
