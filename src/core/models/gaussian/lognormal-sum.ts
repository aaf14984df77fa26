import { NoSolution } from "../../errors";
import { normalCdf } from "../../math/normal";
import { findRoot } from "../../math/roots";

/** A normal variable lies further out than this with a probability of 1e-19. */
const REACH = 9;
const SCAN_CELLS = 96;
const MOST_NEWTON_STEPS = 12;
/** The price is stationary in the root, and the last step is taken, so its error is of the fourth order in this. */
const LAST_STEP = 1e-4;
/** Beyond this the exponentials overflow. */
export const LARGEST_LOADING = 15;

/** The sum f(z) = Σ weightᵢ · exp(−loadingᵢ·z − loadingᵢ²/2) of a standard normal z. Its mean is Σ weightᵢ. */
export class LognormalSum {
  size = 0;
  weights = new Float64Array(0);
  /** Rising. */
  loadings = new Float64Array(0);
  private terms = new Float64Array(0);
  private readonly scan = new Float64Array(SCAN_CELLS + 1);

  resize(size: number): void {
    this.size = size;
    if (size > this.terms.length)
      [this.weights, this.loadings, this.terms] = [0, 1, 2].map(() => new Float64Array(2 * size));
  }

  /** E[max(f, 0)]. With one root this is Jamshidian's decomposition. It holds for any signs of the weights. */
  positivePart(): number {
    const { size, weights, loadings } = this;
    let [gains, losses] = [0, 0];
    for (let i = 0; i < size; i++)
      if (weights[i] > 0) gains += weights[i];
      else losses -= weights[i];
    if (gains === 0 || losses === 0 || loadings[0] === loadings[size - 1]) return Math.max(gains - losses, 0);
    if (!(Math.max(-loadings[0], loadings[size - 1]) < LARGEST_LOADING)) throw tooVolatile();

    const root = this.newtonRoot();
    const side = Number.isFinite(root) ? this.sideAboveLoneRoot() : 0;
    return Math.max(side === 0 ? this.scannedPositivePart() : this.meanBeyond(root, side), 0);
  }

  /** E[f] over z above (1) or below (−1) the bound. */
  private meanBeyond(bound: number, side: number): number {
    const { size, weights, loadings } = this;
    let mean = 0;
    for (let i = 0; i < size; i++) mean += weights[i] * normalCdf(-side * (bound + loadings[i]));
    return mean;
  }

  /** Newton's method on ln(gains/losses), which is nearly a straight line. It leaves the terms near the root. */
  private newtonRoot(): number {
    const { size, weights, loadings, terms } = this;
    let z = 0;
    for (let count = 0; count < MOST_NEWTON_STEPS; count++) {
      let gains = 0;
      let losses = 0;
      let gainsFall = 0;
      let lossesFall = 0;
      for (let i = 0; i < size; i++) {
        const term = (terms[i] = weights[i] * Math.exp(-loadings[i] * (z + loadings[i] / 2)));
        if (term > 0) {
          gains += term;
          gainsFall += term * loadings[i];
        } else {
          losses -= term;
          lossesFall -= term * loadings[i];
        }
      }
      const step = Math.log(gains / losses) / (gainsFall / gains - lossesFall / losses);
      z += step;
      if (!(Math.abs(step) > LAST_STEP)) return z;
    }
    return NaN;
  }

  /**
   * The sign of f above the root, or 0 if there may be other roots. There is none if the partial sums of the terms
   * at the root keep one sign (by summation by parts, since the loadings rise).
   */
  private sideAboveLoneRoot(): number {
    const { size, terms } = this;
    const side = Math.sign(terms[0]);
    let head = 0;
    let tail = 0;
    for (let i = 0; i + 1 < size; i++) {
      head += terms[i];
      tail += terms[size - 1 - i];
      if (!(side * head > 0 && side * tail < 0)) return 0;
    }
    return side;
  }

  private scannedPositivePart(): number {
    const { size, weights, loadings, scan } = this;
    const from = -REACH - loadings[size - 1];
    const stride = (REACH - loadings[0] - from) / SCAN_CELLS;
    scan.fill(0);
    for (let i = 0; i < size; i++) {
      const ratio = Math.exp(-loadings[i] * stride);
      let term = weights[i] * Math.exp(-loadings[i] * (from + loadings[i] / 2));
      for (let cell = 0; cell <= SCAN_CELLS; cell++, term *= ratio) scan[cell] += term;
    }
    let mean = scan[0] > 0 ? this.meanBeyond(-Infinity, 1) : 0;
    for (let cell = 0; cell < SCAN_CELLS; cell++) {
      if (scan[cell] > 0 === scan[cell + 1] > 0) continue;
      const low = from + cell * stride;
      const bracket = { low, high: low + stride, atLow: scan[cell], atHigh: scan[cell + 1] };
      const root = findRoot((z) => this.at(z), bracket, 1e-8);
      mean += (scan[cell] > 0 ? -1 : 1) * this.meanBeyond(root, 1);
    }
    return mean;
  }

  private at(z: number): number {
    const { size, weights, loadings } = this;
    let value = 0;
    for (let i = 0; i < size; i++) value += weights[i] * Math.exp(-loadings[i] * (z + loadings[i] / 2));
    return value;
  }
}

export function tooVolatile(): NoSolution {
  return new NoSolution(
    "make bond prices too volatile to compute. Lower the volatility, raise the mean reversion, or shorten the trade.",
    "params",
  );
}
