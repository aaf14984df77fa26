// Sobol points, scrambled by a random triangular matrix and a digital shift (Matoušek, 1998), as Brownian paths. The first
// dimensions set the ends of a path, and the later ones ever finer detail.

import { normalDensity, normalQuantile } from "./normal";
import { RandomStream } from "./random";
import { JOE_KUO } from "./sobol-directions";

/** A sequence has 2 to this power of points. */
const BITS = 24;

let directions: Int32Array[] | undefined;

/** By dimension, in the top bits of a word. */
export function sobolDirections(): readonly Int32Array[] {
  return (directions ??= [
    new Int32Array(BITS).map((_, k) => 1 << (31 - k)),
    ...JOE_KUO.split(",").map((row) => {
      const [polynomial, ...first] = row.trim().split(/\s+/).map(Number);
      const [degree, numbers] = [first.length, new Int32Array(BITS)];
      for (let k = 0; k < BITS; k++) {
        numbers[k] = k < degree ? first[k] << (31 - k) : numbers[k - degree] >>> degree;
        if (k >= degree)
          for (let i = 1; i <= degree; i++) if ((polynomial >> (degree - i)) & 1) numbers[k] ^= numbers[k - i];
      }
      return numbers;
    }),
  ]);
}

const CELLS = 2048;
/** Nearer an end than so many cells, the quantile is worked out in full. Elsewhere a cubic is within 1e-8 of it. */
const TAIL_CELLS = 32;
let quantiles: Float64Array | undefined;

/** Each node's quantile, and its slope by the cell. */
function quantileTable(): Float64Array {
  return new Float64Array(2 * CELLS).map((_, i) => {
    const quantile = normalQuantile(Math.max(i >> 1, 1) / CELLS);
    return i % 2 === 0 ? quantile : 1 / (CELLS * normalDensity(quantile));
  });
}

/** The sum, modulo 2, of the columns whose bits are set in `word`, from its top bit down. */
function matrixTimes(columns: Int32Array, word: number): number {
  let sum = 0;
  for (let bit = 0; bit < BITS; bit++) sum ^= columns[bit] & ((word << bit) >> 31);
  return sum;
}

/** One of many independent scramblings of the sequence. */
export class ScrambledSobol {
  private readonly scrambled: { numbers: Int32Array; shift: number }[];

  constructor(dimensions: number, random: RandomStream) {
    const word = (): number => (random.uniform() * 2 ** 32) | 0;
    this.scrambled = sobolDirections()
      .slice(0, dimensions)
      .map((plain) => {
        const columns = plain.map((_, bit) => (word() | (1 << 31)) >>> bit);
        return { numbers: plain.map((number) => matrixTimes(columns, number)), shift: word() };
      });
  }

  get dimensions(): number {
    return this.scrambled.length;
  }

  /** Sets every `stride`th of `into`, from `offset`, to one dimension of the points from number `first` on, as normals. */
  normals(dimension: number, first: number, into: Float64Array, offset: number, stride: number): void {
    const { numbers, shift } = this.scrambled[dimension];
    const table = (quantiles ??= quantileTable());
    let word = shift;
    for (let bit = 0, code = first ^ (first >> 1); code > 0; bit++, code >>= 1) if (code & 1) word ^= numbers[bit];
    for (let i = offset, next = first + 1; i < into.length; i += stride, next++) {
      const place = ((word >>> 0) + 0.5) * (CELLS / 2 ** 32);
      const cell = place | 0;
      if (cell < TAIL_CELLS || cell >= CELLS - TAIL_CELLS) into[i] = normalQuantile(place / CELLS);
      else {
        const t = place - cell;
        const rise = table[2 * cell + 2] - table[2 * cell];
        const left = table[2 * cell + 1] - rise;
        const right = table[2 * cell + 3] - rise;
        into[i] = table[2 * cell] + t * (rise + (1 - t) * (left - t * (left + right)));
      }
      word ^= numbers[31 - Math.clz32(next & -next)];
    }
  }
}

/** The steps in which a model draws its normal variables: each takes `width` of them for every path, all at once. */
export interface DrawPlan {
  /** From 0. */
  readonly times: readonly number[];
  readonly width: number;
}

/**
 * The Brownian bridge as a rotation. From the standardised moves over a whole span and a fresh draw, it makes those over
 * the first `share` of the span, in place of `whole`, and over the rest, in place of `fresh`.
 */
function splitSpan(whole: Float64Array, fresh: Float64Array, share: number): void {
  const cos = Math.sqrt(share);
  const sin = Math.sqrt(1 - share);
  for (let i = 0; i < whole.length; i++) {
    const move = whole[i];
    const draw = fresh[i];
    whole[i] = cos * move + sin * draw;
    fresh[i] = sin * move - cos * draw;
  }
}

/** Random numbers whose `fillNormals` gives the steps of a plan in turn. Any other draw is pseudo-random. */
export class BridgedStream extends RandomStream {
  /** Each step's normal variables, by path and then by motion. */
  private readonly steps: Float64Array[];
  private step = 0;

  /** @param first The number of the first of `paths` points. */
  constructor(
    plan: DrawPlan,
    points: ScrambledSobol,
    { first, paths, seed, stream }: Readonly<Record<"first" | "paths" | "seed" | "stream", number>>,
  ) {
    super(seed, stream);
    const { times, width } = plan;
    const [last, size] = [times.length - 1, paths * width];
    const all = new Float64Array(last * size);
    const steps = (this.steps = times.slice(1).map((_, k) => all.subarray(k * size, (k + 1) * size)));
    // Until it is split, a span's move stands in the place of its first step.
    const open = last > 0 ? [[0, 0, last]] : [];
    for (let order = 0; order < open.length; order++) {
      const [left, middle, right] = open[order];
      if ((order + 1) * width > points.dimensions) super.fillNormals(steps[middle]);
      else
        for (let motion = 0; motion < width; motion++)
          points.normals(order * width + motion, first, steps[middle], motion, width);
      if (order > 0)
        splitSpan(steps[left], steps[middle], (times[middle] - times[left]) / (times[right] - times[left]));
      if (middle - left > 1) open.push([left, (left + middle) >> 1, middle]);
      if (right - middle > 1) open.push([middle, (middle + right) >> 1, right]);
    }
  }

  override fillNormals(target: Float64Array): void {
    target.set(this.steps[this.step++]);
  }
}
