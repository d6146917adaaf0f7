/** Gives a part of the incoming value in a form that the result may keep: a copy, if need be. */
export type Take = (part: unknown) => unknown;

export const asItIs: Take = (part) => part;

/**
 * A built-in processor, as the engine runs it. It may change `current`, so a merge costs only the
 * size of `value`. It leaves `value` alone, and passes whatever it keeps of it through `take`.
 */
export type Combine = (current: unknown, value: unknown, take?: Take) => unknown;
