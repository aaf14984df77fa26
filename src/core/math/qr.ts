import { listDot } from "./vectors";

/** A column with less than this share of its length outside the span of those before it adds nothing to them. */
const DEPENDENT = 1e-11;

/** QR by modified Gram-Schmidt, for a few columns inside a search, where a matrix library's overhead would dominate. */
export class QrFactors {
  private readonly q: number[][] = [];
  /** R, column by column. */
  readonly r: number[][] = [];

  /** @param previous Its work is reused for as many leading columns as are the very same arrays. */
  constructor(
    private readonly columns: readonly (readonly number[])[],
    previous?: QrFactors,
  ) {
    let shared = 0;
    for (; shared < columns.length && previous?.columns[shared] === columns[shared]; shared++) {
      this.q.push(previous.q[shared]);
      this.r.push(previous.r[shared]);
    }
    for (let j = shared; j < columns.length; j++) {
      const rest = columns[j].slice();
      const along = this.sweep(rest);
      const length = Math.sqrt(listDot(rest, rest));
      const isNew = length > DEPENDENT * Math.sqrt(listDot(along, along));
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
      const size = listDot(unit, values);
      for (let i = 0; i < values.length; i++) values[i] -= size * unit[i];
      along.push(size);
    }
    return along;
  }

  /** Q·R⁻ᵀ times `slopes`: given a value's derivatives in the solution, those in the values that were fitted. */
  solveTransposed(slopes: ArrayLike<number>): Float64Array {
    const { q, r } = this;
    const along: number[] = [];
    const result = new Float64Array(q[0].length);
    for (let j = 0; j < r.length; j++) {
      let rest = slopes[j];
      for (let i = 0; i < j; i++) rest -= r[j][i] * along[i];
      along.push(r[j][j] === 0 ? 0 : rest / r[j][j]);
      if (along[j] !== 0) for (let i = 0; i < result.length; i++) result[i] += along[j] * q[j][i];
    }
    return result;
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
