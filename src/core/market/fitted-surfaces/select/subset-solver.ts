/** Σw·xxᵀ, Σw·xy and Σw·y² over some quotes: all that a least-squares fit, or its squared error, needs of them. */
export class CrossProducts {
  /** Row by row, and only up to the diagonal. */
  readonly gram: Float64Array;
  readonly cross: Float64Array;
  total = 0;

  constructor(readonly size: number) {
    this.gram = new Float64Array(size * size);
    this.cross = new Float64Array(size);
  }

  /** @param rows The terms' values, quote by quote. */
  gather(rows: Float64Array, linear: readonly number[], weights: ArrayLike<number>): void {
    const { size, gram, cross } = this;
    gram.fill(0);
    cross.fill(0);
    this.total = 0;
    for (let i = 0, row = 0; i < linear.length; i++, row += size) {
      if (weights[i] === 0) continue;
      this.total += weights[i] * linear[i] * linear[i];
      for (let a = 0; a < size; a++) {
        const weighted = weights[i] * rows[row + a];
        cross[a] += weighted * linear[i];
        for (let b = 0; b <= a; b++) gram[a * size + b] += weighted * rows[row + b];
      }
    }
  }
}

/** A term with less than this share of its squared length outside the span of those before it gets a coefficient of 0. */
const DEPENDENT = 1e-12;

/**
 * Fits subset after subset of the terms from one date's normal equations. A subset is a bit mask. The work on the
 * terms that it shares with the one before, from the lowest bit up, is kept: in the order of `subsetsOf` each costs
 * one new row of a Cholesky factor.
 */
export class SubsetSolver {
  /** The subset's terms, rising. */
  readonly terms: Int32Array;
  count = 0;
  /** Row d holds the coefficients of the fit on the first d + 1 terms. */
  readonly coefficients: Float64Array;
  /** Row d of the inverse Cholesky factor, and the quotes' coordinate along it. */
  private readonly inverse: Float64Array;
  private readonly along: Float64Array;
  private mask = 0;

  constructor(private readonly moments: CrossProducts) {
    const { size } = moments;
    this.terms = new Int32Array(size);
    this.coefficients = new Float64Array(size * size);
    this.inverse = new Float64Array(size * size);
    this.along = new Float64Array(size);
  }

  /** Call it when the moments change. */
  reset(): void {
    this.mask = this.count = 0;
  }

  solve(mask: number): void {
    const changed = mask ^ this.mask;
    if (changed === 0) return;
    const lowest = 31 - Math.clz32(changed & -changed);
    while (this.count > 0 && this.terms[this.count - 1] >= lowest) this.count--;
    for (let rest = mask & (-1 << lowest); rest !== 0; rest &= rest - 1) this.add(31 - Math.clz32(rest & -rest));
    this.mask = mask;
  }

  private add(term: number): void {
    const { terms, inverse, along, coefficients } = this;
    const { size, gram, cross } = this.moments;
    const depth = this.count++;
    const row = depth * size;
    const own = term * size;
    terms[depth] = term;
    let square = gram[own + term];
    let rest = cross[term];
    for (let i = 0; i < depth; i++) {
      let shared = 0;
      for (let a = 0; a <= i; a++) shared += inverse[i * size + a] * gram[own + terms[a]];
      inverse[row + i] = 0;
      for (let a = 0; a <= i; a++) inverse[row + a] -= shared * inverse[i * size + a];
      square -= shared * shared;
      rest -= shared * along[i];
    }
    const scale = square > DEPENDENT * gram[own + term] ? 1 / Math.sqrt(square) : 0;
    const step = (along[depth] = rest * scale);
    for (let a = 0; a < depth; a++)
      coefficients[row + a] = coefficients[row - size + a] + step * (inverse[row + a] *= scale);
    inverse[row + depth] = scale;
    coefficients[row + depth] = step * scale;
  }

  /** Σw·(y − ŷ)² over the quotes of other moments. */
  squaredError({ size, gram, cross, total }: CrossProducts): number {
    const { terms, count, coefficients } = this;
    const row = (count - 1) * size;
    let sum = total;
    for (let a = 0; a < count; a++) {
      const own = terms[a] * size;
      let inner = 0.5 * coefficients[row + a] * gram[own + terms[a]] - cross[terms[a]];
      for (let b = 0; b < a; b++) inner += coefficients[row + b] * gram[own + terms[b]];
      sum += 2 * coefficients[row + a] * inner;
    }
    return sum > 0 ? sum : 0;
  }
}

export function sizeOf(mask: number): number {
  let size = 0;
  for (let rest = mask; rest !== 0; rest &= rest - 1) size++;
  return size;
}

/** The subsets of `least` to `most` of the terms, each after those that it extends. */
export function subsetsOf(terms: number, least: number, most: number): number[] {
  const masks: number[] = [];
  const extend = (mask: number, from: number, size: number): void => {
    if (size >= least) masks.push(mask);
    if (size < most) for (let term = from; term < terms; term++) extend(mask | (1 << term), term + 1, size + 1);
  };
  extend(0, 0, 0);
  return masks;
}
