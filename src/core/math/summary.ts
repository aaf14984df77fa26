import { sampleQuantiles } from "./quantiles";
import { sampleOf, standardError } from "./sample";

export interface Summary {
  readonly mean: number;
  /** Of the mean. */
  readonly standardError: number;
  readonly quantiles: readonly number[];
}

/** Of a figure over simulated paths, with quantiles at rising `levels`. It reorders the values. */
export function summarise(values: Float64Array, levels: readonly number[]): Summary {
  const sample = sampleOf(values);
  return { mean: sample.mean, standardError: standardError(sample), quantiles: sampleQuantiles(values, levels) };
}
