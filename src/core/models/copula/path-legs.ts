import { maturityOf } from "../../market/credit/cds";
import { legWeights, type LegWeights, type PremiumStream } from "../../market/credit/leg-weights";
import { GaussianCopula } from "./copula";
import { ConditionalPool } from "./default-amounts";
import { type DefaultPaths, type hazardInverse, hazardThreshold } from "./default-times";
import { timePanels } from "./loss-times";
import { amountsAtDefault } from "./pool";
import type { Cdo } from "./tranche-terms";

/** The legs of [0, K] on one path, for the strikes that share a correlation. */
export interface PathLegs {
  /** Writes each strike's protection, and the annuity that defaults take from it. Returns how many were valued. */
  value(paths: DefaultPaths, protection: Float64Array, forgone: Float64Array): number;
}

interface Default {
  readonly row: number;
  readonly time: number;
}

/** Fixed recoveries: each default is paid when it happens. */
export class FixedPathLegs implements PathLegs {
  private readonly copula: GaussianCopula;
  private readonly thresholds: Float64Array;
  private readonly strikes: Float64Array;
  private readonly defaults: Default[] = [];
  private readonly amounts: ReturnType<typeof amountsAtDefault>;
  private readonly maturity: number;

  /** @param places Where these strikes stand among all of them, rising. */
  constructor(
    private readonly cdo: Cdo,
    private readonly premium: PremiumStream,
    private readonly inverses: readonly ReturnType<typeof hazardInverse>[],
    correlation: number,
    allStrikes: Float64Array,
    private readonly places: readonly number[],
  ) {
    this.maturity = maturityOf(cdo.schedule);
    this.copula = new GaussianCopula(cdo.pool, correlation);
    this.thresholds = this.copula.thresholds(this.maturity);
    this.strikes = Float64Array.from(places, (place) => allStrikes[place]);
    this.amounts = amountsAtDefault(cdo.pool);
  }

  private readonly record = (row: number, variable: number): void => {
    this.defaults.push({ row, time: Math.min(this.inverses[row](hazardThreshold(variable)), this.maturity) });
  };

  value(paths: DefaultPaths, protection: Float64Array, forgone: Float64Array): number {
    const { defaults, strikes, places } = this;
    const { losses, recoveries } = this.amounts;
    defaults.length = 0;
    paths.eachDefault(this.copula, this.thresholds, this.record);
    defaults.sort((a, b) => a.time - b.time);

    // Losses climb the strikes from the bottom, and recoveries come down them from the top.
    let [next, lost, paid, unearned] = [0, 0, 0, 0];
    let [ceiling, lowest] = [1, strikes.length];
    for (const place of places) forgone[place] = 0;
    for (const { row, time } of defaults) {
      const [discount, remaining] = [this.cdo.discount.discount(time), this.premium.after(time)];
      for (; next < strikes.length && strikes[next] <= lost + losses[row]; next++) {
        protection[places[next]] = paid + discount * (strikes[next] - lost);
        forgone[places[next]] += unearned + remaining * (strikes[next] - lost);
      }
      lost += losses[row];
      paid += discount * losses[row];
      unearned += remaining * losses[row];
      ceiling -= recoveries[row];
      while (lowest > 0 && strikes[lowest - 1] > ceiling) lowest--;
      for (let s = lowest; s < strikes.length; s++)
        forgone[places[s]] += remaining * Math.min(strikes[s] - ceiling, recoveries[row]);
    }
    for (; next < strikes.length; next++) {
      protection[places[next]] = paid;
      forgone[places[next]] += unearned;
    }
    return defaults.length;
  }
}

/** What a default in `row` loses on the path whose factor is given, at the date of these thresholds. */
export function lossOnPath(pool: ConditionalPool, thresholds: Float64Array, factor: number, row: number): number {
  const { copula, amounts } = pool;
  if (!amounts.varies) return amounts.expected[row];
  const shrunk = copula.probabilityGiven(factor, row, thresholds[amounts.counts.length + row]);
  return amounts.lossOf(row, copula.probabilityGiven(factor, row, thresholds[row]), shrunk);
}

/** Stochastic recoveries: each date restates the loss of every default by then, so a path is valued date by date. */
export class RestatedPathLegs implements PathLegs {
  private readonly losses: ConditionalPool;
  private readonly notionals: Float64Array;
  private readonly weights: LegWeights;
  private readonly thresholds: Float64Array[];
  /** Of the names that default by the maturity. */
  private readonly rows: number[] = [];
  private readonly variables: number[] = [];

  /** @param places Where its strikes stand among all of them. */
  constructor(
    cdo: Cdo,
    correlation: number,
    private readonly allStrikes: Float64Array,
    private readonly places: readonly number[],
  ) {
    const copula = new GaussianCopula(cdo.pool, correlation);
    const { losses, recoveries } = amountsAtDefault(cdo.pool);
    this.losses = new ConditionalPool(copula, "losses", cdo.recoveryFloor);
    this.notionals = losses.map((loss, row) => loss + recoveries[row]);
    this.weights = legWeights(cdo.discount, cdo.schedule, timePanels(copula, maturityOf(cdo.schedule)));
    this.thresholds = this.weights.times.map((time) => this.losses.thresholds(time));
  }

  private readonly record = (row: number, variable: number): void => {
    this.rows.push(row);
    this.variables.push(variable);
  };

  value(paths: DefaultPaths, protection: Float64Array, forgone: Float64Array): number {
    const { rows, variables, weights, losses, allStrikes, places } = this;
    rows.length = variables.length = 0;
    paths.eachDefault(losses.copula, this.thresholds[weights.times.length - 1], this.record);
    for (const place of places) protection[place] = forgone[place] = 0;
    for (let j = 0; j < weights.times.length && rows.length > 0; j++) {
      const thresholds = this.thresholds[j];
      let [lost, defaulted] = [0, 0];
      for (let k = 0; k < rows.length; k++) {
        if (variables[k] >= thresholds[rows[k]]) continue;
        lost += lossOnPath(losses, thresholds, paths.factor, rows[k]);
        defaulted += this.notionals[rows[k]];
      }
      for (const place of places) {
        const paid = Math.min(lost, allStrikes[place]);
        protection[place] += weights.protection[j] * paid;
        forgone[place] += weights.annuity[j] * (paid + Math.max(defaulted - lost - (1 - allStrikes[place]), 0));
      }
    }
    return rows.length * weights.times.length;
  }
}
