// A Chebyshev tensor of a given size in the scenarios' first principal components. The others are dropped and nothing is
// corrected, so that the error of the interpolation itself can be set against its pricings.

import { BadInput, NoSolution } from "../errors";
import { plural } from "../format";
import { ChebyshevTensor, tensorNodes } from "../math/chebyshev";
import { principalComponents } from "../math/principal-components";
import { dot, sumOf } from "../math/vectors";
import type { Task } from "../task";
import type { Revaluation } from "./revaluation";

const NODES_BETWEEN_YIELDS = 1_000_000;

/** The interpolant's profit in every scenario. */
export function* fixedGridProfits(revaluation: Revaluation, points: readonly number[]): Task<Float64Array> {
  const { scenarios, pricer } = revaluation;
  // Groups have units of their own, so each is scaled to the same total variance.
  const factors = scenarios.groups.flatMap(({ moves, needsVolPlaces }) => {
    const isRead = !needsVolPlaces || pricer.volPlaces.length > 0;
    const size = isRead ? Math.sqrt(sumOf(moves.map((series) => dot(series, series)))) : 0;
    return moves.map((series) => ({ size, scaled: series.map((move) => size && move / size) }));
  });
  const components = yield* principalComponents(
    factors.map(({ scaled }) => scaled),
    points.length,
  );
  if (components.length < points.length)
    throw new BadInput(
      `asks for ${plural(points.length, "component")}, but the scenarios have ${components.length}. Ask for no more.`,
      "options",
      "points",
    );
  const axes = components.map(({ scores }, k) => {
    const reach = scores.reduce((most, score) => Math.max(most, Math.abs(score)), 0);
    return { from: -reach, to: reach, points: points[k] };
  });
  const shockAt = (node: readonly number[]): number[] =>
    factors.map(({ size }, factor) => size * sumOf(node.map((score, k) => score * components[k].direction[factor])));
  const values = yield* revaluation.underShocks(tensorNodes(axes).map(shockAt));
  if (values.some(Number.isNaN))
    throw new NoSolution(
      "the book has no price at a corner of this grid. Take fewer components, or leave the grid to the proxy.",
      "options",
      "points",
    );

  const tensor = new ChebyshevTensor(axes, values);
  const pnl = new Float64Array(scenarios.count);
  const stride = Math.ceil(NODES_BETWEEN_YIELDS / values.length);
  for (let i = 0; i < pnl.length; i++) {
    pnl[i] = tensor.value(components.map(({ scores }) => scores[i]));
    if (i % Math.min(stride, 10_000) === 0) yield;
  }
  return pnl;
}
