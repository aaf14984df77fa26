import type { RandomStream } from "../../math/random";
import type { CashFlows } from "../../products/flows";
import type { Paths } from "../rate-model";
import { type Slice, valueAt } from "./log-grid";
import type { RateLevel } from "./lognormal-level";

/** The lattice cannot tell a bond's price from 0 below this. */
export const SMALLEST_BOND = 1e-12;

/** What paths need of their model. */
export interface LognormalDynamics {
  readonly level: RateLevel;
  readonly longestStep: number;
  /** The value of the flows at `time` as a function of x. */
  valuesAt(time: number, flows: CashFlows): Slice;
}

/** Exact steps of x, with the rate integrated by the trapezoid rule. */
export class LognormalPaths implements Paths {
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
    for (let i = 0; i < steps; i++) {
      const first = level.integral(time + i * length, time + (i + 0.5) * length);
      const second = level.integral(time + (i + 0.5) * length, Math.min(time + (i + 1) * length, to));
      for (let path = 0; path < size; path++) {
        xs[path] = decay * xs[path] + deviation * random.normal();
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
