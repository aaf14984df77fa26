import type { Curves } from "../curves/curve";
import type { RandomStream } from "../math/random";
import type { CashFlows, FlowOption } from "./flows";

/**
 * What products need of a model of interest rates. It drives the discount curve, and the basis to the projection curve
 * is deterministic. So every product comes down to cash flows, and to options on them.
 */
export interface RateModel {
  /** Today's curves: the market's if the model is fitted to them, or else its own. */
  readonly curves: Curves;
  /** Years. Paths cross a longer span in several steps. Unset if any span is one step. */
  readonly longestStep?: number;
  /** About how many numbers each path holds and moves at every step. Unset if they are a few. */
  readonly pathWidth?: number;
  /** The variance of ∫r dt from `from` to `to`, as seen at `from`. Only a Gaussian model has one for all states. */
  compoundingVariance?(from: number, to: number): number;
  /** Today's value. */
  option(option: FlowOption): number;
  /** `count` paths, all at today's state. */
  paths(count: number): Paths;
}

/** States of a model at one time: the nodes of a lattice, or simulated paths. */
export interface States {
  readonly time: number;
  readonly size: number;
  /**
   * The value in each state of flows at `time` or later. The array may be longer than `size`. It is the caller's to change
   * and keep, but without `into` only until the states move to another time.
   */
  worth(flows: CashFlows, into?: Float64Array): Float64Array;
}

/** Paths under the risk-neutral measure, which move from date to date together. Nothing of their past is kept. */
export interface Paths extends States {
  /** Each of the model's factors, by path. */
  readonly factors: readonly Float64Array[];
  /** Moves on to a later time, by the exact transition where there is one. */
  advance(to: number, random: RandomStream): void;
  shortRates(into?: Float64Array): Float64Array;
  /** exp(−∫r dt) from today along each path. */
  discounts(into?: Float64Array): Float64Array;
}
