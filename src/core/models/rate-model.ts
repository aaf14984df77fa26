import type { Curves } from "../market/curves/curve";
import type { RandomStream } from "../math/random";
import type { FlowOption } from "../products/flow-options";
import type { CompoundingLaw, StagedProduct, States } from "../products/stages";
import type { Task } from "../task";

/**
 * What products need of a model of interest rates. It drives the discount curve, and the basis to the projection curve
 * is deterministic. So every product comes down to cash flows, and to options on them.
 */
export interface RateModel extends CompoundingLaw {
  /** Today's curves: the market's if the model is fitted to them, or else its own. */
  readonly curves: Curves;
  /** Years. Paths cross a longer span in several steps. Unset if any span is one step. */
  readonly longestStep?: number;
  /** About how many numbers each path holds and moves at every step. Unset if they are a few. */
  readonly pathWidth?: number;

  /** Today's value. */
  option(option: FlowOption): number;
  /** `count` paths, all at today's state. */
  paths(count: number): Paths;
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

/** A change to the market, for a sensitivity. */
export interface Bump {
  /** Added to every continuous zero rate of both curves. */
  readonly rates?: number;
  /** Added to every volatility. Never negative. */
  readonly volatility?: number;
  /** Years that pass with no move in the forward rates. */
  readonly age?: number;
}

/** Gives today's value by backward induction. */
export type Induction<Model extends RateModel> = (model: Model, product: StagedProduct) => Task<number>;
