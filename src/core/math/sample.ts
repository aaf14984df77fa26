import { sampleQuantiles } from "./quantiles";

/** A mean over paths, as it builds up. */
export interface Sample {
  readonly size: number;
  readonly mean: number;
  /** The sum of squares about the mean. */
  readonly squares: number;
}

export function sampleOf(values: Float64Array): Sample {
  const size = values.length;
  // Sums about one of the values lose no digits to a large mean.
  const origin = values[0];
  let sum = 0;
  let squares = 0;
  for (let i = 0; i < size; i++) {
    sum += values[i] - origin;
    squares += (values[i] - origin) * (values[i] - origin);
  }
  return { size, mean: origin + sum / size, squares: Math.max(squares - (sum * sum) / size, 0) };
}

export function pooled(first: Sample, second: Sample): Sample {
  const size = first.size + second.size;
  const gap = second.mean - first.mean;
  return {
    size,
    mean: first.mean + (gap * second.size) / size,
    squares: first.squares + second.squares + (gap * gap * first.size * second.size) / size,
  };
}

export function standardError({ size, squares }: Sample): number {
  return Math.sqrt(squares / (size - 1) / size);
}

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
