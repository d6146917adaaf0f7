// The traced form of a file. A package's is kept on disk, since parsing it is most of a traced load.
import { createHash } from 'node:crypto';
import { version } from '../../../package.json';
import { codeOf } from '../../core/errors';
import { cached } from '../../modules/compile/cache';
import { isOurs } from '../../modules/host';
import { FINGERPRINT, instrument, type Instrumented } from './instrument';
import { CLOSING, OPENING, RECORDER, tracedFiles } from './sites';

/** A larger file is a compiler, and would take many seconds. */
const MOST_CHARACTERS = 6_000_000;

/** A linter's plugin has hundreds of files that each define one rule. They say how to check, not what is on. */
const definesRule = (filepath: string, text: string) =>
  /[/\\]node_modules[/\\].*[/\\]rules[/\\]/.test(filepath) &&
  /\bcreate\b/.test(text) &&
  /\bmeta\b/.test(text) &&
  !/\brules['"]?\s*:/.test(text);

const hashOf = (text: string) => createHash('sha1').update(text).digest('base64url');

let ourHash: string | undefined;

export function traced(filepath: string, text: string): string {
  if (
    text.length > MOST_CHARACTERS ||
    definesRule(filepath, text) ||
    text.includes(RECORDER) ||
    isOurs(filepath)
  )
    return text;
  const owner = /^.*[/\\]node_modules[/\\](?:@[^/\\]+[/\\])?[^/\\]+/.exec(filepath)?.[0] ?? '';
  const hash = hashOf(`${(ourHash ??= hashOf(version + FINGERPRINT))}${filepath}\0${text}`);
  const id = hash.slice(0, 10);
  function make(): Instrumented | null {
    try {
      const made = instrument(filepath, text, id, owner === '');
      return made.sites.length > 0 ? made : null;
    } catch (error) {
      if (codeOf(error) === 'MISSING_DEPENDENCY') throw error;
      // Node says what is wrong with it.
      return null;
    }
  }
  const made = owner ? cached(`trace\0${filepath}`, hash, make) : make();
  if (made && !tracedFiles.has(id))
    tracedFiles.set(id, { filepath, text, owner, sites: made.sites });
  return made?.code ?? text;
}

const escaped = (text: string) => text.replace(/[*/]/g, '\\$&');
const ADDED = new RegExp(`${escaped(OPENING)}.*?${escaped(CLOSING)}`, 'g');

let isHidden = false;

/** From now on, the source of a function is as it was written. A config may hand that on, or compare it. */
export function hideFromSources(): void {
  if (isHidden) return;
  isHidden = true;
  const original = Reflect.get(Function.prototype, 'toString');
  Function.prototype.toString = new Proxy(original, {
    apply(_, self: unknown) {
      const source = original.call(self);
      return source.includes(OPENING) ? source.replace(ADDED, '') : source;
    },
  });
}
