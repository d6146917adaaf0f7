import { fail } from '../core/errors';
import type { KnownKey } from '../core/known-key';
import { settle, type Task } from '../core/task';
import { isPlainObject } from '../core/values';
import { SchemaNode } from './json-schema';
import defer * as refusals from './problems';
import type { Problem, SchemaIssue } from './problems';

type SchemaResult<T> =
  { readonly value: T; readonly issues?: undefined } | { readonly issues: readonly SchemaIssue[] };

/** What presetry needs of a Standard Schema (https://standardschema.dev). */
export interface StandardSchema<Output = unknown> {
  readonly '~standard': {
    readonly validate: (value: unknown) => SchemaResult<unknown> | Promise<SchemaResult<unknown>>;
    readonly types?: { readonly output: Output } | undefined;
  };
}

export function isSchema(schema: unknown): schema is StandardSchema {
  const standard = (schema as Partial<StandardSchema> | null | undefined)?.['~standard'];
  return typeof standard?.validate === 'function';
}

export function checkSchema(schema: unknown): void {
  if (isSchema(schema)) return;
  fail(
    'INVALID_OPTION',
    '"schema" must be a Standard Schema, such as one of Zod, Valibot or ArkType.',
  );
}

/** Each library's own way to say: a type that JSON Schema cannot express is just unknown. */
const LENIENT_CONVERSION = {
  target: 'draft-2020-12',
  libraryOptions: {
    unrepresentable: 'any',
    errorMode: 'ignore',
    fallback: ({ base }: { base: unknown }) => base,
  },
};

/** The keys and types that a schema takes in, if its library tells. */
export function describe(schema: StandardSchema): SchemaNode | undefined {
  if (!descriptions.has(schema)) descriptions.set(schema, convert(schema));
  return descriptions.get(schema);
}

const descriptions = new WeakMap<StandardSchema, SchemaNode | undefined>();

function convert(schema: StandardSchema): SchemaNode | undefined {
  const { jsonSchema } = schema['~standard'] as {
    jsonSchema?: { input(options: object): unknown };
  };
  try {
    return jsonSchema && new SchemaNode(jsonSchema.input(LENIENT_CONVERSION));
  } catch {
    return undefined;
  }
}

/** Converts the schema only if some text needs a type. */
export function knownFromSchema(schema: StandardSchema): KnownKey {
  let node: SchemaNode | undefined;
  const get = () => (node ??= describe(schema) ?? new SchemaNode({}));
  return {
    types: () => get().types(),
    keys: () => get().keys(),
    at: (key) => get().at(key),
    narrow: (valueOf) => get().narrow(valueOf),
    hasSchema: true,
  };
}

export type Verdict = { value: unknown } | { problems: Problem[] };

export function* validate(schema: StandardSchema, config: unknown): Task<Verdict> {
  const result = yield* settle(schema['~standard'].validate(config), 'The schema');
  if (!result.issues) return { value: result.value };
  const problems = refusals.problemsOf(result.issues, config);
  // `$schema` is for editors, and an `x-` key holds YAML anchors. No tool has to list them.
  const known = describe(schema)?.keys();
  const isForAnchors = (key: string) =>
    key.startsWith('x-') &&
    (known ? !known.includes(key) : problems.some((it) => it.isUnknown && it.path[0] === key));
  const entries = Object.entries(isPlainObject(config) ? config : {});
  const rest = entries.filter(([key]) => key !== '$schema' && !isForAnchors(key));
  return rest.length < entries.length
    ? yield* validate(schema, Object.fromEntries(rest))
    : { problems };
}
