import { risingDistinct } from "../../lists";
import { type Curve, parallelShift } from "./curve";
import { LogLinearCurve } from "./log-linear";
import { SmoothCurve } from "./smooth-curve";

/** A curve, raised to a power. */
export interface Power<Base> {
  readonly of: Base;
  readonly power: number;
}

class ProductCurve extends SmoothCurve {
  readonly knots: readonly number[];
  readonly pillars: ArrayLike<number>;

  constructor(private readonly parts: readonly Power<Curve>[]) {
    super();
    this.knots = risingDistinct(parts.flatMap(({ of }) => Array.from(of.knots)));
    this.pillars = parts[0].of.pillars;
  }

  logDiscount(time: number): number {
    return this.parts.reduce((sum, { of, power }) => sum + power * of.logDiscount(time), 0);
  }

  forward(time: number): number {
    return this.parts.reduce((sum, { of, power }) => sum + power * of.forward(time), 0);
  }
}

/** The curve whose discount factors are the product of the parts'. Flat forward rates stay flat. */
export function productCurve(parts: readonly Power<Curve>[]): Curve {
  if (parts.length === 1 && parts[0].power === 1) return parts[0].of;
  const product = new ProductCurve(parts);
  if (!parts.every(({ of }) => of.hasFlatForwards)) return product;
  return new LogLinearCurve(
    product.knots,
    product.knots.map((time) => product.logDiscount(time)),
  );
}

/** The curve with `spread` on every continuous zero rate, and times the chance of survival. */
export function riskyCurve(discount: Curve, spread: number | undefined, survival?: Curve): Curve {
  const widened = spread ? parallelShift(discount, spread) : discount;
  return survival ? productCurve([widened, survival].map((of) => ({ of, power: 1 }))) : widened;
}
