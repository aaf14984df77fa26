import erfc from "@stdlib/math-base-special-erfc";
import erfcinv from "@stdlib/math-base-special-erfcinv";
import erfcx from "@stdlib/math-base-special-erfcx";

export const SQRT_TWO_PI = Math.sqrt(2 * Math.PI);

export function normalDensity(x: number): number {
  return Math.exp(-0.5 * x * x) / SQRT_TWO_PI;
}

/** N(x), with full relative accuracy in the lower tail. */
export function normalCdf(x: number): number {
  return 0.5 * erfc(-x * Math.SQRT1_2);
}

export function normalQuantile(probability: number): number {
  return -Math.SQRT2 * erfcinv(2 * probability);
}

/** Mills' ratio N(−x)/n(x). It does not underflow in the tail. */
export function millsRatio(x: number): number {
  return 0.5 * SQRT_TWO_PI * erfcx(x * Math.SQRT1_2);
}

/** Beyond this N(x) is within 1e-15 of 0 or 1. */
const NORMAL_REACH = 8;
const CELLS_PER_UNIT = 64;

/** Four coefficients per cell: the cubic that has N's value and slope at both ends. */
const cubics = new Float64Array(4 * (2 * NORMAL_REACH * CELLS_PER_UNIT + 1));
for (let cell = 0; 4 * cell < cubics.length; cell++) {
  const left = cell / CELLS_PER_UNIT - NORMAL_REACH;
  const right = left + 1 / CELLS_PER_UNIT;
  const value = normalCdf(left);
  const rise = normalCdf(right) - value;
  const [leftSlope, rightSlope] = [normalDensity(left) / CELLS_PER_UNIT, normalDensity(right) / CELLS_PER_UNIT];
  cubics.set([value, leftSlope, 3 * rise - 2 * leftSlope - rightSlope, leftSlope + rightSlope - 2 * rise], 4 * cell);
}

/** N(x) for hot loops: within 1e-10, with a continuous slope. */
export function tabulatedNormalCdf(x: number): number {
  if (x <= -NORMAL_REACH) return 0;
  if (x >= NORMAL_REACH) return 1;
  const position = (x + NORMAL_REACH) * CELLS_PER_UNIT;
  const cell = position | 0;
  const u = position - cell;
  const at = 4 * cell;
  return cubics[at] + u * (cubics[at + 1] + u * (cubics[at + 2] + u * cubics[at + 3]));
}
