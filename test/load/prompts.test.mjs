import { expect, test } from 'vitest';
import { LIBRARY } from '../setup.mjs';
import { inTerminal } from '../terminal.mjs';

function ask(options, steps, call = 'loadConfig') {
  const script = `(async () => {
    const { config, explain } = await require(${JSON.stringify(LIBRARY)}).${call}({ name: 'example', sources: [], ...${options} });
    return { config, source: explain(Object.keys(config)[0]).origins.at(-1).source };
  })().catch(({ code }) => ({ code })).then((it) => console.log('RESULT', btoa(JSON.stringify(it))))`;
  const { output, status, isRestored } = inTerminal(['-e', script], { steps });
  expect([status, isRestored]).toEqual([0, true]);
  expect(output.split('\x1b[?25l').length).toBeLessThanOrEqual(output.split('\x1b[?25h').length);
  return { ...JSON.parse(atob(/RESULT (\S+)/.exec(output)[1])), output };
}

test('each type of question', () => {
  const options = `{
    required: (config) => ['user', 'db.password', 'port', 'mode', 'tags', 'sure', 'known'],
    defaults: { known: 1 },
    prompts: () => [
      { name: 'user', message: 'Who?', initial: 'me' },
      { name: 'db.password', type: 'password' },
      { name: 'port', type: 'number' },
      { name: 'mode', type: 'select', choices: ['dev', { value: 2, label: 'two' }] },
      { name: 'tags', type: 'multiselect', choices: ['a', 'b'] },
      { name: 'sure', type: 'confirm' },
    ],
  }`;
  const steps = [
    ['Who?', '\r'],
    ['db.password', 'hunter2\r'],
    ['port', 'x\r'],
    ['must be a number', '\x7f80\r'],
    ['two', '\x1b[B\r'],
    ['tags', ' \r'],
    ['sure', 'y'],
  ];
  const { config, source, output } = ask(options, steps);
  expect(config).toEqual({
    user: 'me',
    db: { password: 'hunter2' },
    port: 80,
    mode: 2,
    tags: ['a'],
    sure: true,
    known: 1,
  });
  expect(source).toBe('prompt');
  expect(output).not.toContain('hunter');
});

test('`prompt` asks though there is a value, by its known type, and hides a sensitive one', () => {
  const options = `{ defaults: { ports: [1], token: 'hunter1' }, prompt: ['ports', 'token'], sensitive: ['token'] }`;
  const { config, output } = ask(options, [
    ['ports', '2,3\r'],
    ['token', 'hunter2\r'],
  ]);
  expect(config).toEqual({ ports: [2, 3], token: 'hunter2' });
  expect(output).not.toContain('hunter');
});

test.each([
  ['Ctrl-C', '\x03'],
  ['Ctrl-D', '\x04'],
])('%s rejects, and restores the terminal', (_, key) => {
  expect(ask(`{ prompts: [{ name: 'user' }] }`, [['user', key]]).code).toBe('PROMPT_CANCELLED');
});

test('nothing is asked in the sync API, or without `prompts`', () => {
  expect(ask(`{ prompts: [{ name: 'user' }] }`, [], 'loadConfigSync').code).toBe('ASYNC_REQUIRED');
  expect(ask(`{ required: ['user'] }`, []).code).toBe('MISSING_REQUIRED');
});
