import { type MarkedBook, totalOf } from "../book/pricer";
import { combination, lessMean } from "../math/principal-components";
import { dot } from "../math/vectors";
import { derivatives } from "../sensitivity/book-risk";
import { stage, type Task } from "../task";
import { type PnlEstimate, type RiskTarget, tailSample } from "./error-control";
import { fixedGridProfits } from "./fixed-grid";
import { type Confidences, tailWeights, worstFirst } from "./measures";
import { proxyEstimate } from "./proxy";
import { Revaluation } from "./revaluation";
import { allMoves, type Scenarios } from "./scenarios";

export const RISK_METHODS = ["chebyshev", "full", "switch"] as const;
export type RiskMethod = (typeof RISK_METHODS)[number];

export interface MarketRisk extends PnlEstimate {
  /** Today's. */
  readonly value: number;
  /** Of the whole book under a shock. */
  readonly pricings: number;
}

/** With no more scenarios than this, the proxy and its checks would save nothing. */
const FEW_SCENARIOS = 40;
const TAIL_CHECKS = 20;

export interface RiskRequest extends RiskTarget {
  readonly method: RiskMethod;
  /** Fixes the Chebyshev grid: the points along each of the first principal components. */
  readonly points?: readonly number[];
}

/** Reads the book once, and gives what finds its risk in these scenarios or in a part of them. */
export function* riskMeter(
  marked: MarkedBook,
  whole: Scenarios,
  request: RiskRequest,
): Task<(scenarios: Scenarios) => Task<MarketRisk>> {
  const { method, points, confidences } = request;
  const inFull = yield* Revaluation.of(marked, whole);
  const bySwitch =
    method === "switch" && inFull.pricer.hasBermudans
      ? yield* Revaluation.of({ ...marked, holdsSwitch: true }, whole)
      : undefined;

  function* estimate(exact: Revaluation, quick: Revaluation | undefined): Task<PnlEstimate> {
    if (quick) return yield* checkedInTail(quick.inScenarios(), exact, confidences);
    if (points) return yield* checkedInTail(fixedGridProfits(exact, points), exact, confidences);
    if (method === "chebyshev" && whole.count > FEW_SCENARIOS) return yield* proxyEstimate(exact, request);
    const pnl = yield* exact.inScenarios();
    return { pnl, full: pnl, error: 0 };
  }

  return function* (scenarios) {
    const [exact, quick] = [inFull.under(scenarios), bySwitch?.under(scenarios)];
    const found = yield* estimate(exact, quick);
    return { ...found, value: exact.today[0], pricings: exact.pricings + (quick?.pricings ?? 0) };
  };
}

/** The approximation stands as it is. Its error is the worst in a sample of the tail, as a share of the true profit. */
function* checkedInTail(
  approximation: Task<Float64Array>,
  exact: Revaluation,
  confidences: Confidences,
): Task<PnlEstimate> {
  const pnl = yield* stage(approximation, 0, 0.95);
  const sample = tailSample(pnl, confidences, TAIL_CHECKS);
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
 * Each trade's share of the standard deviation of the book's first-order profit. The shares add up to
 * √(δᵀCδ), where δ holds the book's deltas and C is the sample covariance of the factors' moves.
 */
export function* deviationShares({ pricer, scenarios, stateOf, today }: Revaluation): Task<Float64Array> {
  const moves = allMoves(scenarios).map(lessMean);
  if (moves.length === 0) return today.map(() => 0);
  const deltas = yield* derivatives(
    pricer,
    moves.map((_, factor) => (size) => stateOf(moves.map((_, other) => (other === factor ? size : 0)))),
  );
  const pnl = combination(moves, deltas.map(totalOf));
  const scale = Math.sqrt(dot(pnl, pnl) * (pnl.length - 1));
  const weights = moves.map((series) => scale && dot(series, pnl) / scale);
  return combination(deltas, weights);
}
