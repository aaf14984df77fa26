import { maturityOf } from "../../../market/credit/cds";
import { legWeights, type LegWeights, type TimePanel } from "../../../market/credit/leg-weights";
import type { Task } from "../../../task";
import { DefaultAmounts } from "../default-amounts";
import { liveRangeOf, liveStrike } from "../live-range";
import { isPassed } from "../loss-distribution";
import { momentsOf, poolTotal } from "../loss-moments";
import { groupEqualNames, type Pool } from "../pool";
import type { Cdo } from "../tranche-terms";
import { lawsOfAmounts } from "../varying-law";
import { memory } from "./cdo-cache";

const LEVELS = 100;
const [LOWEST_LEVEL, HIGHEST_LEVEL] = [1e-3, 3e3];
/** Defaults that come early, evenly and late, with their prior weights. */
const TIMINGS = [
  [0.5, 0.15],
  [1, 0.7],
  [2, 0.15],
];
/** Of ln(level) in the prior: about that of a Gaussian copula at a correlation of 35%. */
const PRIOR_DEVIATION = 1.5;
/** Of the prior's peak, so that no level starts out impossible. */
const PRIOR_FLOOR = 1e-4;
const NEGLIGIBLE = 1e-18;
/** A loss this little above a strike is that strike but for rounding. */
const ROUNDING = 1e-12;
/** Where the panels of time end, in ln(time / maturity), and their sizes. */
const PANELS = [
  [-8, 3],
  [-3, 8],
  [-1, 9],
  [0, 10],
];

/** In a state, names default independently with cumulative hazard level × Λ(T) × (Λ(t) / Λ(T))^timing. */
export interface State {
  readonly level: number;
  readonly timing: number;
  /** They sum to 1. */
  readonly prior: number;
}

function listStates(): State[] {
  const states = Array.from({ length: LEVELS }, (_, i) => {
    const level = LOWEST_LEVEL * (HIGHEST_LEVEL / LOWEST_LEVEL) ** (i / (LEVELS - 1));
    // Centred so that the mean level is 1.
    const density = Math.exp(-((Math.log(level) / PRIOR_DEVIATION + PRIOR_DEVIATION / 2) ** 2) / 2) + PRIOR_FLOOR;
    return TIMINGS.map(([timing, share]) => ({ level, timing, prior: share * density }));
  }).flat();
  const total = states.reduce((sum, { prior }) => sum + prior, 0);
  return states.map((state) => ({ ...state, prior: state.prior / total }));
}

export const STATES: readonly State[] = listStates();

/** For each strike, in one state or in a mixture: the legs of [0, K], and P(L ≤ K) at maturity. */
export interface StrikeValues {
  readonly protection: Float64Array;
  readonly annuity: Float64Array;
  readonly probability: Float64Array;
}

const rememberStates = memory<StrikeValues[]>(3);

/** The values of each of `STATES` at the rising `strikes`. */
export function stateValues(cdo: Cdo, strikes: Float64Array): Task<StrikeValues[]> {
  return rememberStates(cdo, strikes.join(), () => valueStates(cdo, strikes));
}

/** All states share their dates, so a mixture is one consistent model and not only close to one. */
function sharedPanels(maturity: number): TimePanel[] {
  return PANELS.map(([logEnd, size], i) => {
    const end = maturity * Math.exp(logEnd);
    return i === 0
      ? { start: 0, end, origin: -end, size }
      : { start: maturity * Math.exp(PANELS[i - 1][0]), end, origin: 0, size };
  });
}

/** A pool's defaults in any state, at any of the dates that the states share. */
export class StateDefaults {
  readonly weights: LegWeights;
  readonly losses: DefaultAmounts;
  readonly recoveries: DefaultAmounts;
  /** As `DefaultAmounts.update` takes them. */
  readonly probabilities: Float64Array;
  /** Each row's cumulative hazard at a level of 1, by timing and date. */
  private readonly shapes: Map<number, number[][]>;

  constructor({ discount, schedule, recoveryFloor }: Cdo, pool: Pool) {
    const maturity = maturityOf(schedule);
    this.weights = legWeights(discount, schedule, sharedPanels(maturity));
    this.losses = new DefaultAmounts(pool, "losses", recoveryFloor);
    this.recoveries = new DefaultAmounts(pool, "recoveries", recoveryFloor);
    this.probabilities = new Float64Array(pool.length + this.losses.shrinkages.length);
    const hazardsAt = (time: number): number[] => pool.map(({ survival }) => Math.max(-survival.logDiscount(time), 0));
    const finalHazards = hazardsAt(maturity);
    const shapeOf = (timing: number): number[][] =>
      this.weights.times.map((time) =>
        hazardsAt(time).map((hazard, i) => (hazard > 0 ? finalHazards[i] * (hazard / finalHazards[i]) ** timing : 0)),
      );
    this.shapes = new Map(TIMINGS.map(([timing]) => [timing, shapeOf(timing)]));
  }

  /** Under a floor, the shrunk probability is that of a shrunk hazard. So recovery falls to the floor as defaults mount. */
  enter({ level, timing }: State, date: number): void {
    const { probabilities } = this;
    const { shrinkages } = this.losses;
    const hazards = this.shapes.get(timing)![date];
    for (let i = 0; i < hazards.length; i++) probabilities[i] = -Math.expm1(-level * hazards[i]);
    for (let i = 0; i < shrinkages.length; i++)
      probabilities[hazards.length + i] = -Math.expm1(-level * hazards[i] * shrinkages[i]);
    this.losses.update(probabilities);
    this.recoveries.update(probabilities);
  }
}

/** A measure of the sum of the defaulted names' amounts, at the rising `strikes`. Each call overwrites the last result. */
function measureOf(
  measure: "addCappedMeans" | "addChancesAtMost",
  amounts: DefaultAmounts,
  strikes: Float64Array,
): (probabilities: Float64Array) => Float64Array {
  const results = new Float64Array(strikes.length);
  const tiers = strikes.length > 0 ? lawsOfAmounts(amounts, strikes) : [];
  const parts = tiers.map(({ first }) => results.subarray(first));
  return (probabilities) => {
    results.fill(0);
    tiers.forEach(({ law }, tier) => law[measure](probabilities, 1, NEGLIGIBLE, parts[tier]));
    return results;
  };
}

function* valueStates(cdo: Cdo, contractStrikes: Float64Array): Task<StrikeValues[]> {
  const defaults = new StateDefaults(cdo, groupEqualNames(cdo.pool));
  const { weights, losses, recoveries, probabilities } = defaults;
  const strikes = contractStrikes.map((strike) => liveStrike(cdo, strike));
  const { width } = liveRangeOf(cdo);

  // Recoveries pay the structure off from the top, so [0, K] sheds E[(recovered − (1 − K))⁺].
  const mostRecovered = poolTotal(recoveries.largest, recoveries.counts);
  const cushions = strikes.map((strike) => 1 - strike).filter((cushion) => cushion < mostRecovered);
  const cappedRecoveries = measureOf("addCappedMeans", recoveries, cushions.reverse());
  const cappedLosses = measureOf("addCappedMeans", losses, strikes);
  const chances = measureOf(
    "addChancesAtMost",
    losses,
    strikes.map((strike) => strike + ROUNDING),
  );

  const values: StrikeValues[] = [];
  for (const state of STATES) {
    const protection = new Float64Array(strikes.length);
    const annuity = strikes.map((strike) => width * strike * weights.accrued);
    for (const j of weights.times.keys()) {
      defaults.enter(state, j);
      const lost = cappedLosses(probabilities);
      const [paid, earned] = [width * weights.protection[j], width * weights.annuity[j]];
      for (let s = 0; s < strikes.length; s++) {
        protection[s] += paid * lost[s];
        annuity[s] += earned * (strikes[s] - lost[s]);
      }
      if (cushions.length === 0) continue;
      const recovered = momentsOf(recoveries.current, recoveries.counts, probabilities).mean;
      cappedRecoveries(probabilities).forEach((capped, c) => {
        annuity[strikes.length - 1 - c] -= earned * (recovered - capped);
      });
    }
    // The last of the times is the maturity.
    const probability = chances(probabilities).map((chance, s) => (isPassed(cdo, contractStrikes[s]) ? 0 : chance));
    values.push({ protection, annuity, probability });
    yield { fraction: values.length / STATES.length };
  }
  return values;
}
