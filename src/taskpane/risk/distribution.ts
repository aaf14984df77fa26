export interface Bin {
  readonly from: number;
  readonly to: number;
  readonly size: number;
}

const MOST_BINS = 48;
const LEAST_BINS = 8;

/** Bins of equal width, each with its upper edge. One edge is at `edge`, so that no bin straddles it. */
export function histogram(values: readonly number[], edge: number): Bin[] {
  const [low, high] = [values.reduce((a, b) => Math.min(a, b)), values.reduce((a, b) => Math.max(a, b))];
  const wanted = Math.min(Math.max(Math.ceil(2 * Math.sqrt(values.length)), LEAST_BINS), MOST_BINS);
  const width = (high - low) / wanted || 1;
  const place = (value: number): number => Math.ceil((value - edge) / width) - 1;
  const first = place(low);
  const sizes = new Array<number>(place(high) - first + 1).fill(0);
  for (const value of values) sizes[place(value) - first]++;
  return sizes.map((size, i) => ({ from: edge + (first + i) * width, to: edge + (first + i + 1) * width, size }));
}

/** From each end, every one of the first ranks is kept, and then ever fewer. */
const THINNING = 1.06;

/** Two samples of one size, rank against rank. */
export function quantilePairs(first: readonly number[], second: readonly number[]): [number, number][] {
  const [xs, ys] = [first, second].map((sample) => Float64Array.from(sample).sort());
  const ranks = new Set<number>();
  for (let rank = 0; 2 * rank < xs.length; rank = Math.max(rank + 1, Math.floor(rank * THINNING)))
    ranks.add(rank).add(xs.length - 1 - rank);
  return [...ranks].sort((a, b) => a - b).map((rank) => [xs[rank], ys[rank]]);
}

/** Over every rank, drawn or not. */
export function largestGap(first: readonly number[], second: readonly number[]): number {
  const [xs, ys] = [first, second].map((sample) => Float64Array.from(sample).sort());
  return xs.reduce((most, x, rank) => Math.max(most, Math.abs(x - ys[rank])), 0);
}
