import type { Task } from "../../../task";
import type { CorrelationTable } from "./correlation-table";

/** How far past the starting smile's correlations the optimiser may go, downwards and upwards. */
const [ROOM_BELOW, ROOM_ABOVE] = [0.1, 0.2];
const PANEL_PROBE = 1e-3;

/** Correlations on a table's strikes, with the spreads and the market law that they give. */
export class TrialSmile {
  readonly correlations: Float64Array;
  /** Of the tranchelet above each strike but the last. NaN if it earns no premium. */
  readonly spreads: Float64Array;
  readonly probabilities: Float64Array;
  private readonly protection: Float64Array;
  private readonly annuity: Float64Array;

  private constructor(
    private readonly table: CorrelationTable,
    readonly lowest: number,
    readonly highest: number,
  ) {
    const size = table.strikes.length;
    [this.correlations, this.probabilities, this.protection, this.annuity] = [0, 1, 2, 3].map(
      () => new Float64Array(size),
    );
    this.spreads = new Float64Array(size - 1);
  }

  /** Builds all of the table that a search from `start` may need. */
  static *from(table: CorrelationTable, start: Float64Array): Task<TrialSmile> {
    const lowest = Math.max(Math.min(...start) - ROOM_BELOW, 0);
    const highest = Math.min(Math.max(...start) + ROOM_ABOVE, 1);
    for (let correlation = lowest; correlation < highest; correlation += PANEL_PROBE) yield* table.panelAt(correlation);
    yield* table.panelAt(highest);
    const trial = new TrialSmile(table, lowest, highest);
    trial.set(0, start);
    return trial;
  }

  /** Sets the correlations from strike `first` on. */
  set(first: number, values: ArrayLike<number>): void {
    const { table, correlations, protection, annuity, spreads } = this;
    const end = first + values.length;
    for (let s = first; s < end; s++) {
      correlations[s] = Math.min(Math.max(values[s - first], this.lowest), this.highest);
      const legs = table.built(correlations[s])!.legs(s, correlations[s]);
      protection[s] = legs.protection;
      annuity[s] = legs.annuity;
    }
    for (let s = Math.max(first - 1, 0); s < Math.min(end, spreads.length); s++) {
      const premium = annuity[s + 1] - annuity[s];
      spreads[s] = premium > 0 ? (protection[s + 1] - protection[s]) / premium : NaN;
    }
    for (let s = Math.max(first - 1, 1); s < Math.min(end + 2, correlations.length); s++)
      this.probabilities[s] = table.built(correlations[s])!.lossProbability(s, correlations[s], this.slope(s));
  }

  /** That of the parabola through the nearest three points, which is Steffen's on a smooth smile. */
  private slope(s: number): number {
    const { correlations } = this;
    const { strikes } = this.table;
    const secant = (i: number): number => (correlations[i] - correlations[i - 1]) / (strikes[i] - strikes[i - 1]);
    if (strikes.length === 2) return secant(1);
    const middle = Math.min(s, strikes.length - 2);
    const curvature = (secant(middle + 1) - secant(middle)) / (strikes[middle + 1] - strikes[middle - 1]);
    return secant(middle) + curvature * (2 * strikes[s] - strikes[middle] - strikes[middle - 1]);
  }

  /** By how much the market law falls, or passes 1, in all. */
  lawBreach(): number {
    const { probabilities } = this;
    let breach = 0;
    for (let s = 1; s < probabilities.length; s++)
      breach += Math.max(probabilities[s] - (probabilities[s + 1] ?? 1), 0);
    return breach;
  }
}
