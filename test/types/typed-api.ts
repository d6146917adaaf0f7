import { defineOptions, type LifecycleParams, type Plugin, type UserConfig } from 'presetry';

class Logger {
  #lines: string[] = [];
  add = (line: string) => this.#lines.push(line);
}
const use = (logger: Logger) => logger;
const annotated = ({ api }: LifecycleParams) => void api.anything;

defineOptions({
  name: 'example',
  api: {
    log: (text: string) => text,
    seen: [],
    last: null,
    byName: {},
    state: { list: [] },
    names: new Set(),
    logger: new Logger(),
  },
  preprocessor({ api, value }) {
    // @ts-expect-error It takes a string.
    api.log(5);
    api.seen.push(1);
    api.last = 'a';
    api.byName[value.name] = 1;
    api.state.list.push(api.added, use(api.logger));
    for (const name of api.names) name.trim();
    return value;
  },
  validator: annotated,
  overrides: {
    // @ts-expect-error It takes a string.
    rules: { overrides: { '*': { validator: ({ api }) => void api.log(5) } } },
    // @ts-expect-error It takes a string.
    plugins: { invoke: (exported, { api }) => exported.make(api.log(5)) },
  },
});

export const plugin: Plugin<{ name: string }, { a: number }, { log(text: string): void }> = ({
  api,
  options,
}) => {
  // @ts-expect-error It takes a string.
  api.log(options.a);
  return { name: 'p' };
};

declare const isCi: boolean;
export const config: UserConfig<{ fix: boolean }> = { presets: ['a', isCi && 'b', null] };

type WithOptions = UserConfig<object, { minify: { level: number; comments: boolean } }>;
export const adjusted: WithOptions[] = [
  { plugins: [plugin, [plugin, { a: 1 }], ['minify', { level: 0 }], ['minify', false]] },
  {
    plugins: [
      ['mini', { any: 1 }],
      ['minify-css', { level: 'high' }],
    ],
  },
  { plugins: { $add: ['banner'], $order: ['...', 'banner', plugin] } },
  // @ts-expect-error The level is a number.
  { plugins: [['minify', { level: 'high' }]] },
  // @ts-expect-error There is no such option.
  { plugins: [['minify', { levle: 1 }]] },
];
