// ln r is Gaussian: d ln r = (θ(t) − k·ln r) dt + σ dW (Dothan, 1978; Black and Karasinski, 1991).

import { BadInput } from "../../errors";
import { asPercent } from "../../format";
import { type Curves, singleCurve } from "../../market/curves/curve";
import { normalDensity } from "../../math/normal";
import { gaussLegendre } from "../../math/quadrature";
import type { RandomStream } from "../../math/random";
import { signChanges } from "../../math/roots";
import { type CashFlows, discountedValue, type FlowOption, payment } from "../../products/flow-options";
import type { Paths } from "../rate-model";
import { type LogFactor, LognormalLattice, type LogSlice, REACH, valueAt } from "./lognormal-lattice";
import { FittedLevel, GivenLevel, type RateLevel } from "./lognormal-level";
import type { Reverting, ShortRateModel } from "./model";

/** The lattice cannot tell a bond's price from 0 below this. */
const SMALLEST_BOND = 1e-12;

/** What paths need of their model. */
export interface LognormalDynamics {
  readonly level: RateLevel;
  readonly longestStep: number;
  /** The value of the flows at `time` as a function of x. */
  valuesAt(time: number, flows: CashFlows): LogSlice;
}

/** Exact steps of x, with the rate integrated by the trapezoid rule. */
class LognormalPaths implements Paths {
  time = 0;
  /** x, the logarithm of the short rate over its median. */
  readonly factors: readonly [Float64Array];
  /** eˣ. */
  private readonly growths: Float64Array;
  private readonly integrals: Float64Array;

  constructor(
    private readonly model: LognormalDynamics,
    readonly size: number,
  ) {
    this.factors = [new Float64Array(size)];
    this.growths = new Float64Array(size).fill(1);
    this.integrals = new Float64Array(size);
  }

  advance(to: number, random: RandomStream): void {
    const { size, growths, integrals, time } = this;
    if (to === time) return;
    const { level, longestStep } = this.model;
    const [xs] = this.factors;
    level.lattice.sizeAt(to);
    const steps = Math.max(Math.ceil((to - time) / longestStep - 1e-9), 1);
    const length = (to - time) / steps;
    const decay = Math.exp(-level.lattice.factor.reversion * length);
    const deviation = Math.sqrt(level.lattice.variance(length));
    const normals = new Float64Array(size);
    for (let i = 0; i < steps; i++) {
      random.fillNormals(normals);
      const first = level.integral(time + i * length, time + (i + 0.5) * length);
      const second = level.integral(time + (i + 0.5) * length, Math.min(time + (i + 1) * length, to));
      for (let path = 0; path < size; path++) {
        xs[path] = decay * xs[path] + deviation * normals[path];
        const growth = Math.exp(xs[path]);
        integrals[path] += first * growths[path] + second * growth;
        growths[path] = growth;
      }
    }
    this.time = to;
  }

  shortRates(into: Float64Array = new Float64Array(this.size)): Float64Array {
    const median = this.model.level.at(this.time);
    for (let path = 0; path < this.size; path++) into[path] = median * this.growths[path];
    return into;
  }

  discounts(into: Float64Array = new Float64Array(this.size)): Float64Array {
    for (let path = 0; path < this.size; path++) into[path] = Math.exp(-this.integrals[path]);
    return into;
  }

  worth(flows: CashFlows, into: Float64Array = new Float64Array(this.size)): Float64Array {
    const [xs] = this.factors;
    const values = this.model.valuesAt(this.time, flows);
    const [amount] = flows.amounts;
    const floor = flows.amounts.length === 1 && amount > 0 ? SMALLEST_BOND * amount : -Infinity;
    for (let path = 0; path < this.size; path++) into[path] = Math.max(valueAt(values, xs[path]), floor);
    return into;
  }
}

const SCAN_CELLS = 60;
/** How far a given short rate may lie from its median, in ln r. */
const FURTHEST_RATE = 40;

/** r = g(t)·eˣ with a Gaussian x. Dothan, exponential Vasicek and Black-Karasinski differ in their level g. */
class LognormalModel implements ShortRateModel, LognormalDynamics {
  readonly longestStep: number;
  /** Blocks of paths ask for the same values one after another. */
  private latest: { readonly key: string; readonly values: LogSlice } | undefined;

  constructor(
    readonly level: RateLevel,
    readonly curves: Curves = singleCurve(level.curve),
  ) {
    this.longestStep = 2 * level.lattice.step;
  }

  valuesAt(time: number, flows: CashFlows): LogSlice {
    const key = `${time} ${flows.times.join()} ${flows.amounts.join()}`;
    if (this.latest?.key !== key)
      this.latest = { key, values: this.level.lattice.rollBack(this.level.integral, flows, time) };
    return this.latest.values;
  }

  bondGivenRate(time: number, maturity: number, rate: number): number {
    const { level } = this;
    const median = level.at(time);
    const x = rate === median ? 0 : Math.log(rate / median);
    if (!(Math.abs(x) < FURTHEST_RATE))
      throw new BadInput(
        `${asPercent(rate)} is out of reach of a lognormal short rate, which is never 0 or negative, and whose median ` +
          `at that time is ${asPercent(median)}. Enter a rate above 0, nearer to that.`,
        "rate",
      );
    const values = level.lattice.rollBack(level.integral, payment(maturity), time, Math.abs(x));
    // Rolling back has checked the curve. Its own price is the one that options agree with.
    if (time === 0 && x === 0) return level.curve.discount(maturity);
    return Math.min(Math.max(valueAt(values, x), SMALLEST_BOND), 1);
  }

  /** E[discount × max(value, 0)] over x at the expiry, by Gauss-Legendre rules that break at the exercise boundary. */
  option({ expiry, flows }: FlowOption): number {
    const { level } = this;
    const values = level.lattice.rollBack(level.integral, flows, expiry);
    const forward = discountedValue(level.curve, flows);
    const deviation = Math.sqrt(level.lattice.variance(expiry));
    if (deviation === 0) return Math.max(forward, 0);
    const discounts = level.discountsAt(expiry);

    // The lattice misses the flows' value by a trifle. Making that good keeps put-call parity.
    const prices = level.lattice.weighted(discounts, expiry);
    const offset = (values.length - prices.length) / 2;
    const missed = prices.reduce((left, price, i) => left - price * values[i + offset], forward);
    const correction = missed / prices.reduce((sum, price) => sum + price);
    const worth = (z: number): number => valueAt(values, deviation * z) + correction;

    const stride = (2 * REACH) / SCAN_CELLS;
    const scan = Array.from({ length: SCAN_CELLS + 1 }, (_, i) => worth(i * stride - REACH));
    const edges = [-REACH, ...signChanges(worth, scan, -REACH, stride), REACH];
    const density = (z: number): number => normalDensity(z) * valueAt(discounts, deviation * z) * worth(z);
    // Only the side that is out of the money is integrated.
    const side = forward > 0 ? -1 : 1;
    let timeValue = 0;
    for (let i = scan[0] > 0 === side > 0 ? 0 : 1; i + 1 < edges.length; i += 2)
      timeValue += side * integral(density, edges[i], edges[i + 1], 1.5 / Math.max(deviation, 1));
    return Math.max(forward, 0) + Math.max(timeValue, 0);
  }

  paths(count: number): Paths {
    return new LognormalPaths(this, count);
  }

  refitted(curves: Curves, moreSigma: number): LognormalModel {
    const { factor, step } = this.level.lattice;
    return blackKarasinski(curves, { ...factor, sigma: factor.sigma + moreSigma }, step);
  }
}

function integral(f: (z: number) => number, from: number, to: number, widest: number): number {
  const { nodes, weights } = gaussLegendre(8);
  const panels = Math.ceil((to - from) / widest);
  const width = (to - from) / panels;
  let sum = 0;
  for (let panel = 0; panel < panels; panel++)
    for (let i = 0; i < nodes.length; i++) sum += width * weights[i] * f(from + (panel + nodes[i]) * width);
  return sum;
}

const usualLattice = (factor: LogFactor): LognormalLattice => new LognormalLattice(factor);

/** dr = a·r dt + σ·r dW. */
export function dothan(r0: number, a: number, sigma: number, latticeOf = usualLattice): LognormalModel {
  const lattice = latticeOf({ reversion: 0, sigma });
  return new LognormalModel(new GivenLevel(lattice, (time) => r0 * Math.exp((a - (sigma * sigma) / 2) * time)));
}

/** d ln r = k(ln θ − ln r)dt + σ dW. */
export function exponentialVasicek(
  r0: number,
  { k, theta, sigma }: Reverting,
  latticeOf = usualLattice,
): LognormalModel {
  const lattice = latticeOf({ reversion: k, sigma });
  return new LognormalModel(new GivenLevel(lattice, (time) => r0 * (r0 / theta) ** Math.expm1(-k * time)));
}

/** d ln r = (θ(t) − a·ln r)dt + σ dW, where θ reprices the discount curve. */
export function blackKarasinski(curves: Curves, factor: LogFactor, step?: number): LognormalModel {
  return new LognormalModel(new FittedLevel(new LognormalLattice(factor, step), curves.discount), curves);
}
