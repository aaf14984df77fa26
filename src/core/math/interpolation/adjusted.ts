import { LuDecomposition, Matrix } from "ml-matrix";
import { steffen } from "./cubics";
import { type Interpolant, intervalOf, type Points, secants } from "./interpolant";

const KERNEL = [1, 0.7, 0.3, 0.1];
/** Of the range of X. */
const KERNEL_STEP = 0.01;
const NEWTON_STEPS = 40;
const HALVINGS = 12;

/**
 * The node values that `outcome` maps to `targets`, by damped Newton steps from the targets themselves. The map is
 * piecewise linear, so the steps end once they find the right piece. The caller checks the result.
 */
function adjust(targets: readonly number[], outcome: (nodes: readonly number[]) => number[]): readonly number[] {
  const scale = Math.max(...targets.map(Math.abs));
  const missesOf = (nodes: readonly number[]): number[] => outcome(nodes).map((value, i) => value - targets[i]);
  let nodes = targets;
  let misses = missesOf(nodes);
  for (let step = 0; step < NEWTON_STEPS && Math.hypot(...misses) > 2e-15 * scale; step++) {
    const nudge = 1e-8 * scale;
    const columns = nodes.map((_, j) =>
      missesOf(nodes.map((node, i) => (i === j ? node + nudge : node))).map((miss, i) => (miss - misses[i]) / nudge),
    );
    const jacobian = new LuDecomposition(new Matrix(columns).transpose());
    const newton = jacobian.isSingular() ? misses : jacobian.solve(Matrix.columnVector(misses)).getColumn(0);
    const better = descend(nodes, newton, misses, missesOf) ?? descend(nodes, misses, misses, missesOf);
    if (!better) break;
    nodes = better;
    misses = missesOf(nodes);
  }
  return nodes;
}

function descend(
  nodes: readonly number[],
  move: readonly number[],
  misses: readonly number[],
  missesOf: (nodes: readonly number[]) => number[],
): number[] | undefined {
  for (let halvings = 0; halvings < HALVINGS; halvings++) {
    const trial = nodes.map((node, i) => node - move[i] / 2 ** halvings);
    if (Math.hypot(...missesOf(trial)) < Math.hypot(...misses)) return trial;
  }
  return undefined;
}

/** Steffen's curve, averaged over a short kernel. Its nodes are moved until the average hits the data. */
export function convolution({ xs, ys }: Points): Interpolant {
  const smoothed = (nodes: readonly number[]): Interpolant => smooth(steffen({ xs, ys: nodes }), xs);
  return smoothed(
    adjust(ys, (nodes) => {
      const curve = smoothed(nodes);
      return xs.map((x) => curve.value(x));
    }),
  );
}

/** Near an end, the taps that would fall outside fade out with their mirror images, so that the curve has no jump. */
function smooth(curve: Interpolant, xs: readonly number[]): Interpolant {
  const [start, end] = [xs[0], xs[xs.length - 1]];
  const step = KERNEL_STEP * (end - start);
  function average(x: number): { value: number; slope: number } {
    const [room, roomSlope] = x - start < end - x ? [(x - start) / step, 1 / step] : [(end - x) / step, -1 / step];
    let [sum, sumSlope, total, totalSlope] = [curve.value(x), curve.slope(x), KERNEL[0], 0];
    for (let tap = 1; tap < KERNEL.length && tap < room; tap++) {
      const fade = Math.min(room - tap, 1);
      const weight = KERNEL[tap] * fade * fade * (3 - 2 * fade);
      const weightSlope = KERNEL[tap] * 6 * fade * (1 - fade) * roomSlope;
      const pair = curve.value(x - tap * step) + curve.value(x + tap * step);
      sum += weight * pair;
      sumSlope += weightSlope * pair + weight * (curve.slope(x - tap * step) + curve.slope(x + tap * step));
      total += 2 * weight;
      totalSlope += 2 * weightSlope;
    }
    return { value: sum / total, slope: (sumSlope - (sum / total) * totalSlope) / total };
  }
  return { value: (x) => average(x).value, slope: (x) => average(x).slope };
}

/** The integral of a Steffen curve, whose values at the intervals' midpoints are solved so that it hits the data. */
export function integral(points: Points): Interpolant {
  const { xs, ys } = points;
  const knots = [xs[0], ...xs.slice(1).map((x, i) => (x + xs[i]) / 2), xs[xs.length - 1]];
  function integrate(nodes: readonly number[]): Interpolant {
    const derivative = steffen({ xs: knots, ys: [nodes[0], ...nodes, nodes[nodes.length - 1]] });
    const levels = [ys[0]];
    for (let i = 1; i < knots.length; i++) levels.push(levels[i - 1] + derivative.area(i - 1, knots[i]));
    return {
      value(x) {
        const i = intervalOf(knots, x);
        return levels[i] + derivative.area(i, x);
      },
      slope: (x) => derivative.value(x),
    };
  }
  return integrate(
    adjust(secants(points).slopes, (nodes) => {
      const curve = integrate(nodes);
      return secants({ xs, ys: xs.map((x) => curve.value(x)) }).slopes;
    }),
  );
}
