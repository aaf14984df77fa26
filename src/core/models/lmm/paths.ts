import { quickExp } from "../../math/exponentials";
import type { RandomStream } from "../../math/random";
import type { CashFlows } from "../../products/flow-options";
import type { Paths } from "../rate-model";
import type { GridFlows } from "./grid";
import { type Dynamics, eachStretch, type Volatilities } from "./volatility";

/** A step is cut up until no forward's logarithm gains more variance than this in it. */
const STEP_VARIANCE = 0.04;
/** Lognormal forwards can explode. A path whose rates reach 10,000% has no value left, and they are held there. */
const CEILING = 100;

/** The longest step, in years: a whole fraction of the period. */
export function stepFor(period: number, { vols, scales }: Volatilities): number {
  return (
    period / Math.max(Math.ceil((period * (Math.max(...vols) * Math.max(...scales)) ** 2) / STEP_VARIANCE - 1e-9), 1)
  );
}

/**
 * Paths under the spot measure, whose numeraire rolls over the bond to the next grid date. A forward sets the
 * numeraire's growth when it fixes, but moves on without drift to the end of its period, so that short bonds between
 * grid dates keep their volatility.
 */
export class MarketPaths implements Paths {
  time = 0;
  /** Each forward plus the shift. */
  readonly factors: readonly Float64Array[];
  /** The forward whose period is running. */
  private running = 0;
  /** The bond to the end of the running period, over the numeraire. */
  private readonly deflated: Float64Array;
  /** By path and factor: a step's Brownian moves, and room for the sums in its drift. */
  private readonly moves: Float64Array;
  private readonly driftSums: Float64Array;

  /** @param last The last forward to simulate. None depends on later ones. */
  constructor(
    private readonly dynamics: Dynamics & { readonly longestStep: number },
    readonly size: number,
    last = dynamics.grid.forwards,
  ) {
    const { grid, factors } = dynamics;
    this.factors = Array.from({ length: last + 1 }, (_, i) => new Float64Array(size).fill(grid.shifted[i]));
    this.deflated = new Float64Array(size).fill(grid.bonds[1]);
    this.moves = new Float64Array(size * factors.count);
    this.driftSums = new Float64Array(size * factors.count);
  }

  /** @param onStep Is shown each step's period, and its Brownian moves by path and factor. */
  advance(to: number, random: RandomStream, onStep?: (index: number, moves: Float64Array) => void): void {
    const { grid } = this.dynamics;
    const { moves } = this;
    const last = grid.indexAt(to);
    eachStretch(grid, this.time, to, (index, years) => {
      this.rollTo(index);
      const steps = Math.max(Math.ceil(years / this.dynamics.longestStep - 1e-6), 1);
      const root = Math.sqrt(years / steps);
      for (let step = 0; step < steps; step++) {
        random.fillNormals(moves);
        for (let i = 0; i < moves.length; i++) moves[i] *= root;
        onStep?.(index, moves);
        this.evolve(years / steps);
      }
    });
    this.rollTo(last);
    this.time = to;
  }

  private rollTo(index: number): void {
    const { period, shift } = this.dynamics.grid;
    const { deflated, size } = this;
    while (this.running < index) {
      const fixed = this.factors[++this.running];
      for (let path = 0; path < size; path++) deflated[path] /= 1 + period * (fixed[path] - shift);
    }
  }

  /**
   * One predictor-corrector step in logs, on the mean of the drifts at its two ends. A drift sums over earlier forwards
   * only, whose ends are known by then, so a forward predicts only its own term.
   */
  private evolve(years: number): void {
    const { grid, vols, scales } = this.dynamics;
    const { count, loadings } = this.dynamics.factors;
    const { size, running, moves, driftSums } = this;
    // ∂ln(1 + τL)/∂ln(L + s) is x/(x + offset), with x = L + s.
    const offset = 1 / grid.period - grid.shift;
    // Each path's moves, plus the drift that the forwards so far lend to later ones.
    driftSums.set(moves);
    for (let i = running; i < this.factors.length; i++) {
      const shifted = this.factors[i];
      const vol = scales[running] * vols[i - running];
      const variance = vol * vol * years;
      const inDrift = i > running ? 1 : 0;
      const row = i * count;
      for (let path = 0, at = 0; path < size; path++, at += count) {
        let move = 0;
        for (let f = 0; f < count; f++) move += loadings[row + f] * driftSums[at + f];
        const start = shifted[path];
        const before = (inDrift * start) / (start + offset);
        const predicted = start * quickExp(vol * move + variance * (before - 0.5));
        const after = (inDrift * predicted) / (predicted + offset);
        const correction = 0.5 * variance * (after - before);
        shifted[path] = Math.min(predicted * (1 + correction * (1 + 0.5 * correction)), CEILING);
        const lent = 0.5 * years * vol * (before + after);
        for (let f = 0; f < count; f++) driftSums[at + f] += lent * loadings[row + f];
      }
    }
  }

  /** A ladder from the running period's start, in bonds to that period's end. */
  private inNextBonds({ first, amounts }: GridFlows, into: Float64Array): Float64Array {
    const { period, shift } = this.dynamics.grid;
    const { size } = this;
    const base = 1 - period * shift;
    into.fill(amounts[amounts.length - 1], 0, size);
    for (let i = amounts.length - 2; i > 0; i--) {
      const shifted = this.factors[first + i];
      for (let path = 0; path < size; path++) into[path] = amounts[i] + into[path] / (base + period * shifted[path]);
    }
    const running = this.factors[first];
    for (let path = 0; path < size; path++) into[path] += amounts[0] * (base + period * running[path]);
    return into;
  }

  /** The value, over the numeraire, of a ladder that starts with the running period. */
  deflatedWorth(ladder: GridFlows, into: Float64Array): Float64Array {
    this.inNextBonds(ladder, into);
    for (let path = 0; path < this.size; path++) into[path] *= this.deflated[path];
    return into;
  }

  worth(flows: CashFlows, into: Float64Array = new Float64Array(this.size)): Float64Array {
    const { grid } = this.dynamics;
    const { index, early, late } = grid.mix(this.time);
    const running = this.factors[index];
    this.inNextBonds(grid.ladder(flows, this.time), into);
    for (let path = 0; path < this.size; path++)
      into[path] /= late + early * (1 + grid.period * (running[path] - grid.shift));
    return into;
  }

  /** Today's instantaneous forward rate, and what the running forward's move adds to it. */
  shortRates(into: Float64Array = new Float64Array(this.size)): Float64Array {
    const { period, shift, shifted, curves } = this.dynamics.grid;
    const left = (this.running + 1) * period - this.time;
    const continuous = (value: number): number => (value - shift) / (1 + left * (value - shift));
    const basis = curves.discount.forward(this.time) - continuous(shifted[this.running]);
    const running = this.factors[this.running];
    for (let path = 0; path < this.size; path++) into[path] = basis + continuous(running[path]);
    return into;
  }

  /** One over the numeraire. */
  discounts(into: Float64Array = new Float64Array(this.size)): Float64Array {
    const { index, early, late } = this.dynamics.grid.mix(this.time);
    return this.deflatedWorth({ first: index, amounts: Float64Array.of(early, late) }, into);
  }
}
