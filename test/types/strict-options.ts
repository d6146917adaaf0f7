import { createLoader, defineOptions, loadConfigSync } from 'presetry';
import { z } from 'zod';

const schema = z.object({
  server: z.object({ port: z.number().default(80), token: z.string().optional() }),
  users: z.array(z.object({ password: z.string() })).optional(),
  keys: z.record(z.string(), z.string()).optional(),
  size: z.string().transform(Number),
});

const options = defineOptions({
  name: 'example',
  schema,
  defaults: { server: { port: 1 }, size: '1' },
  sensitive: [
    'server.token',
    ['server', 'token'],
    'users.password',
    'users.0.password',
    'keys.a',
    '*.key',
  ],
  required: () => ['size'],
  renamed: { port: 'server.port' },
  overrides: { keys: { processor: 'mergeShallow' } },
});
export const size: number = loadConfigSync(options).config.size;

// @ts-expect-error A secret that is misspelt would not be masked.
defineOptions({ name: 'example', schema, sensitive: ['server.tokn'] });
// @ts-expect-error The same, as a list of keys.
defineOptions({ name: 'example', schema, sensitive: [['server', 'tokn']] });
// @ts-expect-error There is no such key.
defineOptions({ name: 'example', schema, required: ['sise'] });
// @ts-expect-error A default is what the schema takes in.
defineOptions({ name: 'example', schema, defaults: { size: 1 } });
// @ts-expect-error There is no such key.
defineOptions({ name: 'example', schema, defaults: { server: { prot: 1 } } });
// @ts-expect-error There is no such key.
defineOptions({ name: 'example', schema, renamed: { port: 'server.prot' } });

// Without a schema any key will do, and the plain options stay as loose as they are.
export const loose: number = createLoader(
  defineOptions({ name: 'example', defaults: { a: { b: 1 } }, sensitive: ['c.d'] }),
).loadSync().config.a.b;
loadConfigSync({ name: 'example', schema, sensitive: ['server.tokn'], defaults: { other: 1 } });

interface Tree {
  name: string;
  left?: Tree;
  right?: Tree;
}
defineOptions({ name: 'example', schema: z.custom<Tree>(), required: ['left.right.name'] });
