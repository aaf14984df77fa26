import type { Market } from "../market/market";
import type { VolPlace } from "../market/volatility/nodes";

/** Equity stands for every spot that is no currency pair, and for its dividends. */
export const FACTOR_KINDS = ["Rates", "Inflation", "Credit", "FX", "Equity", "Volatility", "Correlation"] as const;
export type FactorKind = (typeof FACTOR_KINDS)[number];

/** Something in the market that scenarios move. */
export interface MovedPart {
  readonly kind: FactorKind;
  /** In days. */
  readonly liquidityHorizon: number;
}

/** Factors of one kind and unit, so that their principal components mean something. */
export interface FactorGroup {
  /** For each factor, its move in every scenario. */
  readonly moves: readonly Float64Array[];
  /** Set if they move nothing but the volatilities at a pricer's places. */
  readonly needsVolPlaces?: boolean;
}

/** A move of each factor, group after group. */
export type Shock = ArrayLike<number>;

/** Equally likely, instant shocks to today's market. */
export interface Scenarios {
  readonly count: number;
  readonly groups: readonly FactorGroup[];
  readonly parts: readonly MovedPart[];
  /** Roughly the microseconds that it takes to make a shocked market. */
  readonly cost: number;
  /** Turns shocks into markets, for a pricer that reads volatilities at `volPlaces`. */
  shocker(volPlaces: readonly VolPlace[]): (shock: Shock) => Market;
  /** The same scenarios with the other parts held. */
  only(isMoved: (part: MovedPart) => boolean): Scenarios;
  /** How a refusal names a scenario. */
  readonly describe: (scenario: number) => string;
}

export function allMoves({ groups }: Scenarios): Float64Array[] {
  return groups.flatMap(({ moves }) => moves);
}

/** Names the window of `steps` observations that a scenario comes from. */
export function windowNames(place: (row: number) => string, steps: number): Scenarios["describe"] {
  return (scenario) => `the scenario from ${place(scenario)} to ${place(scenario + steps)} of history`;
}
