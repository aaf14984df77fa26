import { type Curve, zeroRate } from "../market/curves/curve";
import { LogLinearCurve } from "../market/curves/log-linear";
import { type Market, withCurves, withPart, VOL_SHOCK } from "../market/market";
import { type Place, weightedSum } from "../market/volatility/nodes";
import type { Weighted } from "../market/volatility/smile";

/** Factors of one kind and unit. */
export interface Factors<Where> {
  /** For each factor, its move in every scenario. */
  readonly moves: readonly Float64Array[];
  /** The factors that add up to the move at a maturity or at a place on the volatility surface. */
  loadings(where: Where): Weighted<number>[];
}

export type VolChanges = "absolute" | "relative";

/** Equally likely, instant shocks to today's market. */
export interface Scenarios {
  readonly count: number;
  /** They add to continuous zero rates, on both curves alike. */
  readonly rates: Factors<number>;
  /** Where a flat curve, which has no pillars of its own, is shocked. */
  readonly tenors: readonly number[];
  /** They add to the quoted volatilities or, if the changes are relative, to their logarithms. */
  readonly vols?: Factors<Place> & { readonly changes: VolChanges };
  /** How a refusal names a scenario. */
  describe(scenario: number): string;
}

/** The moves of the rate factors, and then of the volatility factors. */
export type Shock = ArrayLike<number>;

export function allMoves({ rates, vols }: Scenarios): Float64Array[] {
  return [...rates.moves, ...(vols?.moves ?? [])];
}

/** The same curve, with pillars at the tenors if it is flat. With one pillar it could move only in parallel. */
function withPillars(curve: Curve, tenors: readonly number[]): Curve {
  const rate = zeroRate(curve, curve.pillars[0]);
  if (curve.pillars.length > 1 || [0, ...tenors].some((tenor) => Math.abs(zeroRate(curve, tenor) - rate) > 1e-15))
    return curve;
  return new LogLinearCurve(
    tenors,
    tenors.map((tenor) => -rate * tenor),
  );
}

/** Turns shocks into markets, for a pricer that reads volatilities at `volPlaces`. */
export function shocker(
  market: Market,
  { rates, tenors, vols }: Scenarios,
  volPlaces: readonly Place[],
): (shock: Shock) => Market {
  const mover = (flat: Curve): ((shock: Shock) => Curve) => {
    const curve = withPillars(flat, tenors);
    const loadings = Array.from(curve.pillars, (pillar) => rates.loadings(pillar));
    return (shock) => curve.shifted(loadings.map((parts) => weightedSum(parts, (factor) => shock[factor])));
  };
  const today = market.curves;
  const movedDiscount = mover(today.discount);
  const movedProjection = today.projection === today.discount ? undefined : mover(today.projection);
  const volLoadings = vols && volPlaces.map((place) => vols.loadings(place));
  const firstVol = rates.moves.length;

  return (shock) => {
    const discount = movedDiscount(shock);
    const moved = withCurves(market, { discount, projection: movedProjection?.(shock) ?? discount });
    if (!volLoadings) return moved;
    const moves = volLoadings.map((parts) => weightedSum(parts, (factor) => shock[firstVol + factor]));
    if (vols.changes === "absolute") return withPart(moved, VOL_SHOCK, (vol, place) => Math.max(vol + moves[place], 0));
    return withPart(moved, VOL_SHOCK, (vol, place) => vol * Math.exp(moves[place]));
  };
}
