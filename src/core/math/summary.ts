import { sampleQuantiles } from "./quantiles";

export interface Summary {
  readonly mean: number;
  /** Of the mean. */
  readonly standardError: number;
  readonly quantiles: readonly number[];
}

/** Of a figure over simulated paths, with quantiles at rising `levels`. It reorders the values. */
export function summarise(values: Float64Array, levels: readonly number[]): Summary {
  const size = values.length;
  // Sums about one of the values lose no digits to a large mean.
  const origin = values[0];
  let sum = 0;
  let squares = 0;
  for (let i = 0; i < size; i++) {
    sum += values[i] - origin;
    squares += (values[i] - origin) ** 2;
  }
  const variance = Math.max(squares - (sum * sum) / size, 0) / (size - 1);
  return {
    mean: origin + sum / size,
    standardError: Math.sqrt(variance / size),
    quantiles: sampleQuantiles(values, levels),
  };
}
