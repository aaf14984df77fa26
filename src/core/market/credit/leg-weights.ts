import { gaussLegendre } from "../../math/quadrature";
import { countAtMost } from "../../math/search";
import type { Curve } from "../curves/curve";
import { breaksUpTo, type CreditSchedule, maturityOf, rebateValue } from "./cds";

/** A stretch of time on which expected losses are a polynomial in ln(time − origin), known from `size` samples. */
export interface TimePanel {
  readonly start: number;
  readonly end: number;
  readonly origin: number;
  readonly size: number;
}

/** The time that lies at `position`, from 0 to 1, along a panel. */
export function timeAt({ start, end, origin }: Omit<TimePanel, "size">, position: number): number {
  return start + (start - origin) * Math.expm1(position * Math.log1p((end - start) / (start - origin)));
}

function positionOf({ start, end, origin }: TimePanel, time: number): number {
  return Math.log1p((time - start) / (start - origin)) / Math.log1p((end - start) / (start - origin));
}

/** A tranche's legs as sums over a few dates, whatever model gives the expected losses there. */
export interface LegWeights {
  readonly times: readonly number[];
  /** Of the expected loss M: protection = ∫ D dM = D(T) M(T) + ∫ f D M dt. */
  readonly protection: readonly number[];
  /** Of the expected notional outstanding: annuity = Σ D(tᵢ) ∫ outstanding dt over period i. */
  readonly annuity: readonly number[];
  /** The annuity per unit of the first notional that does not depend on defaults: accrued so far, less the rebate. */
  readonly accrued: number;
}

/** What a premium of 1 a year on one unit of notional is worth. */
export interface PremiumStream {
  /** Per year of each period. */
  readonly rates: ArrayLike<number>;
  /** Accrued so far, less the rebate. */
  readonly accrued: number;
  /** The part that is earned from `time`, between 0 and the maturity, on. */
  after(time: number): number;
}

export function premiumStream(discount: Curve, schedule: CreditSchedule): PremiumStream {
  const { starts, ends, payments, accruals } = schedule;
  const rates = accruals.map((accrual, i) => (accrual * discount.discount(payments[i])) / (ends[i] - starts[i]));
  const earned = rates.reduce((sum, rate, i) => sum + rate * (Math.min(ends[i], 0) - Math.min(starts[i], 0)), 0);
  const afterPeriod = new Float64Array(ends.length);
  for (let i = ends.length - 1; i > 0; i--) afterPeriod[i - 1] = afterPeriod[i] + rates[i] * (ends[i] - starts[i]);
  return {
    rates,
    accrued: earned - rebateValue(discount, schedule),
    after(time) {
      const period = Math.min(countAtMost(ends, time), ends.length - 1);
      return afterPeriod[period] + rates[period] * (ends[period] - time);
    },
  };
}

/** Integrates each panel's polynomial exactly against the discounting, so premium dates and knots cost no samples. */
export function legWeights(discount: Curve, schedule: CreditSchedule, panels: readonly TimePanel[]): LegWeights {
  const { ends } = schedule;
  const maturity = maturityOf(schedule);
  const { rates: premiumRates, accrued } = premiumStream(discount, schedule);
  const times: number[] = [];
  const protection: number[] = [];
  const annuity: number[] = [];
  let period = 0;
  for (const panel of panels) {
    const samples = gaussLegendre(panel.size).nodes;
    const scales = samples.map((own, j) => samples.reduce((s, other, k) => (k === j ? s : s / (own - other)), 1));
    const first = times.length;
    for (const position of samples) {
      times.push(timeAt(panel, position));
      protection.push(0);
      annuity.push(0);
    }
    const logLength = Math.log1p((panel.end - panel.start) / (panel.start - panel.origin));
    let from = 0;
    for (const end of breaksUpTo(panel.end, ends, discount.knots).filter((time) => time > panel.start)) {
      while (ends[period] < end) period++;
      const to = positionOf(panel, end);
      const { nodes, weights } = gaussLegendre(Math.ceil(4 + (panel.size + logLength) * Math.sqrt(to - from) * 0.6));
      for (let q = 0; q < nodes.length; q++) {
        const position = from + (to - from) * nodes[q];
        const time = timeAt(panel, position);
        const duration = weights[q] * (to - from) * logLength * (time - panel.origin);
        const decay = discount.forward(time) * discount.discount(time);
        for (let j = 0; j < samples.length; j++) {
          let share = duration * scales[j];
          for (let k = 0; k < samples.length; k++) if (k !== j) share *= position - samples[k];
          protection[first + j] += share * decay;
          annuity[first + j] += share * premiumRates[period];
        }
      }
      from = to;
    }
  }
  return {
    times: [...times, maturity],
    protection: [...protection, discount.discount(maturity)],
    annuity: [...annuity, 0],
    accrued,
  };
}
