import { CHEBYSHEV_NODES, nodeWeights } from "../math/chebyshev";
import { countAtMost } from "../math/search";
import { SAME_TIME } from "../time/timeline";
import type { Amounts, Registry } from "./ladder";
import type { ExposureModel } from "./models/model";

const NODES = CHEBYSHEV_NODES.length;
/** The relative error allowed in a bond's price, in the model's extreme states. */
const TOLERANCE = 1e-9;
/** Halfway between nodes, where the error is largest. */
const CHECKS = CHEBYSHEV_NODES.slice(1).map((_, k) => Math.cos(((k + 0.5) * Math.PI) / (NODES - 1)));

/**
 * A few bonds that stand for all of a book's at one time. On any path, a bond's price over its forward price today is
 * smooth in the maturity, so it is interpolated. That makes the cost of a path independent of the number of flows.
 */
export class BondBasis {
  readonly maturities: number[] = [];
  /** By place in the registry: the first bond that stands for it, and whether the next ones do too. */
  private readonly firsts: Int32Array;
  private readonly isSpread: Uint8Array;
  private readonly weights: Float64Array;

  constructor(
    private readonly model: ExposureModel,
    private readonly registry: Registry,
    private readonly time: number,
    extremes: (maturity: number) => number[],
  ) {
    const order = registry.inOrder();
    this.firsts = new Int32Array(order.length);
    this.isSpread = new Uint8Array(order.length);
    this.weights = new Float64Array(NODES * order.length);
    const times = order.map((place) => registry.maturities[place]);
    const cover = (from: number, to: number): void => {
      if (to - from <= NODES) for (let i = from; i < to; i++) this.keep(order[i]);
      else if (!this.interpolate(order.slice(from, to), times[from], times[to - 1], extremes)) {
        // Prices bend most at the short end.
        const cut = Math.max(countAtMost(times, times[from] + (times[to - 1] - times[from]) / 3), from + 1);
        cover(from, Math.min(cut, to - 1));
        cover(Math.min(cut, to - 1), to);
      }
    };
    cover(countAtMost(times, time - 2 * SAME_TIME), order.length);
  }

  /** The holdings of each of the few bonds that are worth as much as the amounts. */
  project({ places, amounts }: Amounts): Float64Array {
    const { firsts, isSpread, weights } = this;
    const holdings = new Float64Array(this.maturities.length);
    for (let i = 0; i < places.length; i++) {
      const first = firsts[places[i]];
      const amount = amounts[i];
      if (!isSpread[places[i]]) holdings[first] += amount;
      else for (let k = 0, at = NODES * places[i]; k < NODES; k++) holdings[first + k] += amount * weights[at + k];
    }
    return holdings;
  }

  private keep(place: number): void {
    this.firsts[place] = this.maturities.push(Math.max(this.registry.maturities[place], this.time)) - 1;
  }

  /** False if the prices from `low` to `high` are not smooth enough. */
  private interpolate(places: number[], low: number, high: number, extremes: (maturity: number) => number[]): boolean {
    const { weights, registry } = this;
    const { discount } = this.model.rates.curves;
    const [middle, radius] = [(low + high) / 2, (high - low) / 2];
    const maturityAt = (x: number): number => Math.max(middle + radius * x, this.time);
    const ratiosAt = (x: number): number[] =>
      extremes(maturityAt(x)).map((bond) => bond / discount.discount(maturityAt(x)));
    const atNodes = CHEBYSHEV_NODES.map(ratiosAt);
    const trial = new Float64Array(NODES);
    const isSmooth = CHECKS.every((x) => {
      nodeWeights(x, trial, 0);
      return ratiosAt(x).every((ratio, state) => {
        const interpolated = atNodes.reduce((sum, ratios, k) => sum + trial[k] * ratios[state], 0);
        return Math.abs(interpolated - ratio) <= TOLERANCE * ratio;
      });
    });
    if (!isSmooth) return false;

    const first = this.maturities.length;
    this.maturities.push(...CHEBYSHEV_NODES.map(maturityAt));
    const growths = CHEBYSHEV_NODES.map((x) => 1 / discount.discount(maturityAt(x)));
    for (const place of places) {
      this.firsts[place] = first;
      this.isSpread[place] = 1;
      nodeWeights((registry.maturities[place] - middle) / radius, weights, NODES * place);
      for (let k = 0; k < NODES; k++) weights[NODES * place + k] *= registry.discounts[place] * growths[k];
    }
    return true;
  }
}
