// The Chebyshev proxy that chooses its own grid, in the principal components of each group of factors.

import { totalOf } from "../book/pricer";
import { type Component, principalComponents } from "../math/principal-components";
import { stage, type Task } from "../task";
import { controlError, type PnlEstimate, ResidualModel, type RiskTarget } from "./error-control";
import { measuresOf } from "./measures";
import type { Revaluation } from "./revaluation";
import { allMoves } from "./scenarios";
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
/** The time that components take grows with the cube of the factors, so a larger group is taken in pieces. */
const MOST_TOGETHER = 250;

/** The profit in every scenario from a Chebyshev interpolant, with as many priced in full as the tolerance needs. */
export function* proxyEstimate(revaluation: Revaluation, target: RiskTarget): Task<PnlEstimate> {
  const { scenarios, pricer } = revaluation;
  const { count, groups } = scenarios;
  const size = allMoves(scenarios).length;
  const axes: Axis[] = [];
  let first = 0;
  for (const { moves, needsVolPlaces } of groups) {
    if (!needsVolPlaces || pricer.volPlaces.length > 0)
      for (let from = 0; from < moves.length; from += MOST_TOGETHER)
        axes.push(...axesOf(yield* principalComponents(moves.slice(from, from + MOST_TOGETHER)), first + from, size));
    first += moves.length;
  }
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
