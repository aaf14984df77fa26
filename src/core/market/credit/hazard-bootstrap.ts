import { NoSolution } from "../../errors";
import { asBasisPoints, asPercent } from "../../format";
import { solveRising } from "../../math/roots";
import type { Curve } from "../curves/curve";
import type { LogLinearCurve } from "../curves/log-linear";
import {
  cdsLegs,
  cleanUpfront,
  type CreditSchedule,
  DiscountedCds,
  maturityOf,
  parSpread,
  type RunningLegs,
  survivalCurve,
} from "./cds";

/** Per year: a life of under an hour. */
export const MAX_HAZARD = 1e4;
/** A quote this close, relatively, to the spread at zero hazard is that spread but for rounding. */
const ROUNDING = 1e-12;
const NEARLY_CERTAIN = 1e-6;
/** The relative rounding error of a leg. */
const NOISE = 1e-14;

/** Which hazard rate to take where two give one upfront. */
export type Root = "lower" | "upper";

export class TwoSpreads extends NoSolution {
  constructor(
    readonly finding: string,
    remedy: string,
  ) {
    super(`${finding} ${remedy}`);
  }
}

export interface CdsPillar {
  /** What a refusal calls the quote: "5Y". */
  readonly label: string;
  readonly schedule: CreditSchedule;
}

/** Fits piecewise constant hazard rates to CDS quotes. The discounting is done once, for any number of names. */
export class HazardBootstrap {
  readonly knots: readonly number[];
  private readonly contracts: DiscountedCds[];

  /** @param pillars In rising order of maturity. */
  constructor(
    private readonly discount: Curve,
    private readonly pillars: readonly CdsPillar[],
  ) {
    this.knots = pillars.map(({ schedule }) => maturityOf(schedule));
    this.contracts = pillars.map(({ schedule }) => new DiscountedCds(discount, schedule, this.knots));
  }

  /** The survival curve on which each pillar's CDS is fair at its running spread, with its clean upfront if any. */
  fit(spreads: readonly number[], recovery: number, upfronts?: readonly number[], root?: Root): LogLinearCurve {
    const hazards: number[] = [];
    for (let i = 0; i < this.knots.length; i++)
      hazards.push(this.nextHazard(hazards, spreads[i], 1 - recovery, upfronts?.[i], root));
    return survivalCurve(this.knots, hazards);
  }

  private nextHazard(
    earlier: readonly number[],
    spread: number,
    loss: number,
    upfront: number | undefined,
    root?: Root,
  ): number {
    const pillar = earlier.length;
    const cds = this.contracts[pillar];
    const paid = upfront ? upfront * this.discount.discount(this.pillars[pillar].schedule.settlement) : 0;
    let known = cds.atOutset;
    for (let i = 0; i < pillar; i++) known = cds.extend(known, i, earlier[i]);
    const value = (hazard: number): number => {
      const { protection, annuity } = cds.extend(known, pillar, hazard);
      return loss * protection - spread * annuity - paid;
    };

    // Once default is all but certain a quote says nothing of the hazard rate, and a search would return noise.
    const last = earlier[pillar - 1];
    if (known.riskyDiscount < NEARLY_CERTAIN && Math.abs(value(last)) <= NOISE * known.protection) return last;

    // With negative rates a later default pays more, so the upfront can rise with the hazard rate and then fall again.
    if (upfront !== undefined && value(MAX_HAZARD) < 0) {
      const legsAt = (hazard: number): RunningLegs => cds.extend(known, pillar, hazard);
      const peak = peakOf(value);
      if (value(peak) < 0) throw this.unreachable(pillar, [0, peak].map(legsAt), spread, loss, upfront);
      const within = (f: typeof value, min: number, max: number): number | undefined =>
        solveRising(f, { guess: peak, step: 0.1 * peak, min, max, tolerance: 1e-14 * peak });
      const [lower, upper] = [within(value, 0, peak), within((hazard) => -value(hazard), peak, MAX_HAZARD)!];
      if (lower === undefined || root) return root === "lower" ? (lower ?? upper) : upper;
      const [low, high] = [lower, upper]
        .map(legsAt)
        .map(({ protection, annuity }) => asBasisPoints((loss * protection) / annuity));
      throw new TwoSpreads(
        `two spreads give the ${this.pillars[pillar].label} upfront of ${asPercent(upfront)}: ${low} and ${high}.`,
        "Quote it as a par spread.",
      );
    }

    // The credit triangle, spread = loss × mean hazard, gives the guess.
    const span = this.knots[pillar] - (pillar === 0 ? 0 : this.knots[pillar - 1]);
    const meanHazard = loss > 0 ? Math.max(spread + paid / this.knots[pillar], 0) / loss : 0;
    const guess =
      meanHazard + (meanHazard * known.annuity - known.protection) / (span * known.riskyDiscount + ROUNDING);
    const search = {
      guess,
      step: 0.1 * Math.abs(guess) + 1e-6,
      min: 0,
      max: MAX_HAZARD,
      tolerance: 1e-14 * meanHazard,
    };
    const hazard = solveRising(value, search);
    if (hazard !== undefined) return hazard;
    const ends = [0, MAX_HAZARD].map((end) => cds.extend(known, pillar, end));
    if (Math.abs(value(0)) <= ROUNDING * (spread * ends[0].annuity + Math.abs(paid))) return 0;
    throw this.unreachable(pillar, ends, spread, loss, upfront);
  }

  /** @param ends The legs at the least and the greatest hazard rate. */
  private unreachable(pillar: number, ends: RunningLegs[], spread: number, loss: number, upfront?: number): NoSolution {
    const { label, schedule } = this.pillars[pillar];
    const [lowest, highest] = ends
      .map(({ protection, annuity }) => ({ protection: loss * protection, annuity }))
      .map((legs) => (upfront === undefined ? parSpread(legs) : cleanUpfront(this.discount, schedule, legs, spread)));
    const [noun, plural, shown] =
      upfront === undefined ? ["spread", "Spreads", asBasisPoints] : ["upfront", "Upfronts", asPercent];
    const quote = upfront ?? spread;
    const reason = quote < lowest ? "would need a negative hazard rate" : "is too high for any hazard rate";
    return new NoSolution(
      `the ${label} ${noun} of ${shown(quote)} ${reason}. ` +
        `${plural} from ${shown(lowest)} to ${shown(highest)} can be reached there. ` +
        `Check it${pillar > 0 ? ", the quotes before it" : ""} and the recovery.`,
    );
  }
}

/** The hazard rate at which a value with one hump is greatest: a scan in its logarithm, and then ever finer ones. */
function peakOf(value: (hazard: number) => number): number {
  let [best, ratio] = [1, 1e4 ** (1 / 12)];
  for (let round = 0; round < 8; round++, ratio **= 1 / 12) {
    const trials = Array.from({ length: 25 }, (_, i) => Math.min(best * ratio ** (i - 12), MAX_HAZARD));
    best = trials.reduce((most, hazard) => (value(hazard) > value(most) ? hazard : most));
  }
  return best;
}

/** The par spread on the flat hazard rate that gives the contract this clean upfront. */
export function quotedSpreadOf(
  discount: Curve,
  pillar: CdsPillar,
  terms: Quoting,
  upfront: number,
  root?: Root,
): number {
  const survival = new HazardBootstrap(discount, [pillar]).fit([terms.coupon], terms.recovery, [upfront], root);
  return parSpread(cdsLegs(discount, pillar.schedule, survival, terms.recovery));
}

/** The clean upfront on the flat hazard rate that gives the contract this par spread. */
export function upfrontOf(discount: Curve, pillar: CdsPillar, terms: Quoting, quotedSpread: number): number {
  const survival = new HazardBootstrap(discount, [pillar]).fit([quotedSpread], terms.recovery);
  const legs = cdsLegs(discount, pillar.schedule, survival, terms.recovery);
  return cleanUpfront(discount, pillar.schedule, legs, terms.coupon);
}

interface Quoting {
  readonly coupon: number;
  readonly recovery: number;
}
