// Given the factor, each name moves the law of losses by p′(l) = (1 − q)·p(l) + q·p(l − loss) (Andersen, Sidenius and
// Basu, 2003).

import { fillBinomial } from "../../math/binomial";
import { addDefault, shareAbove, shareBelow } from "./loss-grid";

/** Groups smaller than this are added one name at a time. */
export const SMALLEST_BINOMIAL = 4;

/** What a grid's points stand for. */
export interface GridScale {
  readonly unit: number;
  /** The largest sum. */
  readonly most: number;
  /** Whether a point, other than 0, stands for all the sums within half a unit of it. */
  readonly isSpread: boolean;
}

/** The law of a sum of independent defaults, on the points of a grid. */
export class GridLaw {
  /** Points updated so far, as a measure of time spent. The caller may reset it. */
  work = 0;
  /** The law on `low` to `high`, and 0 elsewhere. Point k is at k + origin, so that reads below 0 are safe. */
  masses: Float64Array;
  low: number;
  high: number;
  /** The last place that matters. Mass that moves past it is dropped. */
  top = 0;
  private spare: Float64Array;
  private readonly binomial: Float64Array;
  private negligible = 0;

  /** @param origin More than the most points that one default moves. */
  constructor(
    readonly origin: number,
    points: number,
    largestGroup: number,
  ) {
    this.low = this.high = origin;
    this.masses = new Float64Array(origin + points);
    this.spare = new Float64Array(origin + points);
    this.binomial = new Float64Array(largestGroup + 1);
  }

  /** Starts again with no names. */
  reset(lastPoint: number, negligible: number): void {
    this.masses.fill(0, this.low, this.high + 1);
    this.masses[this.origin] = 1;
    this.low = this.high = this.origin;
    this.top = this.origin + lastPoint;
    this.negligible = negligible;
  }

  /** Becomes `other`, which has the same origin. */
  copy(other: GridLaw): void {
    const { masses } = this;
    masses.fill(0, this.low, this.high + 1);
    for (let k = other.low; k <= other.high; k++) masses[k] = other.masses[k];
    this.low = other.low;
    this.high = other.high;
    this.top = other.top;
    this.negligible = other.negligible;
  }

  /** Adds `count` equal names whose defaults each move the sum by `units`, which need not be whole. */
  add(probability: number, units: number, count: number): void {
    if (probability === 0 || units === 0) return;
    if (count >= SMALLEST_BINOMIAL) return this.addGroup(probability, units, count);
    const within = Math.min(units, this.top - this.origin + 2);
    const step = Math.max(Math.round(within), 1);
    for (let n = count; n > 0; n--) this.addName(probability, step, within - step);
  }

  addName(probability: number, step: number, offset: number): void {
    const high = Math.min(this.high + step + (offset === 0 ? 0 : 1), this.top);
    addDefault(this.masses, this.low, high, probability, step, offset);
    this.trim(this.low, high);
  }

  /** Adds four names of one whole `step`, from the row `first` on, in one pass. The origin must be over four steps. */
  addFour(probabilities: Float64Array, first: number, step: number): void {
    const { masses, low } = this;
    // The chances of 0, 1 and 2 defaults in each pair, and then of 0 to 4 in all.
    const a2 = probabilities[first] * probabilities[first + 1];
    const a0 = (1 - probabilities[first]) * (1 - probabilities[first + 1]);
    const a1 = probabilities[first] + probabilities[first + 1] - 2 * a2;
    const b2 = probabilities[first + 2] * probabilities[first + 3];
    const b0 = (1 - probabilities[first + 2]) * (1 - probabilities[first + 3]);
    const b1 = probabilities[first + 2] + probabilities[first + 3] - 2 * b2;
    const none = a0 * b0;
    const one = a0 * b1 + a1 * b0;
    const two = a0 * b2 + a1 * b1 + a2 * b0;
    const three = a1 * b2 + a2 * b1;
    const four = a2 * b2;
    const high = Math.min(this.high + 4 * step, this.top);
    for (let k = high; k >= low; k--)
      masses[k] =
        none * masses[k] +
        one * masses[k - step] +
        two * masses[k - 2 * step] +
        three * masses[k - 3 * step] +
        four * masses[k - 4 * step];
    this.trim(low, high);
  }

  /** Convolves with the binomial law of `count` equal names, built outwards from its mode so that nothing underflows. */
  addGroup(probability: number, units: number, count: number): void {
    const { masses, spare, binomial, low, high, top } = this;
    const { fewest, most } = fillBinomial(binomial, count, probability, this.negligible);
    for (let defaults = fewest; defaults <= most; defaults++) {
      const step = defaults === 0 ? 0 : Math.max(Math.round(defaults * units), 1);
      const offset = defaults * units - step;
      const chance = binomial[defaults];
      const below = shareBelow(offset);
      const above = shareAbove(offset);
      this.spread(step, chance * (1 - below - above));
      if (offset === 0) continue;
      this.spread(step - 1, chance * below);
      this.spread(step + 1, chance * above);
    }
    this.work += (most - fewest) * (high - low + 1);
    masses.fill(0, low, high + 1);
    this.masses = spare;
    this.spare = masses;
    const margin = Number.isInteger(units) ? 0 : 2;
    const first = low + Math.max(Math.round(fewest * units) - margin, 0);
    this.trim(Math.min(first, top), Math.min(high + Math.round(most * units) + margin, top));
  }

  /** E[min(sum, cap)], in units, for a cap up to the last point that matters. */
  cappedMean(cap: number): number {
    const { masses } = this;
    const place = this.origin + cap;
    const last = Math.min(this.high, place);
    let shortfall = 0;
    for (let k = this.low; k <= last; k++) shortfall += masses[k] * (place - k);
    return cap - shortfall;
  }

  /** Adds weight × P(sum ≤ K) to `results`, for each of the rising `strikes`. */
  addChancesAtMost(strikes: Float64Array, scale: GridScale, weight: number, results: Float64Array): void {
    const { masses, origin, high } = this;
    const { unit, most, isSpread } = scale;
    for (let s = 0, point = this.low, below = 0; s < strikes.length; s++) {
      const position = origin + strikes[s] / unit;
      const whole = isSpread ? Math.max(position - 0.5, origin) : position;
      for (; point <= high && point <= whole; point++) below += masses[point];
      const part = isSpread && point <= high ? masses[point] * Math.max(position + 0.5 - point, 0) : 0;
      results[s] += weight * (strikes[s] >= most ? 1 : below + part);
    }
  }

  /** Adds the law, moved up by `shift` and scaled by `chance`, to the one being built. */
  private spread(shift: number, chance: number): void {
    const { masses, spare } = this;
    const last = Math.min(this.high, this.top - shift);
    for (let k = this.low; k <= last; k++) spare[k + shift] += chance * masses[k];
  }

  /** Narrows the law to the points that hold mass. The tails are folded inwards, so that none is lost. */
  private trim(low: number, high: number): void {
    const { masses, negligible } = this;
    this.work += high - low;
    for (; high > low && Math.abs(masses[high]) < negligible; high--) {
      masses[high - 1] += masses[high];
      masses[high] = 0;
    }
    for (; low < high && Math.abs(masses[low]) < negligible; low++) {
      masses[low + 1] += masses[low];
      masses[low] = 0;
    }
    this.low = low;
    this.high = high;
  }
}

/**
 * Visits each row with the law of every name but one of that row's. Taking a name back out of a law is unstable, so the
 * rows are halved instead, and each half is added for the sake of the other.
 * @param laws One for each halving and one more. The first has been reset.
 */
export function eachLeftOut(
  laws: readonly GridLaw[],
  counts: Int32Array,
  add: (law: GridLaw, row: number, count: number) => void,
  visit: (law: GridLaw, row: number) => void,
): void {
  const descend = (depth: number, first: number, end: number): void => {
    const law = laws[depth];
    if (end - first === 1) {
      add(law, first, counts[first] - 1);
      return visit(law, first);
    }
    const middle = (first + end) >> 1;
    laws[depth + 1].copy(law);
    for (let row = middle; row < end; row++) add(laws[depth + 1], row, counts[row]);
    descend(depth + 1, first, middle);
    for (let row = first; row < middle; row++) add(law, row, counts[row]);
    descend(depth, middle, end);
  };
  descend(0, 0, counts.length);
}

/** A law on which any default may pass the last of its `points`. */
export function roomyLaw(points: number, counts: Int32Array): GridLaw {
  return new GridLaw(points + 4, points + 2, Math.max(...counts));
}

/** The laws that `eachLeftOut` needs. */
export function lawsByHalving(points: number, counts: Int32Array): GridLaw[] {
  return Array.from({ length: Math.ceil(Math.log2(counts.length)) + 1 }, () => roomyLaw(points, counts));
}
