import type { RandomStream } from "../../math/random";
import type { Paths, RateModel } from "../../models/rate-model";
import type { FlowOption } from "../../products/flow-options";
import type { StagedProduct } from "../../products/stages";
import type { Task } from "../../task";

/** Sets a value on each of the paths. */
export type PathValues = (paths: Paths, into: Float64Array) => void;

/** What a simulation of exposure needs of a model. Paths alone serve linear trades; the rest adds products, or speed. */
export interface ExposureModel {
  /** For a refusal: "CIR". */
  readonly name: string;
  readonly rates: RateModel;
  /** True if values depend on the first factor alone, and that may be overwritten to look at other states. */
  readonly isOneFactor: boolean;
  /** The same dynamics, with every zero rate raised by `shift`. */
  shifted(shift: number): ExposureModel;
  /** Moves the paths on to `to`, and returns others that go over that step again, to the same ends. */
  bridge?(paths: Paths, to: number, random: RandomStream): Paths;
  /** A bond's price at `time` in a few states that paths hardly ever pass. They tell how smooth it is in its maturity. */
  extremeBonds?(time: number): (maturity: number) => number[];
  /** The value of the options from `first` on, at a time by which none of those has expired. */
  options?(options: readonly FlowOption[]): (time: number, first: number) => PathValues;
  /** At each stage of the product, the value of the later ones. */
  continuations?(product: StagedProduct): Task<PathValues[]>;
  /** About how many numbers each of those holds. */
  readonly continuationSize?: number;
}
