import type { Curve } from "../../market/curves/curve";
import { type CirProcess, cirSettlingRate } from "../../math/cir";
import { gaussLegendre } from "../../math/quadrature";
import { countAtMost } from "../../math/search";
import type { Periods } from "../../time/timeline";

/** A maturity in years, for a premium paid continuously from now; or the periods of a premium paid in arrears. */
export type CdsTerm = number | Periods;

export function termMaturity(term: CdsTerm): number {
  return typeof term === "number" ? term : term.ends[term.ends.length - 1];
}

export interface GridChoices {
  /** Rising times at which the discount curve kinks. */
  readonly knots: ArrayLike<number>;
  /** From `lmnSpeed`, for the largest parameters that will be priced. */
  readonly speed: number;
  /** Good to about 1e-10 in place of rounding, with a third of the nodes. */
  readonly quick?: boolean;
}

/** One over the shortest time in which the integrands change much. They do so only near 0, or once negligible. */
export function lmnSpeed(process: CirProcess, lambda0: number): number {
  return 1 + cirSettlingRate(process) + lambda0 + Math.sqrt(process.alpha);
}

/** The nodes [from, to) of one contract. */
export interface NodeRange {
  readonly from: number;
  readonly to: number;
  /** Premium that accrued before time 0. It is handed back, so that the spread is clean. */
  readonly rebate: number;
}

const LONGEST_PANEL = { exact: 2, quick: 5 };
const FINE_RULE = gaussLegendre(16);
/** Exact to rounding on a panel that is shorter than the integrand's time scale. */
const SHORT_RULE = gaussLegendre(8);

/**
 * Where the legs of some contracts are sampled. It depends on no parameter and no rate, so one grid serves a whole
 * search or simulation. Continuous contracts in rising order share their nodes.
 */
export class LmnGrid {
  /** When survival is read. */
  readonly times: number[] = [];
  /** When the cash is paid. */
  readonly payments: number[] = [];
  /** The quadrature's weight: 0 at a node that is only a payment date. */
  readonly widths: number[] = [];
  /** The premium paid on survival, per unit of spread. */
  readonly premiums: number[] = [];
  /** The accrued premium paid on default, times the weight. */
  readonly accrued: number[] = [];
  readonly contracts: readonly NodeRange[];

  constructor(
    terms: readonly CdsTerm[],
    private readonly choices: GridChoices,
  ) {
    let [from, reached] = [0, 0];
    this.contracts = terms.map((term) => {
      if (typeof term !== "number" || term < reached) [from, reached] = [this.times.length, 0];
      if (typeof term === "number") this.integrate(reached, term, 1, () => 0);
      const rebate = typeof term === "number" ? 0 : this.addPeriods(term);
      reached = typeof term === "number" ? term : Infinity;
      return { from, to: this.times.length, rebate };
    });
  }

  /** The curve as the pricers take it. */
  discounts(curve: Curve, out: Float64Array = new Float64Array(this.payments.length)): Float64Array {
    for (let i = 0; i < out.length; i++) out[i] = curve.discount(this.payments[i]);
    return out;
  }

  /** Appends a node that is only a payment date. */
  addPayment(time: number, payment: number, premium: number): void {
    this.add(time, payment, 0, premium, 0);
  }

  private addPeriods({ starts, ends, payments, accruals }: Periods): number {
    let rebate = 0;
    for (let i = 0; i < ends.length; i++) {
      if (ends[i] <= 0) continue;
      const from = Math.max(starts[i], 0);
      const accruedBy = (time: number): number => (accruals[i] * (time - starts[i])) / (ends[i] - starts[i]);
      this.integrate(from, ends[i], 0, accruedBy);
      this.addPayment(ends[i], payments[i], accruals[i]);
      rebate += accruedBy(from);
    }
    return rebate;
  }

  /** Gauss-Legendre on panels that double in length from the time scale, and break at the curve's knots. */
  private integrate(start: number, end: number, premiumRate: number, accruedBy: (time: number) => number): void {
    const { knots, speed, quick } = this.choices;
    for (let from = start; from < end;) {
      const passed = countAtMost(knots, from);
      const longest = Math.min(LONGEST_PANEL[quick ? "quick" : "exact"], Math.max(from, 4 / speed));
      const to = Math.min(end, passed < knots.length ? knots[passed] : Infinity, from + longest);
      const { nodes, weights } = quick || to - from <= 1 / speed ? SHORT_RULE : FINE_RULE;
      for (let n = 0; n < nodes.length; n++) {
        const [time, width] = [from + (to - from) * nodes[n], (to - from) * weights[n]];
        this.add(time, time, width, width * premiumRate, width * accruedBy(time));
      }
      from = to;
    }
  }

  private add(time: number, payment: number, width: number, premium: number, accrued: number): void {
    this.times.push(time);
    this.payments.push(payment);
    this.widths.push(width);
    this.premiums.push(premium);
    this.accrued.push(accrued);
  }
}
