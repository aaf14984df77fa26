import type { Curve } from "../curves/curve";
import { LogLinearCurve } from "../curves/log-linear";
import { NoSolution } from "../errors";
import { asBasisPoints } from "../format";
import { solveRising } from "../math/roots";
import { DiscountedCds } from "./cds";
import { type CreditSchedule, maturityOf, parSpread } from "./schedule";

/** Per year: a life of under an hour. */
export const MAX_HAZARD = 1e4;
/** A quote this close, relatively, to the spread at zero hazard is that spread but for rounding. */
const ROUNDING = 1e-12;

export interface CdsPillar {
  /** What a refusal calls the quote: "5Y". */
  readonly label: string;
  readonly schedule: CreditSchedule;
}

/** Fits piecewise constant hazard rates to par spreads. The discounting is done once, for any number of names. */
export class HazardBootstrap {
  private readonly knots: number[];
  private readonly contracts: DiscountedCds[];

  /** @param pillars In rising order of maturity. */
  constructor(
    discount: Curve,
    private readonly pillars: readonly CdsPillar[],
  ) {
    this.knots = pillars.map(({ schedule }) => maturityOf(schedule));
    this.contracts = pillars.map(({ schedule }) => new DiscountedCds(discount, schedule, this.knots));
  }

  /** The survival curve on which each pillar's CDS has its spread. */
  fit(spreads: readonly number[], recovery: number): LogLinearCurve {
    const hazards: number[] = [];
    const logSurvivals: number[] = [];
    let [time, logSurvival] = [0, 0];
    for (let i = 0; i < this.knots.length; i++) {
      hazards.push(this.nextHazard(hazards, spreads[i], 1 - recovery));
      logSurvival -= hazards[i] * (this.knots[i] - time);
      logSurvivals.push(logSurvival);
      time = this.knots[i];
    }
    return new LogLinearCurve(this.knots, logSurvivals);
  }

  private nextHazard(earlier: readonly number[], spread: number, loss: number): number {
    const pillar = earlier.length;
    const cds = this.contracts[pillar];
    let known = cds.atOutset;
    for (let i = 0; i < pillar; i++) known = cds.extend(known, i, earlier[i]);
    const value = (hazard: number): number => {
      const { protection, annuity } = cds.extend(known, pillar, hazard);
      return loss * protection - spread * annuity;
    };

    // The credit triangle, spread = loss × mean hazard, gives the guess.
    const span = this.knots[pillar] - (pillar === 0 ? 0 : this.knots[pillar - 1]);
    const meanHazard = loss > 0 ? spread / loss : 0;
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

    const [lowest, highest] = [0, MAX_HAZARD].map((end) => loss * parSpread(cds.extend(known, pillar, end)));
    if (Math.abs(spread - lowest) <= ROUNDING * spread) return 0;
    const reason = spread < lowest ? "would need a negative hazard rate" : "is too high for any hazard rate";
    throw new NoSolution(
      `the ${this.pillars[pillar].label} spread of ${asBasisPoints(spread)} ${reason}. ` +
        `Spreads from ${asBasisPoints(lowest)} to ${asBasisPoints(highest)} can be reached there. ` +
        `Check it, the quotes before it and the recovery.`,
    );
  }
}
