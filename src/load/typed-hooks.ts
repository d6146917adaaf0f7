// The hooks of `defineOptions`, whose `api` has the members of the option `api`.
import type { Api, Untyped } from '../core/types';
import type { Override } from '../lifecycle/options';
import type { LoadOptions } from './options';

/** A member of `api` as the hooks see it. One that starts out empty says nothing of what it will hold. */
export type Member<T> = [T] extends [null | undefined | readonly never[]]
  ? Untyped
  : [T] extends [Set<infer Item>]
    ? unknown extends Item
      ? Set<Untyped>
      : T
    : [T] extends [Record<string, unknown>]
      ? [keyof T] extends [never]
        ? Untyped
        : ApiOf<T>
      : T;

/** It may still gain other members. */
export type ApiOf<T> = ([T] extends [Record<string, unknown>]
  ? { [Key in keyof T]: Member<T[Key]> }
  : T) &
  Api;

/** `Parameter` with the type `A` for its `api`, if it has one. */
export type WithApi<Parameter, A> = 0 extends 1 & Parameter
  ? Parameter
  : Parameter extends { api: Api }
    ? Omit<Parameter, 'api'> & { api: A }
    : Parameter;

export type Hook<F, A> = F extends (...parameters: infer All) => infer Result
  ? (...parameters: { [Index in keyof All]: WithApi<All[Index], A> }) => Result
  : F;

export type HooksOf<T, A> = { [Key in keyof T]: Hook<T[Key], A> };

export interface TypedOverride<A> extends HooksOf<Omit<Override, 'overrides' | 'items'>, A> {
  overrides?: Record<string, TypedOverride<A>>;
  items?: Pick<TypedOverride<A>, keyof NonNullable<Override['items']>>;
}

export type HookName = 'preprocessor' | 'validator' | 'processor' | 'postProcessor' | 'invoke';

export type TypedHooks<A> = HooksOf<Pick<LoadOptions, HookName>, ApiOf<A>> & {
  api?: A;
  overrides?: Record<string, TypedOverride<ApiOf<A>>>;
};
