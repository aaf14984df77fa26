import { type Component, principalComponents } from "../math/principal-components";
import { stage, type Task } from "../task";
import { controlError, type Estimate, type Target } from "./error-control";
import { measuresOf } from "./measures";
import type { Revaluation } from "./revaluation";
import { allMoves } from "./scenarios";
import { type Dimension, sparseInterpolation } from "./sparse-grid";

/** A principal component as a dimension of the grid. */
interface Axis extends Dimension {
  /** The shock at the coordinate 1. */
  readonly reach: readonly number[];
}

/** The grid may take this share of the scenarios' number, up to a cap. Past that, repricing the tail is the better buy. */
const GRID_SHARE = 0.1;
const MOST_NODES = 200;
/** The share of the tolerance below which a term is left out. Many such terms add up. */
const NEGLIGIBLE = 0.02;
/** A component this much narrower than the first is the rounding of the quotes. */
const NARROWEST = 1e-5;

/** The profit in every scenario from a Chebyshev interpolant, with as many priced in full as the tolerance needs. */
export function* proxyEstimate(revaluation: Revaluation, target: Target): Task<Estimate> {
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
  const proxy = yield* stage(interpolation, 0, 0.5);
  return yield* stage(controlError(revaluation, proxy, remoteness(count, [ofRates, ofVols]), target), 0.5, 1);
}

/** Each spans its scores on both sides of 0, so that the grid's centre is today's market. */
function axesOf(components: readonly Component[], first: number, size: number): Axis[] {
  const ranges = components.map(({ scores }) => scores.reduce((most, score) => Math.max(most, Math.abs(score)), 0));
  const widest = Math.max(...ranges);
  return components
    .map(({ direction, scores }, k) => ({
      coordinates: scores.map((score) => score / ranges[k]),
      width: ranges[k] / widest,
      reach: Array.from({ length: size }, (_, factor) => ranges[k] * (direction[factor - first] ?? 0)),
    }))
    .filter(({ width }) => width > NARROWEST);
}

/**
 * How a scenario's error is taken to scale: 1, plus its squared length over the mean of that. The length is measured
 * both as it stands and with each component standardised, which picks out the odd shapes that a hedged book fears.
 */
function remoteness(count: number, kinds: readonly (readonly Component[])[]): Float64Array {
  const result = new Float64Array(count).fill(1);
  for (const components of kinds) {
    const total = components.reduce((sum, { variance }) => sum + variance, 0);
    for (const { scores, variance } of components) {
      const weight = (1 / total + 1 / (variance * components.length)) / 2;
      for (let i = 0; i < count; i++) result[i] += weight * scores[i] * scores[i];
    }
  }
  return result;
}
