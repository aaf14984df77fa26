/**
 * Puts `wrapper` in the place of one of Univer's methods, where Univer has no hook. Its version is pinned, and a method
 * that has gone stops the playground from starting, so that an upgrade cannot undo a correction unseen.
 */
export function wrapMethod<Args extends unknown[], Result, Self extends object = object>(
  target: Self,
  name: string,
  wrapper: (this: Self, original: (...args: Args) => Result, ...args: Args) => Result,
): void {
  const methods = target as Record<string, ((...args: Args) => Result) | undefined>;
  const original = methods[name];
  if (!original) throw new Error(`Univer has no ${name}.`);
  methods[name] = function (this: Self, ...args: Args): Result {
    return wrapper.call(this, original.bind(this), ...args);
  };
}
