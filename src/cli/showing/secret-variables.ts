// A config may take a token from the environment, in a tool that declares no secrets. What is saved
// to be passed on has the value of each variable masked whose name says that it is a secret.
import { escapeRegExp, MASKED } from '../../secrets/mask';
import { mapTexts } from './show-value';

const SECRET_NAME =
  /(?:^|_)(?:\w*(?:TOKEN|SECRET|PASSWORD|PASSWD|PASSPHRASE|APIKEY)|SECRETS|CREDENTIALS?)(?:_|$)|_(?:KEY|PASS|PWD|AUTH|PAT)$|(?:API|ACCESS|PRIVATE)_KEY_/;

/** Such a value switches something on or off, or is too short to be told from any other word. */
const NO_SECRET = /^(?:.{0,3}|true|false|null|none)$/i;

/** A shorter value occurs by chance inside other words, so it is masked only as a whole word. */
const DISTINCT_LENGTH = 8;

function secretValues(): string[] {
  return Object.entries(process.env)
    .filter(([name]) => SECRET_NAME.test(name.replace(/(?<=[a-z])(?=[A-Z])|-/g, '_').toUpperCase()))
    .flatMap(([, value = '']) => [value, ...value.split('\n')])
    .flatMap((it) => [it, JSON.stringify(it).slice(1, -1), encodeURIComponent(it)])
    .filter((it) => !NO_SECRET.test(it))
    .sort((a, b) => b.length - a.length);
}

/** A text that was cut short may end in the start of a secret. */
function withoutStartOf(secret: string, text: string): string {
  if (!text.endsWith('…')) return text;
  for (let length = secret.length - 1; length >= 4; length--)
    if (text.endsWith(`${secret.slice(0, length)}…`))
      return `${text.slice(0, -length - 1)}${MASKED}…`;
  return text;
}

/** Gives a function that masks them in a text. */
export function secretVariableMask(): (text: string) => string {
  const secrets = secretValues();
  if (secrets.length === 0) return (text) => text;
  const patternOf = (it: string) =>
    it.length < DISTINCT_LENGTH ? `(?<![\\w-])${escapeRegExp(it)}(?![\\w/-])` : escapeRegExp(it);
  const any = new RegExp(secrets.map(patternOf).join('|'), 'g');
  return (text) =>
    secrets.reduce((rest, secret) => withoutStartOf(secret, rest), text.replace(any, MASKED));
}

/** For data whose keys are presetry's own, and stay. */
export const withoutSecretVariables = <T>(data: T) =>
  mapTexts(data, secretVariableMask(), (key) => key) as T;
