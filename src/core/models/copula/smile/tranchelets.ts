import { NoSolution } from "../../../errors";
import { findRoot } from "../../../math/roots";
import type { Task } from "../../../task";
import { type Legs, parSpread } from "../../../market/credit/schedule";
import type { Cdo, Tranche } from "../tranche";
import { legsOf, mixtureValues } from "./arbitrage-free";
import { CORRELATION_TOLERANCE } from "./base-correlation";
import { correlationAt, type CorrelationTable, correlationTable } from "./correlation-table";
import { describeTranche, holdsEveryLoss, legsBetween } from "./quotes";
import { type Smile, withoutRounding } from "./smile";

const ROUNDING = 1e-11;

/** What a smile says of [0, K]. */
export interface SmilePoint {
  readonly legs: Legs;
  /** For a mixture, the equivalent base correlation, where there is one. */
  readonly correlation?: number;
  /** The market law at maturity, P(L ≤ K). */
  readonly lossProbability: number;
}

export interface Tranchelet extends Tranche, Omit<SmilePoint, "legs"> {
  readonly spread: number;
}

/** The smile at each of the rising `strikes`. */
export function* smilePoints(cdo: Cdo, smile: Smile, strikes: Float64Array): Task<SmilePoint[]> {
  const table = yield* correlationTable(cdo, strikes);
  const points: SmilePoint[] = [];
  if (smile.kind === "base") {
    for (const [s, correlation] of strikes.map((strike) => smile.value(strike)).entries()) {
      const panel = table.built(correlation) ?? (yield* table.panelAt(correlation));
      const lossProbability = panel.lossProbability(s, correlation, smile.slope(strikes[s]));
      points.push({ legs: panel.legs(s, correlation), correlation, lossProbability });
    }
    return points;
  }
  const values = yield* mixtureValues(cdo, smile, strikes);
  const isSenior = holdsEveryLoss(cdo);
  let guess = 0.2;
  for (const [s, strike] of strikes.entries()) {
    const legs = legsOf(values, s);
    const hasOne = strike > 0 && !isSenior(strike);
    const correlation = hasOne ? yield* equivalentCorrelation(table, s, parSpread(legs), guess) : undefined;
    points.push({ legs, correlation, lossProbability: values.probability[s] });
    guess = correlation ?? guess;
  }
  return points;
}

/** P(L ≤ K) at maturity, for each of the rising `strikes`. */
export function* marketLaw(cdo: Cdo, smile: Smile, strikes: Float64Array): Task<Float64Array> {
  if (smile.kind === "mixture") return (yield* mixtureValues(cdo, smile, strikes)).probability;
  return Float64Array.from(yield* smilePoints(cdo, smile, strikes), ({ lossProbability }) => lossProbability);
}

/** The correlation at which base tranche `s` has this par spread. It falls with correlation, so walk along the panels. */
function* equivalentCorrelation(
  table: CorrelationTable,
  s: number,
  spread: number,
  guess: number,
): Task<number | undefined> {
  for (let [next, direction] = [guess, 0]; ;) {
    const panel = table.built(next) ?? (yield* table.panelAt(next));
    const excess = (correlation: number): number => parSpread(panel.legs(s, correlation)) - spread;
    const [low, high] = [correlationAt(panel.from), correlationAt(panel.to)];
    const [atLow, atHigh] = [excess(low), excess(high)];
    if (atLow * atHigh <= 0) return findRoot(excess, { low, high, atLow, atHigh }, CORRELATION_TOLERANCE);
    const isAbove = atHigh > 0;
    if (direction === (isAbove ? -1 : 1)) return isAbove ? high : low;
    if (isAbove ? panel.to === 1 : panel.from === 0) return undefined;
    direction = isAbove ? 1 : -1;
    next = correlationAt((isAbove ? panel.to : panel.from) + 1e-6 * direction);
  }
}

export function noPremium(tranche: Tranche): NoSolution {
  return new NoSolution(
    `leaves the ${describeTranche(tranche)} tranche no premium to earn. ` +
      "Check the smile for a steep fall, and the pool's spreads for their unit.",
    "correlation",
  );
}

/** The tranches between neighbours among the rising `strikes`. Correlation and loss probability are at detachment. */
export function* tranchelets(cdo: Cdo, smile: Smile, strikes: Float64Array): Task<Tranchelet[]> {
  const points = yield* smilePoints(cdo, smile, strikes);
  let below = Infinity;
  return points.slice(1).map(({ legs: upper, correlation, lossProbability }, s) => {
    const tranche = { attach: strikes[s], detach: strikes[s + 1] };
    const legs = withoutRounding(legsBetween(tranche, points[s].legs, upper));
    if (!(legs.annuity > 0)) throw noPremium(tranche);
    // Between two of the pool's possible losses spreads are level, and rounding must not make them rise.
    const spread = parSpread(legs);
    below = spread > below && spread - below < ROUNDING * (1 + below) ? below : spread;
    return { ...tranche, spread: below, correlation, lossProbability };
  });
}
