import { findRoot } from "./roots";

/** Where `f` passes from above 0 to not, or back, as far as its `values` at `from`, `from + stride`, … show. */
export function signChanges(
  f: (x: number) => number,
  values: ArrayLike<number>,
  from: number,
  stride: number,
): number[] {
  const roots: number[] = [];
  for (let i = 0; i + 1 < values.length; i++) {
    if (values[i] > 0 === values[i + 1] > 0) continue;
    const low = from + i * stride;
    roots.push(findRoot(f, { low, high: low + stride, atLow: values[i], atHigh: values[i + 1] }, 1e-10 * stride));
  }
  return roots;
}
