import type { Bump } from "../models/rate-model";
import type { Task } from "../task";

/** The model after a bump. With an empty one, the model itself. */
export type ModelUnder<Model> = (bump: Bump) => Model;

export type ModelGreek = "delta" | "gamma" | "vega" | "theta";

const RATE_STEP = 1e-4;
const VOLATILITY_STEP = 2.5e-5;
const ONE_DAY = 1 / 365;

/** A price and its plain derivatives by finite differences. No bump is priced twice. */
export function byBumping<Model>(
  under: ModelUnder<Model>,
  priceIn: (model: Model) => number | Task<number>,
): Record<"price" | ModelGreek, () => Task<number>> {
  const known = new Map<string, number>();
  function* price(kind?: keyof Bump, size?: number): Task<number> {
    const key = kind ? `${kind} ${size}` : "";
    let value = known.get(key);
    if (value === undefined) {
      const result = priceIn(under(kind ? { [kind]: size } : {}));
      known.set(key, (value = typeof result === "number" ? result : yield* result));
    }
    return value;
  }
  return {
    price: () => price(),
    delta: () => combination(price, "rates", RATE_STEP, CENTRAL_SLOPE),
    gamma: () => combination(price, "rates", RATE_STEP, CURVATURE, 2),
    vega: () => combination(price, "volatility", VOLATILITY_STEP, ONE_SIDED_SLOPE),
    theta: () => combination(price, "age", ONE_DAY, CHANGE),
  };
}

/** The weight of the price after −1, 0, 1 and 2 steps. */
type Difference = readonly [number, number, number, number];
const CENTRAL_SLOPE: Difference = [-0.5, 0, 0.5, 0];
const CURVATURE: Difference = [1, -2, 1, 0];
/** As good as the central one, and a volatility may be 0. */
const ONE_SIDED_SLOPE: Difference = [0, -1.5, 2, -0.5];
const CHANGE: Difference = [0, -1, 1, 0];

function* combination(
  price: (kind?: keyof Bump, size?: number) => Task<number>,
  kind: keyof Bump,
  step: number,
  weights: Difference,
  order = 1,
): Task<number> {
  let sum = 0;
  for (const [i, weight] of weights.entries())
    if (weight !== 0) sum += weight * (yield* i === 1 ? price() : price(kind, (i - 1) * step));
  return sum / step ** order;
}
