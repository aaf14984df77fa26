import { fillBinomial } from "../math/binomial";
import { addDefault, gridTiers, type LossGrid, shareAbove, shareBelow } from "../models/copula/loss-grid";
import { momentsOf, reachOf, poolTotal } from "../models/copula/loss-moments";

/** One step of the recursion: a single name, or all but one of a row's equal names at once. */
interface Stage {
  readonly row: number;
  readonly names: number;
}

/** The sums from `floor` to `cap`. A floor of 0 or less is none. */
export interface Layer {
  readonly floor: number;
  readonly cap: number;
}

/**
 * What one more default adds to a layer's expected part of the sum, for a name in each row, given independent defaults.
 *
 * Taking a name back out of the law divides by its survival, which is unstable. So the law of the names before each is
 * kept on a tape, and a pass backwards meets it with the part of the layer that the names after it leave unfilled.
 * Both passes only average.
 */
class DefaultImpact {
  /** Points updated so far, as a measure of time spent. The caller may reset it. */
  work = 0;
  private readonly stages: Stage[] = [];
  private readonly largestAmount: number;
  private readonly total: number;
  /** Point k is at k + origin, which is also the most points that one default moves. `top` is the last below the cap. */
  private readonly origin: number;
  private readonly top: number;
  /** The expected part of the layer left unfilled, from each point: after every name, and at the stage at hand. */
  private readonly lastShortfalls: Float64Array;
  private readonly shortfalls: Float64Array;
  private readonly masses: Float64Array;
  private readonly binomial: Float64Array;
  private tape = new Float64Array(1024);
  /** For each stage, the points that held mass before it, and where they are on the tape. */
  private readonly lows: Int32Array;
  private readonly highs: Int32Array;
  private readonly starts: Int32Array;

  constructor(
    private readonly amounts: Float64Array,
    private readonly counts: Int32Array,
    private readonly grid: LossGrid,
    private readonly layer: Layer,
  ) {
    counts.forEach((count, row) => {
      if (grid.steps[row] === 0) return;
      if (grid.offsets[row] === 0 && count > 2) this.stages.push({ row, names: count - 1 }, { row, names: 1 });
      else for (let n = 0; n < count; n++) this.stages.push({ row, names: 1 });
    });
    this.largestAmount = Math.max(...amounts);
    this.total = poolTotal(amounts, counts);
    const origin = (this.origin = Math.max(...grid.steps) + 1);
    const mostPoints = grid.steps.reduce((sum, step, i) => sum + counts[i] * (step + 1), 0);
    const cap = Math.min(layer.cap, mostPoints * grid.unit);
    this.top = origin + Math.floor(cap / grid.unit);
    this.masses = new Float64Array(this.top + 1);
    this.shortfalls = new Float64Array(this.top + origin + 1);
    this.lastShortfalls = this.shortfalls.map((_, x) =>
      Math.max(cap - Math.max((x - origin) * grid.unit, layer.floor), 0),
    );
    [this.lows, this.highs, this.starts] = [0, 0, 0].map(() => new Int32Array(this.stages.length));
    this.binomial = new Float64Array(Math.max(...counts) + 1);
  }

  /** Fills `impacts`. Each one's error, times its name's chance of survival, is of the order of `negligible`. */
  fill(probabilities: Float64Array, negligible: number, impacts: Float64Array): void {
    const { amounts, largestAmount } = this;
    const { floor, cap } = this.layer;
    const { mean, variance } = momentsOf(amounts, this.counts, probabilities);
    const reach = reachOf(variance, largestAmount, negligible) + largestAmount;
    const [least, most] = [Math.max(mean - reach, 0), Math.min(mean + reach, this.total * (1 - 1e-12))];
    this.work += amounts.length;
    if (floor <= least && cap >= most) return impacts.set(amounts);
    impacts.fill(0);
    if (cap <= least || floor >= most) return;
    this.recordLaws(probabilities, negligible);
    this.meetShortfalls(probabilities, negligible, impacts);
  }

  private recordLaws(probabilities: Float64Array, negligible: number): void {
    const { stages, masses, origin, top } = this;
    let [low, high, used] = [origin, origin, 0];
    masses.fill(0)[origin] = 1;
    for (let s = 0; s < stages.length; s++) {
      const size = Math.max(high - low + 1, 0);
      if (used + size > this.tape.length) this.growTape(used + size);
      const { tape } = this;
      const start = used - low;
      for (let x = low; x <= high; x++) tape[start + x] = masses[x];
      this.lows[s] = low;
      this.highs[s] = high;
      this.starts[s] = start;
      used += size;
      if (size === 0) continue;

      const { row, names } = stages[s];
      const [probability, step, offset] = [probabilities[row], this.grid.steps[row], this.grid.offsets[row]];
      if (names > 1) {
        const { fewest, most } = fillBinomial(this.binomial, names, probability, negligible);
        masses.fill(0, low, high + 1);
        for (let k = fewest; k <= most; k++)
          for (let x = low, shift = k * step, chance = this.binomial[k]; x <= high && x + shift <= top; x++)
            masses[x + shift] += chance * tape[start + x];
        high = Math.min(high + most * step, top);
      } else {
        high = Math.min(high + step + 1, top);
        addDefault(masses, low, high, probability, step, offset);
      }
      this.work += 4 * size;
      while (high >= low && Math.abs(masses[high]) < negligible) masses[high--] = 0;
      while (low <= high && Math.abs(masses[low]) < negligible) masses[low++] = 0;
    }
  }

  private growTape(size: number): void {
    const longer = new Float64Array(Math.ceil(1.5 * size));
    longer.set(this.tape);
    this.tape = longer;
  }

  private meetShortfalls(probabilities: Float64Array, negligible: number, impacts: Float64Array): void {
    const { stages, shortfalls, binomial, tape, origin, top } = this;
    const { steps, offsets } = this.grid;
    shortfalls.set(this.lastShortfalls);
    for (let s = stages.length - 1; s >= 0; s--) {
      const { row, names } = stages[s];
      const [probability, step, offset] = [probabilities[row], steps[row], offsets[row]];
      const [low, high, start] = [this.lows[s], this.highs[s], this.starts[s]];
      // An earlier name's default, however unlikely, takes the sum up to one step past the points that hold mass.
      const end = Math.min(high + origin, top);
      if (names > 1) {
        const { fewest, most } = fillBinomial(binomial, names, probability, negligible);
        for (let x = low; x <= end; x++) {
          let shortfall = 0;
          for (let k = fewest; k <= most && x + k * step <= top; k++)
            shortfall += binomial[k] * shortfalls[x + k * step];
          shortfalls[x] = shortfall;
        }
        continue;
      }
      const [below, above] = [shareBelow(offset), shareAbove(offset)];
      const level = 1 - below - above;
      let [impact, lower, middle] = [0, shortfalls[low + step - 1], shortfalls[low + step]];
      for (let x = low; x <= end; x++) {
        const upper = shortfalls[x + step + 1];
        const fall = shortfalls[x] - (below * lower + level * middle + above * upper);
        if (x <= high) impact += tape[start + x] * fall;
        shortfalls[x] -= probability * fall;
        lower = middle;
        middle = upper;
      }
      impacts[row] = impact;
    }
  }
}

/** Impacts that add up to the layer's. A low floor needs a finer grid than its cap can afford, and so a pass of its own. */
export function defaultImpacts(
  amounts: Float64Array,
  counts: Int32Array,
  layer: Layer,
): { sign: number; part: DefaultImpact }[] {
  const strikes = Float64Array.of(layer.floor, layer.cap);
  const tiers = gridTiers(amounts, counts, strikes);
  return tiers.map(({ grid, first }, tier) => ({
    sign: tier === 0 ? 1 : -1,
    part: new DefaultImpact(amounts, counts, grid, tiers.length === 1 ? layer : { floor: 0, cap: strikes[first] }),
  }));
}
