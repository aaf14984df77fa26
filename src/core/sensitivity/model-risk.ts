import {
  type Difference,
  differenced,
  CENTRAL_SLOPE,
  CURVATURE,
  ONE_SIDED_SLOPE,
  FORWARD_CHANGE,
} from "../math/differences";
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
  function* derivative(kind: keyof Bump, step: number, difference: Difference): Task<number> {
    const [slope] = yield* differenced(difference, step, function* (size) {
      return [yield* size === 0 ? price() : price(kind, size)];
    });
    return slope;
  }
  return {
    price: () => price(),
    delta: () => derivative("rates", RATE_STEP, CENTRAL_SLOPE),
    gamma: () => derivative("rates", RATE_STEP, CURVATURE),
    vega: () => derivative("volatility", VOLATILITY_STEP, ONE_SIDED_SLOPE),
    theta: () => derivative("age", ONE_DAY, FORWARD_CHANGE),
  };
}
