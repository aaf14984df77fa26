import { type MarkedBook, totalOf } from "../book/pricer";
import { combination, type Component, lessMean, principalComponents } from "../math/principal-components";
import { dot } from "../math/vectors";
import { derivatives } from "../sensitivity/book-risk";
import { stage, type Task } from "../task";
import { controlError, type PnlEstimate, ResidualModel, type RiskTarget, tailSample } from "./error-control";
import { type Confidences, measuresOf, tailWeights, worstFirst } from "./measures";
import { Revaluation } from "./revaluation";
import { allMoves, type Scenarios } from "./scenarios";
import { type Dimension, sparseInterpolation } from "./sparse-grid";

/** A principal component as a dimension of the grid. */
interface Axis extends Dimension {
  /** The shock at the coordinate 1. */
  readonly reach: readonly number[];
  /**
   * Turns coordinates into the residual model's, whose mean squares add up to 1. They are half way to standardised, so
   * that the odd shapes which a hedged book fears count for more than their size.
   */
  readonly scale: number;
}

/** The grid may take this share of the scenarios' number, up to a cap. Past that, repricing the tail is the better buy. */
const GRID_SHARE = 0.06;
const MOST_NODES = 100;
/** The residual model's time grows with the square of the points it learns from, so only a slow book gets the most. */
const LEARNT = { least: 400, most: 1_000, perMicrosecond: 1 };
/** Points × scenarios, which is its memory. */
const MOST_LEARNT_CELLS = 5_000_000;
/** The share of the tolerance below which a term is left out. Many such terms add up. */
const NEGLIGIBLE = 0.1;
/** A component this much narrower than the first is the rounding of the quotes. */
const NARROWEST = 1e-5;

/** The profit in every scenario from a Chebyshev interpolant, with as many priced in full as the tolerance needs. */
function* proxyEstimate(revaluation: Revaluation, target: RiskTarget): Task<PnlEstimate> {
  const { scenarios, pricer } = revaluation;
  const { count, rates, vols } = scenarios;
  const ofRates = yield* principalComponents(rates.moves);
  const ofVols = vols && pricer.volPlaces.length > 0 ? yield* principalComponents(vols.moves) : [];
  const size = allMoves(scenarios).length;
  const axes = [...axesOf(ofRates, 0, size), ...axesOf(ofVols, rates.moves.length, size)];
  const shockAt = (node: readonly number[]): number[] =>
    Array.from({ length: size }, (_, factor) => node.reduce((sum, x, d) => sum + x * axes[d].reach[factor], 0));

  const interpolation = sparseInterpolation({
    dimensions: axes,
    count,
    mostNodes: Math.min(Math.floor(GRID_SHARE * count), MOST_NODES),
    evaluate: (nodes) => revaluation.underShocks(nodes.map(shockAt)),
    negligible(pnl) {
      const { valueAtRisk, shortfall } = measuresOf(pnl, target.confidences);
      return NEGLIGIBLE * target.tolerance * Math.min(Math.abs(valueAtRisk), Math.abs(shortfall));
    },
  });
  const { values: proxy, nodes } = yield* stage(interpolation, 0, 0.5);
  const residuals = yield* residualModel(axes, count, nodes, pricer.cost);
  return yield* stage(controlError(revaluation, proxy, residuals, target), 0.5, 1);
}

/** Its points are the scenarios and then the grid's nodes, where the interpolant misses nothing. */
function* residualModel(
  axes: readonly Axis[],
  count: number,
  nodes: readonly number[][],
  cost: number,
): Task<ResidualModel> {
  const size = count + nodes.length;
  const points = axes.map(({ coordinates, scale }, d) =>
    new Float64Array(size).map((_, i) => scale * (i < count ? coordinates[i] : nodes[i - count][d])),
  );
  const capacity = Math.min(LEARNT.least + LEARNT.perMicrosecond * cost, LEARNT.most, MOST_LEARNT_CELLS / size);
  const model = new ResidualModel(points, size, capacity > nodes.length ? capacity : 0);
  for (let node = count; node < size; node++) {
    model.learn(node, 0);
    yield;
  }
  return model;
}

/** Each spans its scores on both sides of 0, so that the grid's centre is today's market. */
function axesOf(components: readonly Component[], first: number, size: number): Axis[] {
  const ranges = components.map(({ scores }) => scores.reduce((most, score) => Math.max(most, Math.abs(score)), 0));
  const deviations = components.map(({ variance }) => Math.sqrt(variance));
  const total = totalOf(deviations);
  const widest = Math.max(...ranges);
  return components
    .map(({ direction, scores }, k) => ({
      coordinates: scores.map((score) => score / ranges[k]),
      scale: ranges[k] / Math.sqrt(total * deviations[k]),
      width: ranges[k] / widest,
      reach: Array.from({ length: size }, (_, factor) => ranges[k] * (direction[factor - first] ?? 0)),
    }))
    .filter(({ width }) => width > NARROWEST);
}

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
const SWITCH_CHECKS = 20;

export function* marketRisk(
  marked: MarkedBook,
  scenarios: Scenarios,
  method: RiskMethod,
  target: RiskTarget,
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
function* switchEstimate(quick: Revaluation, exact: Revaluation, confidences: Confidences): Task<PnlEstimate> {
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
