import type { Curve, Curves } from "../market/curves/curve";
import { risingDistinct } from "../lists";
import type { Task } from "../task";
import { type CashFlow, projectedAmount } from "../market/underlyings/cash-flows";

/** ∂value/∂ln P at some times of one curve. */
interface Exposures {
  readonly times: number[];
  readonly sizes: number[];
}

/** The days of a flow's rate that grow as one, with g = ln(P(from)/P(to)). */
interface Stretch {
  readonly from: number;
  readonly to: number;
  /** ∂value/∂g. */
  readonly slope: number;
  /** ∂ln(its own growth)/∂g, where stretches compound. */
  readonly share?: number;
}

function stretchesOf({ discount, projection }: Curves, { payment, gearing, from, to, daily }: CashFlow): Stretch[] {
  if (gearing === 0) return [];
  const { froms, tos, weights, isAveraged } = daily ?? { froms: [from], tos: [to], weights: [1], isAveraged: true };
  const ratios = froms.map((start, i) => Math.exp(projection.logDiscount(start) - projection.logDiscount(tos[i])));
  const growths = ratios.map((ratio, i) => (isAveraged ? 1 : 1 + weights[i] * (ratio - 1)));
  const size = growths.reduce((product, growth) => product * growth, gearing * discount.discount(payment));
  return ratios.map((ratio, i) => {
    const share = (weights[i] * ratio) / growths[i];
    return { from: froms[i], to: tos[i], slope: size * share, share: isAveraged ? undefined : share };
  });
}

function flowValue(curves: Curves, flow: CashFlow): number {
  return projectedAmount(curves, flow) * curves.discount.discount(flow.payment);
}

/** The first two derivatives of the value as every continuous zero rate of both curves rises alike. */
export function parallelRisk(curves: Curves, flows: readonly CashFlow[]): { delta: number; gamma: number } {
  let [delta, gamma] = [0, 0];
  for (const flow of flows) {
    // The first two derivatives through the forwards alone, and the first of the compounded growth's logarithm.
    let [first, second, compounded] = [0, 0, 0];
    for (const { from, to, slope, share = 0 } of stretchesOf(curves, flow)) {
      first += slope * (to - from);
      second += slope * (1 - share) * (to - from) ** 2;
      compounded += share * (to - from);
    }
    const [value, time] = [flowValue(curves, flow), flow.payment];
    delta += first - time * value;
    gamma += second + (compounded - 2 * time) * first + time * time * value;
  }
  return { delta, gamma };
}

/** The derivative of the value in the continuous zero rate at one pillar: through discounting, and through forwards. */
export interface BucketDelta {
  readonly time: number;
  readonly discount: number;
  readonly projection: number;
}

/** A bucket for each pillar of either curve, in order. They add up to the parallel delta. */
export function* bucketedDeltas(curves: Curves, flows: readonly CashFlow[]): Task<BucketDelta[]> {
  const discounting: Exposures = { times: [], sizes: [] };
  const projecting: Exposures = { times: [], sizes: [] };
  for (const flow of flows) {
    discounting.times.push(flow.payment);
    discounting.sizes.push(flowValue(curves, flow));
    for (const { from, to, slope } of stretchesOf(curves, flow)) {
      projecting.times.push(from, to);
      projecting.sizes.push(slope, -slope);
    }
  }
  const discount = yield* pillarDeltas(curves.discount, discounting, 0);
  const projection = yield* pillarDeltas(curves.projection, projecting, 0.5);
  return risingDistinct([...discount.keys(), ...projection.keys()]).map((time) => ({
    time,
    discount: discount.get(time) ?? 0,
    projection: projection.get(time) ?? 0,
  }));
}

/** ln P is linear in a curve's shifts, so any size gives the exact derivative. A large one loses the fewest digits. */
const SHIFT = 1;

/** The curve with its zero rate raised at one pillar, if it has that pillar. */
export function raisedAt(curve: Curve, pillar: number, size: number): Curve {
  return curve.shifted(Array.from(curve.pillars, (time) => (time === pillar ? size : 0)));
}

function* pillarDeltas(curve: Curve, { times, sizes }: Exposures, progress: number): Task<Map<number, number>> {
  const { pillars } = curve;
  const before = times.map((time) => curve.logDiscount(time));
  const deltas = new Map<number, number>();
  for (let pillar = 0; pillar < pillars.length; pillar++) {
    const moved = raisedAt(curve, pillars[pillar], SHIFT);
    let change = 0;
    for (let i = 0; i < times.length; i++) change += sizes[i] * (moved.logDiscount(times[i]) - before[i]);
    deltas.set(pillars[pillar], change / SHIFT);
    if (pillar % 8 === 7) yield { fraction: progress + pillar / pillars.length / 2 };
  }
  return deltas;
}
