import type { Curve } from "../curves/curve";
import { LogLinearCurve } from "../curves/log-linear";
import { expTail } from "../math/exponentials";
import { gaussLegendre } from "../math/quadrature";
import { breaksUpTo, type CreditSchedule, type Legs, maturityOf, rebateValue } from "./schedule";

const BEND_RULE = gaussLegendre(8);
const LONGEST_BENT_STEP = 0.25;

/** A stretch of time with one hazard rate, inside one premium period and between two of the curve's knots. */
interface Step {
  readonly length: number;
  /** The mean forward rate. */
  readonly forward: number;
  /** The premium due on a default at the start, and its growth per year. */
  readonly accrued: number;
  readonly accrualRate: number;
  /** The premium earned by surviving the step, valued at its end. */
  readonly coupon: number;
  /** D(t) / D(start) less its flat-forward value, times the weight, at each node of BEND_RULE. */
  readonly bend: Float64Array | undefined;
}

/** The legs of a CDS up to some time, with no recovery. */
export interface RunningLegs extends Legs {
  /** D(t) Q(t) at that time. */
  readonly riskyDiscount: number;
}

/** One CDS with its discounting done, for any name whose hazard rate changes only at `hazardKnots`. */
export class DiscountedCds {
  readonly atOutset: RunningLegs;
  /** The steps up to each hazard knot. The last hazard rate runs on. */
  private readonly stretches: Step[][];

  constructor(discount: Curve, schedule: CreditSchedule, hazardKnots: ArrayLike<number>) {
    const { starts, ends, payments, accruals, defaultOffset } = schedule;
    const maturity = maturityOf(schedule);
    const isFlat = discount.hasFlatForwards;
    const extra = isFlat
      ? []
      : Array.from({ length: Math.ceil(maturity / LONGEST_BENT_STEP) }, (_, i) => i * LONGEST_BENT_STEP);
    this.atOutset = { protection: 0, annuity: -rebateValue(discount, schedule), riskyDiscount: 1 };
    this.stretches = Array.from(hazardKnots, (): Step[] => []);

    let [start, logAtStart, period, stretch] = [0, 0, 0, 0];
    for (const end of breaksUpTo(maturity, ends, discount.knots, hazardKnots, extra)) {
      while (ends[period] < end) period++;
      while (stretch < hazardKnots.length - 1 && hazardKnots[stretch] < end) stretch++;
      const logAtEnd = discount.logDiscount(end);
      const length = end - start;
      const forward = (logAtStart - logAtEnd) / length;
      const accrualRate = accruals[period] / (ends[period] - starts[period]);
      this.stretches[stretch].push({
        length,
        forward,
        accrued: accrualRate * (start - starts[period] + defaultOffset),
        accrualRate,
        coupon: end < ends[period] ? 0 : accruals[period] * Math.exp(discount.logDiscount(payments[period]) - logAtEnd),
        bend: isFlat ? undefined : bendOf(discount, start, length, forward),
      });
      start = end;
      logAtStart = logAtEnd;
    }
  }

  /** The legs with no recovery, given the hazard rate up to each knot. */
  legs(hazards: readonly number[]): Legs {
    return hazards.reduce((legs, hazard, stretch) => this.extend(legs, stretch, hazard), this.atOutset);
  }

  /** `legs` carried over the stretch that ends at the hazard knot numbered `stretch`. */
  extend(legs: RunningLegs, stretch: number, hazard: number): RunningLegs {
    let { protection, annuity, riskyDiscount } = legs;
    for (const { length, forward, accrued, accrualRate, coupon, bend } of this.stretches[stretch]) {
      // ∫ exp(−xu) du and ∫ u exp(−xu) du over [0, 1].
      const x = (hazard + forward) * length;
      const remainder = expTail(x);
      let level = 1 - x * remainder;
      let slope = level - remainder;
      const decay = x < 1 ? 1 - x * level : Math.exp(-x);
      if (bend)
        for (let i = 0; i < bend.length; i++) {
          const term = bend[i] * Math.exp(-hazard * length * BEND_RULE.nodes[i]);
          level += term;
          slope += term * BEND_RULE.nodes[i];
        }
      const defaults = riskyDiscount * hazard * length;
      riskyDiscount *= decay;
      protection += defaults * level;
      annuity += defaults * (accrued * level + accrualRate * length * slope) + coupon * riskyDiscount;
    }
    return { protection, annuity, riskyDiscount };
  }
}

function bendOf(discount: Curve, start: number, length: number, forward: number): Float64Array {
  const atStart = discount.discount(start);
  return BEND_RULE.nodes.map(
    (u, i) =>
      BEND_RULE.weights[i] * (discount.discount(start + u * length) / atStart - Math.exp(-forward * u * length)),
  );
}

/** Per unit notional: protection = (1 − R) ∫ D (−dQ), and the annuity with the premium accrued at default. */
export function cdsLegs(discount: Curve, schedule: CreditSchedule, survival: LogLinearCurve, recovery: number): Legs {
  const { protection, annuity } = new DiscountedCds(discount, schedule, survival.knots).legs(hazardsOf(survival));
  return { protection: (1 - recovery) * protection, annuity };
}

/** The hazard rate in force up to each knot. */
export function hazardsOf(survival: LogLinearCurve): number[] {
  return Array.from(survival.knots, (_, i) => survival.forward(i === 0 ? 0 : survival.knots[i - 1]));
}

/** The survival curve with each hazard rate in force up to its knot. */
export function survivalCurve(knots: readonly number[], hazards: readonly number[]): LogLinearCurve {
  let logSurvival = 0;
  return new LogLinearCurve(
    knots,
    knots.map((knot, i) => (logSurvival -= hazards[i] * (knot - (i === 0 ? 0 : knots[i - 1])))),
  );
}

/** What the buyer of protection pays at settlement for a contract with this coupon, before the accrued is rebated. */
export function cleanUpfront(discount: Curve, schedule: CreditSchedule, legs: Legs, coupon: number): number {
  return (legs.protection - coupon * legs.annuity) / discount.discount(schedule.settlement);
}
