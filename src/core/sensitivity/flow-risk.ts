import type { Curve, Curves } from "../market/curves/curve";
import { risingDistinct } from "../lists";
import type { Task } from "../task";
import { asOnePeriod, type CashFlow, projectedAmount } from "../market/underlyings/cash-flows";

/** ∂value/∂ln P at some times of one curve. */
interface Exposures {
  readonly times: number[];
  readonly sizes: number[];
}

/** The value of the part of a flow that is proportional to P(from)/P(to). */
function gearedValue({ discount, projection }: Curves, { payment, gearing, from, to }: CashFlow): number {
  if (gearing === 0) return 0;
  return gearing * Math.exp(projection.logDiscount(from) - projection.logDiscount(to) + discount.logDiscount(payment));
}

function flowValue(curves: Curves, flow: CashFlow): number {
  return projectedAmount(curves, flow) * curves.discount.discount(flow.payment);
}

/** The first two derivatives of the value as every continuous zero rate of both curves rises alike. */
export function parallelRisk(curves: Curves, flows: readonly CashFlow[]): { delta: number; gamma: number } {
  let [delta, gamma] = [0, 0];
  for (const flow of flows.map((daily) => asOnePeriod(curves, daily))) {
    const [value, geared] = [flowValue(curves, flow), gearedValue(curves, flow)];
    const [time, span] = [flow.payment, flow.to - flow.from];
    delta += span * geared - time * value;
    gamma += span * (span - 2 * time) * geared + time * time * value;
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
  for (const flow of flows.map((daily) => asOnePeriod(curves, daily))) {
    discounting.times.push(flow.payment);
    discounting.sizes.push(flowValue(curves, flow));
    if (flow.gearing === 0) continue;
    const geared = gearedValue(curves, flow);
    projecting.times.push(flow.from, flow.to);
    projecting.sizes.push(geared, -geared);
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
