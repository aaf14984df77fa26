import { NoSolution } from "../../../errors";
import type { Legs } from "../../../market/credit/cds";
import { type Constraint, nearestWeights } from "../../../math/entropy";
import { countAtMost } from "../../../math/search";
import { addScaled } from "../../../math/vectors";
import type { Task } from "../../../task";
import { momentsOf } from "../loss-moments";
import type { Tranche, Cdo } from "../tranche-terms";
import {
  baseLegsAt,
  describeLevel,
  describeQuote,
  describeTranche,
  legsBetween,
  modelLevel,
  quoteLevel,
  strikesOf,
  type TrancheQuote,
  valueAtQuote,
} from "./base-correlation";
import { StateDefaults, STATES, stateValues, type StrikeValues } from "./states";

/** The relative gap to the pool's own protection leg that costs half a unit of relative entropy. */
const INDEX_SLACK = 0.05;
/** The least weight of any state. Quotes can press the tail towards 0, and this keeps every spread above rounding. */
const WEIGHT_FLOOR = 1e-11;
const BISECTIONS = 22;
/** A message gives the levels of this many other quotes at most. */
const MOST_DESCRIBED = 2;
const WHOLE_POOL: Tranche = { attach: 0, detach: 1 };
const PRIOR = new Float64Array(STATES.map(({ prior }) => prior));

/** One law of losses, as weights on `STATES`, that reprices every quote. */
export interface Mixture {
  readonly weights: Float64Array;
  /** The mixture's protection leg on the whole pool, over the pool's own, less 1. */
  readonly indexBasis: number;
}

/** The mixture's values at the rising `strikes`. */
export function* mixtureValues(cdo: Cdo, { weights }: Mixture, strikes: Float64Array): Task<StrikeValues> {
  const [protection, annuity, probability] = [0, 1, 2].map(() => new Float64Array(strikes.length));
  (yield* stateValues(cdo, strikes)).forEach((state, i) => {
    addScaled(protection, weights[i], state.protection, strikes.length);
    addScaled(annuity, weights[i], state.annuity, strikes.length);
    addScaled(probability, weights[i], state.probability, strikes.length);
  });
  return { protection, annuity, probability: probability.map((chance) => Math.min(chance, 1)) };
}

/** Of the live names by the maturity, as a share of their notional. It is their own but for the index basis. */
export function mixtureExpectedLoss(cdo: Cdo, { weights }: Mixture): number {
  const defaults = new StateDefaults(cdo, cdo.pool);
  const { losses, probabilities } = defaults;
  const lossIn = STATES.map((state) => {
    defaults.enter(state, defaults.weights.times.length - 1);
    return momentsOf(losses.current, losses.counts, probabilities).mean;
  });
  return mean(lossIn, weights);
}

export function legsOf({ protection, annuity }: StrikeValues, s: number): Legs {
  return { protection: protection[s], annuity: annuity[s] };
}

const mean = (values: ArrayLike<number>, weights: Float64Array): number =>
  weights.reduce((sum, weight, i) => sum + weight * values[i], 0);

/** A quote, with its tranche's legs in each state. */
interface Priced {
  readonly quote: TrancheQuote;
  readonly legs: readonly Legs[];
}

export function* fitMixture(cdo: Cdo, quotes: readonly TrancheQuote[]): Task<Mixture> {
  const strikes = strikesOf([...quotes, WHOLE_POOL]);
  const states = yield* stateValues(cdo, strikes);
  const legsInStates = (tranche: Tranche): Legs[] => {
    const [lower, upper] = [tranche.attach, tranche.detach].map((strike) => countAtMost(strikes, strike) - 1);
    return states.map((state) => legsBetween(tranche, legsOf(state, lower), legsOf(state, upper)));
  };
  const priced = quotes.map((quote) => ({ quote, legs: legsInStates(quote) }));
  const index = (yield* baseLegsAt(cdo, 1, 0)).protection;
  if (index <= 0) throw new NoSolution("cannot be fitted to a pool that has no risk. Check the pool's spreads.");
  const gaps = new Float64Array(legsInStates(WHOLE_POOL).map(({ protection }) => protection / index - 1));
  const weights = fit(cdo, priced, [{ values: gaps, slack: INDEX_SLACK }]);
  if (!weights) throw yield* explainMisfit(cdo, priced);
  return { weights, indexBasis: mean(gaps, weights) };
}

function fit(cdo: Cdo, priced: readonly Priced[], others: readonly Constraint[] = []): Float64Array | undefined {
  const free = 1 - WEIGHT_FLOOR * STATES.length;
  const constraints = priced.map(({ quote, legs }) => {
    const values = new Float64Array(legs.length);
    let fromFloor = 0;
    for (let i = 0; i < legs.length; i++) fromFloor += WEIGHT_FLOOR * (values[i] = valueAtQuote(cdo, quote, legs[i]));
    for (let i = 0; i < legs.length; i++) values[i] = free * values[i] + fromFloor;
    return { values };
  });
  const all = [...constraints, ...others];
  return (all.length > 0 ? nearestWeights(PRIOR, all) : PRIOR)?.map((weight) => WEIGHT_FLOOR + free * weight);
}

/** Finds quotes that cannot hold together though any fewer can, and how far the most senior of them has to move. */
function* explainMisfit(cdo: Cdo, priced: readonly Priced[]): Task<NoSolution> {
  let culprits = priced;
  for (const candidate of priced) {
    const rest = culprits.filter((other) => other !== candidate);
    if (!fit(cdo, rest)) culprits = rest;
    yield;
  }
  const others = culprits.slice(0, -1);
  const { quote, legs } = culprits[others.length];
  const weights = fit(cdo, others)!;
  const [protection, annuity] = (["protection", "annuity"] as const).map((leg) =>
    mean(
      legs.map((state) => state[leg]),
      weights,
    ),
  );
  let [good, bad] = [modelLevel(cdo, quote, { protection, annuity }), quoteLevel(quote)];
  for (let step = 0; step < BISECTIONS; step++) {
    const level = (good + bad) / 2;
    const moved = { ...quote, [quote.upfront === 0 ? "running" : "upfront"]: level };
    if (fit(cdo, [...others, { quote: moved, legs }])) good = level;
    else bad = level;
    yield;
  }
  const named =
    others.length > MOST_DESCRIBED
      ? `the quotes for ${others.map((other) => describeTranche(other.quote)).join(", ")}`
      : others.map((other) => describeQuote(other.quote)).join(" and ");
  const given = others.length > 0 ? `given ${named}, ` : "";
  const bound = `${quoteLevel(quote) > good ? "at most" : "at least"} ${describeLevel(quote, good)}`;
  return new NoSolution(
    `holds an arbitrage, or needs a law of losses beyond those that the fit can form: ${given}${describeQuote(quote)} ` +
      `would have to be ${bound}. Check ${others.length > 0 ? "those quotes, or leave one out" : "that quote"}.`,
  );
}
