import { resolved } from "../../audit";
import type { Conventions } from "../../time/conventions";
import type { LegSchedule, Periods, Point, Timeline, When } from "../../time/timeline";
import { type Curve, type Curves, forwardGrowth } from "../curves/curve";

/** The two legs of a swap. The floating one is laid out only if asked for: on one curve it is seldom needed. */
export class SwapLegs {
  readonly fixed: LegSchedule;
  private floatingLeg: LegSchedule | undefined;

  constructor(
    readonly timeline: Timeline,
    private readonly start: Point,
    private readonly length: When,
    private readonly conventions: Pick<Conventions, "fixed" | "floating"> = timeline.conventions,
  ) {
    this.fixed = timeline.leg(start, length, conventions.fixed);
  }

  get floating(): LegSchedule {
    const { fixed, floating } = this.conventions;
    return (this.floatingLeg ??=
      floating === fixed ? this.fixed : this.timeline.leg(this.start, this.length, floating));
  }

  /** Value per unit notional of the floating leg of a swap that has not started. */
  floatingValue({ discount, projection }: Curves): number {
    if (
      projection === discount &&
      (this.conventions.floating.paymentLag === 0 || this.timeline.valuationDate === undefined)
    ) {
      const { starts, ends } = this.fixed;
      const end = ends[ends.length - 1];
      return forwardGrowth(discount, starts[0], end) * discount.discount(end);
    }
    const { starts, ends, payments } = this.floating;
    let value = 0;
    for (let i = 0; i < ends.length; i++)
      value += forwardGrowth(projection, starts[i], ends[i]) * discount.discount(payments[i]);
    return value;
  }
}

/** The value of one unit a year over the first so many periods of a leg. */
export interface PartAnnuity {
  readonly periods: number;
  readonly value: number;
}

const NO_PERIODS: PartAnnuity = { periods: 0, value: 0 };

/** Value of one unit a year paid over the first `periods` of a leg, of which some may be `known`. */
export function annuityUpTo(
  discount: Curve,
  { payments, accruals }: Periods,
  periods: number,
  known = NO_PERIODS,
): number {
  let annuity = known.value;
  for (let i = known.periods; i < periods; i++) annuity += accruals[i] * discount.discount(payments[i]);
  return annuity;
}

export interface ParSwap {
  readonly rate: number;
  readonly annuity: number;
}

/** The fixed rate at which a swap that has not started is worth nothing. */
export function parSwap(curves: Curves, legs: SwapLegs, known?: PartAnnuity): ParSwap {
  const annuity = annuityUpTo(curves.discount, legs.fixed, legs.fixed.payments.length, known);
  return { rate: resolved("Forward", legs.floatingValue(curves) / annuity), annuity };
}
