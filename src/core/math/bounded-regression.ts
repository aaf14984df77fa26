import { QrFactors } from "./qr";
import { listDot } from "./vectors";

/** Linear least squares on a few fixed columns, with each coefficient between bounds. Equal bounds hold one fixed. */
export class BoundedRegression {
  private readonly factors: QrFactors;

  /** @param previous One with as many columns, of which the first may be the same: it saves time. */
  constructor(
    columns: readonly (readonly number[])[],
    private readonly lower: readonly number[],
    private readonly upper: readonly number[],
    previous?: BoundedRegression,
  ) {
    this.factors = new QrFactors(columns, previous?.factors);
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
      const factors = new QrFactors(free.map((j) => r[j]));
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
        held[j] && lower[j] < upper[j] ? listDot(r[j], rest) * (value === lower[j] ? 1 : -1) : 0,
      );
      const strongest = Math.max(...pulls);
      if (!(strongest > 0)) break;
      held[pulls.indexOf(strongest)] = false;
    }
    return x;
  }
}
