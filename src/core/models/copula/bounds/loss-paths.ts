// A law of losses through time is free of arbitrage if it is a mixture of paths on which the loss never falls. Between
// two strikes every leg is linear in the loss, so a path need only say when each layer between them is lost, if ever.

import { risingDistinct } from "../../../lists";
import { type CreditSchedule, maturityOf } from "../../../market/credit/cds";
import { premiumStream } from "../../../market/credit/leg-weights";
import type { Curve } from "../../../market/curves/curve";
import { SAME_TIME } from "../../../time/timeline";
import type { Tranche } from "../tranche-terms";

/** A sum of a tranche's two legs and of cash today. Strikes and legs are shares of the live names' notional. */
export interface LegPosition extends Tranche {
  readonly schedule: CreditSchedule;
  readonly protection: number;
  readonly annuity: number;
  readonly cash: number;
}

/** What paths of one kind share. */
export interface LossLimits {
  readonly discount: Curve;
  readonly largestLoss: number;
  /** What is recovered for each unit that is lost. */
  readonly recoveredPerLoss: number;
}

/** For each layer from the bottom, the date at which it is lost. One past the last date stands for never. */
export type LossPath = readonly number[];

/** Some positions, valued on any path. */
export class LossPaths {
  private readonly layers: number;
  /** With never. */
  private readonly dates: number;
  /** For each position: its value if nothing is lost, and what the loss of each layer at each date adds. */
  private readonly riskless: number[] = [];
  private readonly gains: Float64Array[] = [];

  constructor(limits: LossLimits, positions: readonly LegPosition[]) {
    const levels = levelsOf(limits, positions);
    const times = timesOf(positions);
    this.layers = levels.length - 1;
    this.dates = times.length + 1;
    const discounts = times.map((time) => limits.discount.discount(time));
    for (const { attach, detach, schedule, protection, annuity, cash } of positions) {
      const premium = premiumStream(limits.discount, schedule);
      const within = (level: number): number => Math.min(Math.max(level, attach), detach);
      const outstanding = (loss: number): number =>
        within(Math.max(1 - limits.recoveredPerLoss * loss, loss)) - within(loss);
      const forgone = times.filter((time) => time <= maturityOf(schedule)).map((time) => premium.after(time));
      const gains = new Float64Array(this.layers * this.dates);
      for (let layer = 0; layer < this.layers; layer++) {
        const [from, to] = [levels[layer], levels[layer + 1]];
        const [paid, shed] = [within(to) - within(from), outstanding(from) - outstanding(to)];
        for (let date = 0; date < forgone.length; date++)
          gains[layer * this.dates + date] = protection * paid * discounts[date] - annuity * shed * forgone[date];
      }
      this.riskless.push(cash + annuity * (detach - attach) * (premium.accrued + premium.after(0)));
      this.gains.push(gains);
    }
  }

  /** Each position's value. */
  valuesOn(path: LossPath): number[] {
    return this.gains.map((gains, i) =>
      path.reduce((value, date, layer) => value + gains[layer * this.dates + date], this.riskless[i]),
    );
  }

  /** The path on which these amounts of the positions are worth most, by dynamic programming from the top layer down. */
  bestFor(amounts: readonly number[]): LossPath {
    const { layers, dates } = this;
    const scores = new Float64Array(layers * dates);
    this.gains.forEach((gains, i) => {
      if (amounts[i] !== 0) for (let k = 0; k < scores.length; k++) scores[k] += amounts[i] * gains[k];
    });
    // Each score becomes the best from its layer up, if that layer is lost no earlier than its date.
    const choices = new Int32Array(layers * dates);
    for (let layer = layers - 1; layer >= 0; layer--)
      for (let date = dates - 1, at = layer * dates + date; date >= 0; date--, at--) {
        if (layer + 1 < layers) scores[at] += scores[at + dates];
        const waits = date + 1 < dates && scores[at + 1] >= scores[at];
        choices[at] = waits ? choices[at + 1] : date;
        if (waits) scores[at] = scores[at + 1];
      }
    let date = 0;
    return Array.from({ length: layers }, (_, layer) => (date = choices[layer * dates + date]));
  }
}

/** The losses at which some leg bends: the strikes, and where recoveries come down to them. */
function levelsOf({ largestLoss, recoveredPerLoss }: LossLimits, positions: readonly LegPosition[]): number[] {
  const strikes = positions.flatMap(({ attach, detach }) => [attach, detach]);
  const meeting = 1 / (1 + recoveredPerLoss);
  const reached = strikes.filter((strike) => strike > meeting).map((strike) => (1 - strike) / recoveredPerLoss);
  const inside = [...strikes, ...reached, meeting].filter((level) => level > 0 && level < largestLoss);
  return risingDistinct([0, ...inside, largestLoss]);
}

/** Within a premium period legs are all but linear in the time of a loss. At a maturity they jump. */
function timesOf(positions: readonly LegPosition[]): number[] {
  const schedules = new Set(positions.map(({ schedule }) => schedule));
  const times = [...schedules].flatMap((schedule) => [
    ...schedule.ends.flatMap((end, i) => [(Math.max(schedule.starts[i], 0) + end) / 2, end]),
    maturityOf(schedule) + SAME_TIME,
  ]);
  return risingDistinct([0, ...times]).slice(0, -1);
}
