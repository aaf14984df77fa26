import { fillBinomial } from "../math/binomial";
import { gridTiers, type LossGrid, shareAbove, shareBelow } from "./loss-grid";
import { momentsOf, reachOf, totalOf } from "./loss-moments";

/** One step of the recursion: a single name, or all but one of a row's equal names at once. */
interface Stage {
  readonly row: number;
  readonly names: number;
}

/**
 * What one more default adds to E[min(sum, cap)], for a name in each row, given independent defaults.
 *
 * Taking a name back out of the law divides by its survival, which is unstable. So the law of the names before each is
 * kept on a tape, and a pass backwards meets it with the shortfall E[(cap − x − the names after it)⁺]. Both passes only average.
 */
export class DefaultImpact {
  /** Points updated so far, as a measure of time spent. The caller may reset it. */
  work = 0;
  private readonly grid: LossGrid;
  private readonly stages: Stage[] = [];
  private readonly largestAmount: number;
  private readonly total: number;
  /** The last point below the cap, and the most points that one default moves. */
  private readonly top: number;
  private readonly longestStep: number;
  private readonly shortfalls: Float64Array;
  private readonly masses: Float64Array;
  private tape = new Float64Array(1024);
  /** For each stage, the points that held mass before it, and where they are on the tape. */
  private readonly lows: Int32Array;
  private readonly highs: Int32Array;
  private readonly starts: Int32Array;
  /** The stage at hand moves the sum by `shifts[k]` points with probability `chances[k]`, for k from `first` to `last`. */
  private readonly chances: Float64Array;
  private readonly shifts: Int32Array;
  private first = 0;
  private last = 0;

  /** @param cap Above 0. */
  constructor(
    private readonly amounts: Float64Array,
    private readonly counts: Int32Array,
    private readonly cap: number,
  ) {
    const grid = (this.grid = gridTiers(amounts, counts, Float64Array.of(cap))[0].grid);
    counts.forEach((count, row) => {
      if (grid.steps[row] === 0) return;
      if (grid.offsets[row] === 0 && count > 2) this.stages.push({ row, names: count - 1 }, { row, names: 1 });
      else for (let n = 0; n < count; n++) this.stages.push({ row, names: 1 });
    });
    this.largestAmount = Math.max(...amounts);
    this.total = totalOf(amounts, counts);
    this.top = Math.floor(Math.min(cap, this.total) / grid.unit);
    this.longestStep = Math.max(...grid.steps) + 1;
    this.masses = new Float64Array(this.top + 1);
    this.shortfalls = new Float64Array(this.top + this.longestStep + 1);
    [this.lows, this.highs, this.starts] = [0, 0, 0].map(() => new Int32Array(this.stages.length));
    this.chances = new Float64Array(Math.max(...counts) + 4);
    this.shifts = new Int32Array(this.chances.length);
  }

  /**
   * Fills `impacts` with E[min(others + amount, cap) − min(others, cap)] for one name of each row. Its error, times
   * that name's chance of survival, is of the order of `negligible`.
   */
  fill(probabilities: Float64Array, negligible: number, impacts: Float64Array): void {
    const { amounts, cap, largestAmount } = this;
    const { mean, variance } = momentsOf(amounts, this.counts, probabilities);
    const reach = reachOf(variance, largestAmount, negligible) + largestAmount;
    this.work += amounts.length;
    if (cap >= Math.min(mean + reach, this.total * (1 - 1e-12))) return impacts.set(amounts);
    impacts.fill(0);
    if (cap <= mean - reach) return;
    this.recordLaws(probabilities, negligible);
    this.meetShortfalls(probabilities, negligible, impacts);
  }

  private setStage({ row, names }: Stage, probability: number, negligible: number): void {
    const { chances, shifts } = this;
    const [step, offset] = [this.grid.steps[row], this.grid.offsets[row]];
    if (names > 1) {
      ({ fewest: this.first, most: this.last } = fillBinomial(chances, names, probability, negligible));
      for (let k = this.first; k <= this.last; k++) shifts[k] = k * step;
      return;
    }
    this.first = shifts[0] = 0;
    this.last = offset === 0 ? 1 : 3;
    chances[0] = 1 - probability;
    chances[2] = probability * shareBelow(offset);
    chances[3] = probability * shareAbove(offset);
    chances[1] = probability - chances[2] - chances[3];
    shifts[1] = step;
    shifts[2] = step - 1;
    shifts[3] = step + 1;
  }

  private recordLaws(probabilities: Float64Array, negligible: number): void {
    const { stages, masses, chances, shifts, top, longestStep } = this;
    let [low, high, used] = [0, 0, 0];
    masses[0] = 1;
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

      this.setStage(stages[s], probabilities[stages[s].row], negligible);
      let highest = Math.min(high + (stages[s].names > 1 ? shifts[this.last] : longestStep), top);
      for (let x = low; x <= highest; x++) masses[x] = 0;
      for (let k = this.first; k <= this.last; k++) {
        const [chance, shift] = [chances[k], shifts[k]];
        for (let x = low, end = Math.min(high, top - shift); x <= end; x++)
          masses[x + shift] += chance * tape[start + x];
      }
      this.work += 3 * size * (this.last - this.first + 2);
      while (highest >= low && Math.abs(masses[highest]) < negligible) highest--;
      while (low <= highest && Math.abs(masses[low]) < negligible) low++;
      high = highest;
    }
  }

  private growTape(size: number): void {
    const longer = new Float64Array(Math.ceil(1.5 * size));
    longer.set(this.tape);
    this.tape = longer;
  }

  private meetShortfalls(probabilities: Float64Array, negligible: number, impacts: Float64Array): void {
    const { stages, shortfalls, chances, shifts, tape, top, longestStep } = this;
    const { unit, steps, offsets } = this.grid;
    for (let x = 0; x <= top; x++) shortfalls[x] = this.cap - x * unit;
    for (let s = stages.length - 1; s >= 0; s--) {
      const { row, names } = stages[s];
      const [low, high, start] = [this.lows[s], this.highs[s], this.starts[s]];
      if (names === 1) {
        const [step, below, above] = [steps[row], shareBelow(offsets[row]), shareAbove(offsets[row])];
        let impact = 0;
        for (let x = low; x <= high; x++) {
          const level = shortfalls[x + step];
          const bend = below * (shortfalls[x + step - 1] - level) + above * (shortfalls[x + step + 1] - level);
          impact += tape[start + x] * (shortfalls[x] - level - bend);
        }
        impacts[row] = impact;
      }
      // An earlier name's default, however unlikely, takes the sum up to one step past the points that hold mass.
      this.setStage(stages[s], probabilities[row], negligible);
      const { first, last } = this;
      for (let x = low, end = Math.min(high + longestStep, top); x <= end; x++) {
        let shortfall = 0;
        for (let k = first; k <= last; k++)
          if (x + shifts[k] <= top) shortfall += chances[k] * shortfalls[x + shifts[k]];
        shortfalls[x] = shortfall;
      }
    }
  }
}
