import type { Legs } from "../../../market/credit/cds";
import { silently, type Task } from "../../../task";
import { cappedLosses, lossDistribution } from "../loss-distribution";
import { baseLegs } from "../tranche";
import type { Cdo } from "../tranche-terms";
import { memory } from "./cdo-cache";

/** Panels across the whole range, before any is halved. */
const COARSEST = 6;
const FINEST = COARSEST * 8;
const DEGREE = 10;
/** Of the pool's notional: the last Chebyshev coefficients of a protection leg that needs no finer panel. */
const SETTLED = 1e-8;
/** The same under stochastic recovery, whose prices are less smooth. */
const ROUGHLY_SETTLED = 2e-6;
const [PROTECTION, ANNUITY, CAPPED_LOSS, PROBABILITY, QUANTITIES] = [0, 1, 2, 3, 4];
const SLOPE_STEP = 1e-5;

/** The table's axis, from 0 to 1. Legs are smooth in it even at a correlation of 1, where they move as √(1 − ρ). */
export const panelPosition = (correlation: number): number => Math.asin(Math.sqrt(correlation)) / (Math.PI / 2);
export const correlationAt = (position: number): number => Math.sin((position * Math.PI) / 2) ** 2;

/** Each strike's base tranche on one stretch of correlation, as Chebyshev series. */
export class CorrelationPanel {
  private readonly coefficients: Float64Array;

  /** @param samples At each Chebyshev extremum from `to` down to `from`: every quantity of every strike. */
  constructor(
    readonly from: number,
    readonly to: number,
    samples: readonly (readonly number[])[],
  ) {
    this.coefficients = new Float64Array(samples[0].length * (DEGREE + 1));
    const halved = (index: number): number => (index % DEGREE === 0 ? 0.5 : 1);
    for (let k = 0; k <= DEGREE; k++)
      samples.forEach((values, j) => {
        const weight = (2 / DEGREE) * halved(j) * halved(k) * Math.cos((Math.PI * j * k) / DEGREE);
        for (let i = 0; i < values.length; i++) this.coefficients[i * (DEGREE + 1) + k] += weight * values[i];
      });
  }

  isSettled(tolerance: number): boolean {
    const { coefficients } = this;
    for (let last = DEGREE; last < coefficients.length; last += QUANTITIES * (DEGREE + 1))
      if (Math.abs(coefficients[last]) + Math.abs(coefficients[last - 1]) > tolerance) return false;
    return true;
  }

  legs(strike: number, correlation: number): Legs {
    const position = panelPosition(correlation);
    return { protection: this.read(strike, PROTECTION, position), annuity: this.read(strike, ANNUITY, position) };
  }

  /** The market law: P(L ≤ K; ρ) − ρ′(K) ∂E[min(L, K)]/∂ρ. */
  lossProbability(strike: number, correlation: number, smileSlope: number): number {
    const [low, high] = [Math.max(correlation - SLOPE_STEP, 0), Math.min(correlation + SLOPE_STEP, 1)];
    const change =
      this.read(strike, CAPPED_LOSS, panelPosition(high)) - this.read(strike, CAPPED_LOSS, panelPosition(low));
    const flat = Math.min(Math.max(this.read(strike, PROBABILITY, panelPosition(correlation)), 0), 1);
    return flat - (smileSlope * change) / (high - low);
  }

  /** Clenshaw's recurrence. */
  private read(strike: number, quantity: number, position: number): number {
    const x = (2 * position - this.from - this.to) / (this.to - this.from);
    const start = (strike * QUANTITIES + quantity) * (DEGREE + 1);
    let near = 0;
    let far = 0;
    for (let k = DEGREE; k > 0; k--) {
      const next = this.coefficients[start + k] + 2 * x * near - far;
      far = near;
      near = next;
    }
    return this.coefficients[start] + x * near - far;
  }
}

/** Base tranches over strike and correlation. Panels are built when first read, and do not depend on the order. */
export class CorrelationTable {
  private readonly panels = new Array<CorrelationPanel | undefined>(FINEST);
  private readonly samples = new Map<number, number[]>();

  /** @param strikes Rising. A panel knows them by their index. */
  constructor(
    private readonly cdo: Cdo,
    readonly strikes: Float64Array,
  ) {}

  /** The panel that holds `correlation`, if it has been built. */
  built(correlation: number): CorrelationPanel | undefined {
    return this.panels[slotOf(correlation)];
  }

  *panelAt(correlation: number): Task<CorrelationPanel> {
    const slot = slotOf(correlation);
    const tolerance = this.cdo.recoveryFloor === undefined ? SETTLED : ROUGHLY_SETTLED;
    for (let span = FINEST / COARSEST; !this.panels[slot]; span /= 2) {
      const first = slot - (slot % span);
      const panel = yield* this.build(first / FINEST, (first + span) / FINEST);
      if (span === 1 || panel.isSettled(tolerance)) this.panels.fill(panel, first, first + span);
    }
    return this.panels[slot];
  }

  private *build(from: number, to: number): Task<CorrelationPanel> {
    const samples: number[][] = [];
    for (let j = 0; j <= DEGREE; j++) {
      const share = (1 + Math.cos((Math.PI * j) / DEGREE)) / 2;
      samples.push(yield* this.sample(correlationAt(share * to + (1 - share) * from)));
    }
    return new CorrelationPanel(from, to, samples);
  }

  private *sample(correlation: number): Task<number[]> {
    const known = this.samples.get(correlation);
    if (known) return known;
    const { cdo, strikes } = this;
    const legs = yield* silently(baseLegs(cdo, strikes, correlation));
    const capped = yield* cappedLosses(cdo, strikes, correlation);
    const chances = yield* lossDistribution(cdo, strikes, correlation);
    const values = legs.flatMap(({ protection, annuity }, s) => [protection, annuity, capped[s], chances[s]]);
    this.samples.set(correlation, values);
    return values;
  }
}

function slotOf(correlation: number): number {
  return Math.min(Math.floor(panelPosition(correlation) * FINEST), FINEST - 1);
}

const rememberTable = memory<CorrelationTable>(3);

export function correlationTable(cdo: Cdo, strikes: Float64Array): Task<CorrelationTable> {
  return rememberTable(cdo, strikes.join(), function* () {
    yield;
    return new CorrelationTable(cdo, strikes);
  });
}
