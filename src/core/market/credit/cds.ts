// Credit default swaps by their hazard rate: protection is (1 − R)·∫ D (−dQ), and the premium is paid while the name
// survives (O'Kane, 2008).

import { expTail } from "../../math/exponentials";
import { gaussLegendre } from "../../math/quadrature";
import type { Periods } from "../../time/timeline";
import type { Curve } from "../curves/curve";
import { LogLinearCurve } from "../curves/log-linear";

/**
 * The dates of a CDS or a tranche, in model years. Protection runs from 0 to the last period's end. A period's premium
 * is earned evenly from its start, which for the first may lie before 0, to its end.
 */
export interface CreditSchedule extends Periods {
  /** The accrual that the seller hands back at the outset, which makes the annuity clean. */
  readonly rebate: number;
  /** When the rebate and any upfront are paid. */
  readonly settlement: number;
  /** Years added to the time accrued at a CDS's default: half a day in the ISDA model. */
  readonly defaultOffset: number;
}

/** Present values. The par spread is protection / annuity. */
export interface Legs {
  readonly protection: number;
  /** The clean value of a running premium of 1 a year. */
  readonly annuity: number;
}

export function parSpread({ protection, annuity }: Legs): number {
  return protection / annuity;
}

export function maturityOf({ ends }: CreditSchedule): number {
  return ends[ends.length - 1];
}

export function rebateValue(discount: Curve, { rebate, settlement }: CreditSchedule): number {
  return rebate * discount.discount(settlement);
}

/** The rising, distinct times among `candidates` that lie between 0 and `end`, and then `end`. */
export function breaksUpTo(end: number, ...candidates: ArrayLike<number>[]): number[] {
  let breaks = [end];
  for (const times of candidates) if (times.length > 0) breaks = merged(breaks, times);
  return breaks;
}

/** `breaks` with those of `times` that lie between 0 and its last. Times that already rise need no sort. */
function merged(breaks: number[], times: ArrayLike<number>): number[] {
  for (let i = 1; i < times.length; i++)
    if (times[i] < times[i - 1]) return merged(breaks, Float64Array.from(times).sort());
  if (times[0] >= breaks[breaks.length - 1]) return breaks;
  // Sized at once, as growing it would cost more than the merge.
  const all = new Array<number>(breaks.length + times.length);
  let size = 0;
  let next = 0;
  let last = 0;
  for (let i = 0; i < breaks.length; i++) {
    for (; next < times.length && times[next] < breaks[i]; next++)
      if (times[next] > last) all[size++] = last = times[next];
    all[size++] = last = breaks[i];
  }
  all.length = size;
  return all;
}

const BEND_RULE = gaussLegendre(8);
const LONGEST_BENT_STEP = 0.25;

// A step is a time with one hazard rate, inside one premium period and between two of the curve's knots. Steps lie end
// to end in one array of numbers, as an object each would cost more than the sums do.
const LENGTH = 0;
/** The mean forward rate. */
const FORWARD = 1;
/** The premium due on a default at the start, and its growth over the step. */
const ACCRUED = 2;
const ACCRUING = 3;
/** The premium earned by surviving the step, valued at its end. */
const COUPON = 4;
const STEP_SIZE = 5;

/** The legs of a CDS up to some time, with no recovery. */
export interface RunningLegs extends Legs {
  /** D(t) Q(t) at that time. */
  readonly riskyDiscount: number;
}

/** One CDS with its discounting done, for any name whose hazard rate changes only at `hazardKnots`. */
export class DiscountedCds {
  readonly atOutset: RunningLegs;
  private readonly steps: number[];
  /** The first step after each hazard knot, from time 0 on. The last hazard rate runs on. */
  private readonly firstSteps = [0];
  /** For each step, D(t) / D(start) less its flat-forward value, times the weight, at each node of BEND_RULE. */
  private readonly bends: Float64Array[] | undefined;

  constructor(discount: Curve, schedule: CreditSchedule, hazardKnots: ArrayLike<number>) {
    const { starts, ends, payments, accruals, defaultOffset } = schedule;
    const maturity = maturityOf(schedule);
    const isFlat = discount.hasFlatForwards;
    const extra = isFlat
      ? []
      : Array.from({ length: Math.ceil(maturity / LONGEST_BENT_STEP) }, (_, i) => i * LONGEST_BENT_STEP);
    this.atOutset = { protection: 0, annuity: -rebateValue(discount, schedule), riskyDiscount: 1 };
    const breaks = breaksUpTo(maturity, ends, discount.knots, hazardKnots, extra);
    const steps = (this.steps = new Array<number>(STEP_SIZE * breaks.length));
    const { firstSteps } = this;
    this.bends = isFlat ? undefined : [];

    let start = 0;
    let logAtStart = 0;
    let period = 0;
    for (let step = 0; step < breaks.length; step++) {
      const end = breaks[step];
      while (ends[period] < end) period++;
      while (firstSteps.length < hazardKnots.length && hazardKnots[firstSteps.length - 1] < end) firstSteps.push(step);
      const logAtEnd = discount.logDiscount(end);
      const length = end - start;
      const forward = (logAtStart - logAtEnd) / length;
      const accrualRate = accruals[period] / (ends[period] - starts[period]);
      const at = STEP_SIZE * step;
      steps[at + LENGTH] = length;
      steps[at + FORWARD] = forward;
      steps[at + ACCRUED] = accrualRate * (start - starts[period] + defaultOffset);
      steps[at + ACCRUING] = accrualRate * length;
      steps[at + COUPON] =
        end < ends[period] ? 0 : accruals[period] * Math.exp(discount.logDiscount(payments[period]) - logAtEnd);
      this.bends?.push(bendOf(discount, start, length, forward));
      start = end;
      logAtStart = logAtEnd;
    }
    while (firstSteps.length <= hazardKnots.length) firstSteps.push(breaks.length);
  }

  /** The legs with no recovery, given the hazard rate up to each knot. */
  legs(hazards: readonly number[]): Legs {
    return hazards.reduce((legs, hazard, stretch) => this.extend(legs, stretch, hazard), this.atOutset);
  }

  /** `legs` carried over the stretch that ends at the hazard knot numbered `stretch`. */
  extend(legs: RunningLegs, stretch: number, hazard: number): RunningLegs {
    let { protection, annuity, riskyDiscount } = legs;
    const { steps, firstSteps, bends } = this;
    for (let step = firstSteps[stretch]; step < firstSteps[stretch + 1]; step++) {
      const at = STEP_SIZE * step;
      const length = steps[at + LENGTH];
      // ∫ exp(−xu) du and ∫ u exp(−xu) du over [0, 1].
      const x = (hazard + steps[at + FORWARD]) * length;
      const remainder = expTail(x);
      let level = 1 - x * remainder;
      let slope = level - remainder;
      const decay = x < 1 ? 1 - x * level : Math.exp(-x);
      const bend = bends?.[step];
      if (bend)
        for (let i = 0; i < bend.length; i++) {
          const term = bend[i] * Math.exp(-hazard * length * BEND_RULE.nodes[i]);
          level += term;
          slope += term * BEND_RULE.nodes[i];
        }
      const defaults = riskyDiscount * hazard * length;
      riskyDiscount *= decay;
      protection += defaults * level;
      annuity +=
        defaults * (steps[at + ACCRUED] * level + steps[at + ACCRUING] * slope) + steps[at + COUPON] * riskyDiscount;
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
  const hazards = [survival.forward(0)];
  for (let i = 1; i < survival.knots.length; i++) hazards.push(survival.forward(survival.knots[i - 1]));
  return hazards;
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

/** Protection bought on one unit of notional. */
export interface CdsPosition {
  readonly discount: Curve;
  readonly schedule: CreditSchedule;
  readonly survival: LogLinearCurve;
  readonly recovery: number;
  readonly coupon: number;
}
