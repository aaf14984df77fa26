/** A column with less than this share of its length outside the span of those before it adds nothing to them. */
const DEPENDENT = 1e-11;

function dot(a: ArrayLike<number>, b: ArrayLike<number>): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

/** QR by modified Gram-Schmidt, for a few columns inside a search, where a matrix library's overhead would dominate. */
class Factors {
  private readonly q: number[][] = [];
  /** R, column by column. */
  readonly r: number[][] = [];

  /** @param previous Its work is reused for as many leading columns as are the very same arrays. */
  constructor(
    private readonly columns: readonly (readonly number[])[],
    previous?: Factors,
  ) {
    let shared = 0;
    for (; shared < columns.length && previous?.columns[shared] === columns[shared]; shared++) {
      this.q.push(previous.q[shared]);
      this.r.push(previous.r[shared]);
    }
    for (let j = shared; j < columns.length; j++) {
      const rest = columns[j].slice();
      const along = this.sweep(rest);
      const length = Math.sqrt(dot(rest, rest));
      const isNew = length > DEPENDENT * Math.sqrt(dot(along, along));
      const shrink = isNew ? 1 / length : 0;
      for (let i = 0; i < rest.length; i++) rest[i] *= shrink;
      along.push(isNew ? length : 0);
      while (along.length < columns.length) along.push(0);
      this.q.push(rest);
      this.r.push(along);
    }
  }

  /** Takes the part that the columns span out of `values`, and returns its coordinates. */
  sweep(values: number[]): number[] {
    const along: number[] = [];
    for (const unit of this.q) {
      const size = dot(unit, values);
      for (let i = 0; i < values.length; i++) values[i] -= size * unit[i];
      along.push(size);
    }
    return along;
  }

  /** R⁻¹ times `along`. A dependent column gets 0. */
  solve(along: readonly number[]): number[] {
    const { r } = this;
    const x = along.slice();
    for (let j = x.length - 1; j >= 0; j--) {
      x[j] = r[j][j] === 0 ? 0 : x[j] / r[j][j];
      for (let i = 0; i < j; i++) x[i] -= r[j][i] * x[j];
    }
    return x;
  }
}

/** Linear least squares on a few fixed columns, with each coefficient between bounds. Equal bounds hold one fixed. */
export class BoundedRegression {
  private readonly factors: Factors;

  /** @param previous One with as many columns, of which the first may be the same: it saves time. */
  constructor(
    columns: readonly (readonly number[])[],
    private readonly lower: readonly number[],
    private readonly upper: readonly number[],
    previous?: BoundedRegression,
  ) {
    this.factors = new Factors(columns, previous?.factors);
  }

  coefficients(values: readonly number[]): number[] {
    const { factors, lower, upper } = this;
    const target = factors.sweep(values.slice());
    const x = factors.solve(target);
    return x.every((value, j) => value >= lower[j] && value <= upper[j]) ? x : this.withinBounds(target, x);
  }

  /** An active-set search for the least ‖Rx − target‖. */
  private withinBounds(target: readonly number[], unbounded: readonly number[]): number[] {
    const { lower, upper } = this;
    const { r } = this.factors;
    const x = unbounded.map((value, j) => Math.min(Math.max(value, lower[j]), upper[j]));
    const held = x.map((value, j) => value !== unbounded[j] || lower[j] === upper[j]);
    const residual = (): number[] => target.map((value, i) => r.reduce((rest, c, j) => rest - c[i] * x[j], value));
    for (let round = 0; round < 8 * x.length; round++) {
      const free = x.map((_, j) => j).filter((j) => !held[j]);
      const factors = new Factors(free.map((j) => r[j]));
      const step = factors.solve(factors.sweep(residual()));
      const walls = free.map((j, k) => (step[k] > 0 ? upper[j] : lower[j]));
      const rooms = free.map((j, k) => (step[k] === 0 ? Infinity : (walls[k] - x[j]) / step[k]));
      const share = Math.min(1, ...rooms);
      free.forEach((j, k) => {
        held[j] = rooms[k] <= share;
        x[j] = held[j] ? walls[k] : x[j] + share * step[k];
      });
      if (share < 1) continue;

      const rest = residual();
      const pulls = x.map((value, j) =>
        held[j] && lower[j] < upper[j] ? dot(r[j], rest) * (value === lower[j] ? 1 : -1) : 0,
      );
      const strongest = Math.max(...pulls);
      if (!(strongest > 0)) break;
      held[pulls.indexOf(strongest)] = false;
    }
    return x;
  }
}
