/** For inner loops. It sees one kind of array, so the compiler need not tell kinds apart at each element. */
export function dot(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

/** `dot` for any kind of array. Kept apart so that `dot` stays quick. */
export function listDot(a: ArrayLike<number>, b: ArrayLike<number>): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

/** into += weight × values, for the first `size` of them. */
export function addScaled(into: Float64Array, weight: number, values: Float64Array, size: number): void {
  for (let i = 0; i < size; i++) into[i] += weight * values[i];
}

export function sumOf(values: ArrayLike<number>): number {
  let sum = 0;
  for (let i = 0; i < values.length; i++) sum += values[i];
  return sum;
}

export function meanOf(values: ArrayLike<number>): number {
  return sumOf(values) / values.length;
}
