import { combination, lessMean } from "../math/principal-components";
import { dot } from "../math/vectors";
import { type MarkedBook, totalOf } from "../book/pricer";
import { derivatives } from "../sensitivity/book-risk";
import { stage, type Task } from "../task";
import { type Estimate, tailSample, type Target } from "./error-control";
import { type Confidences, tailWeights, worstFirst } from "./measures";
import { proxyEstimate } from "./proxy";
import { Revaluation } from "./revaluation";
import { allMoves, type Scenarios } from "./scenarios";

export const RISK_METHODS = ["chebyshev", "full", "switch"] as const;
export type RiskMethod = (typeof RISK_METHODS)[number];

export interface MarketRisk extends Estimate {
  /** Today's. */
  readonly value: number;
  /** Of the whole book under a shock. */
  readonly pricings: number;
}

/** With no more scenarios than this, the proxy and its checks would save nothing. */
const FEW_SCENARIOS = 40;
const SWITCH_CHECKS = 20;

export function* marketRisk(
  marked: MarkedBook,
  scenarios: Scenarios,
  method: RiskMethod,
  target: Target,
): Task<MarketRisk> {
  const revaluation = yield* Revaluation.of(marked, scenarios);
  const [value] = revaluation.today;
  if (method === "chebyshev" && scenarios.count > FEW_SCENARIOS)
    return { ...(yield* proxyEstimate(revaluation, target)), value, pricings: revaluation.pricings };
  if (method === "switch" && revaluation.pricer.hasBermudans) {
    const quick = yield* Revaluation.of({ ...marked, holdsSwitch: true }, scenarios);
    const estimate = yield* switchEstimate(quick, revaluation, target.confidences);
    return { ...estimate, value, pricings: quick.pricings + revaluation.pricings };
  }
  const pnl = yield* revaluation.inScenarios();
  return { pnl, full: pnl, error: 0, value, pricings: revaluation.pricings };
}

/** The approximation stands as it is. Its error is the worst in a sample of the tail, as a share of the true profit. */
function* switchEstimate(quick: Revaluation, exact: Revaluation, confidences: Confidences): Task<Estimate> {
  const pnl = yield* stage(quick.inScenarios(), 0, 0.95);
  const sample = tailSample(pnl, confidences, SWITCH_CHECKS);
  const found = yield* stage(exact.inScenarios(sample), 0.95, 1);
  const full = new Float64Array(pnl.length).fill(NaN);
  sample.forEach((scenario, i) => (full[scenario] = found[i]));
  const misses = sample.map(
    (scenario) => Math.abs(full[scenario] - pnl[scenario]) / Math.abs(full[scenario] || pnl[scenario] || 1),
  );
  return { pnl, proxy: pnl, full, error: Math.max(...misses) };
}

/** Each trade's mean loss over the scenarios that make up the expected shortfall of `pnl`, and its value today. */
export function* contributions(
  marked: MarkedBook,
  scenarios: Scenarios,
  pnl: Float64Array,
  confidence: number,
): Task<{ values: Float64Array; shortfalls: Float64Array; pricings: number }> {
  const byTrade = yield* Revaluation.of(marked, scenarios, "trades");
  const weights = tailWeights(pnl.length, confidence);
  const profits = yield* byTrade.weighted(worstFirst(pnl, weights.length), weights);
  return { values: byTrade.today, shortfalls: profits.map((profit) => -profit), pricings: byTrade.pricings };
}

/**
 * Each trade's value, and its share of the standard deviation of the book's first-order profit. The shares add up to
 * √(δᵀCδ), where δ holds the book's deltas and C is the sample covariance of the factors' moves.
 */
export function* deviationShares(
  marked: MarkedBook,
  scenarios: Scenarios,
  detail: "total" | "trades",
): Task<{ values: Float64Array; shares: Float64Array }> {
  const { pricer, stateOf, today } = yield* Revaluation.of(marked, scenarios, detail);
  const moves = allMoves(scenarios).map(lessMean);
  const deltas = yield* derivatives(
    pricer,
    moves.map((_, factor) => (size) => stateOf(moves.map((_, other) => (other === factor ? size : 0)))),
  );
  const pnl = combination(moves, deltas.map(totalOf));
  const scale = Math.sqrt(dot(pnl, pnl) * (pnl.length - 1));
  const weights = moves.map((series) => scale && dot(series, pnl) / scale);
  return { values: today, shares: combination(deltas, weights) };
}
