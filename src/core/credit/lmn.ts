import type { Curve } from "../curves/curve";
import { type CirProcess, cirSettlingRate, cirTerms } from "../math/cir";
import { gaussLegendre } from "../math/quadrature";
import { countAtMost } from "../math/search";
import type { Periods } from "../time/periods";

/** The default intensity of Longstaff, Mithal and Neis (2005): a square-root process that starts at `lambda0`. */
export interface LmnIntensity extends CirProcess {
  readonly lambda0: number;
}

/** A maturity in years, for a premium paid continuously from now; or the periods of a premium paid in arrears. */
export type CdsTerm = number | Periods;

export function lmnSurvival(intensity: LmnIntensity, time: number): number {
  const { logA, b } = cirTerms(intensity, time);
  return Math.exp(logA + b * intensity.lambda0);
}

/** The par spread of each CDS: protection over risky annuity. The loss and any accrued premium are paid at default. */
export function lmnSpreads(
  curve: Curve,
  intensity: LmnIntensity,
  recovery: number,
  terms: readonly CdsTerm[],
): number[] {
  const integrals = new DefaultIntegrals(curve, intensity);
  return terms.map((term) => {
    if (typeof term !== "number") return (1 - recovery) * periodicRate(curve, intensity, term, integrals);
    if (term === 0) return (1 - recovery) * intensity.lambda0;
    const { defaults, annuity } = integrals.upTo(term);
    return ((1 - recovery) * defaults) / annuity;
  });
}

/** The par spread at zero recovery. Premium that accrued before time 0 is handed back, so the spread is clean. */
function periodicRate(curve: Curve, intensity: LmnIntensity, periods: Periods, integrals: DefaultIntegrals): number {
  const { starts, ends, payments, accruals } = periods;
  let [protection, annuity] = [0, 0];
  for (let i = 0; i < ends.length; i++) {
    if (ends[i] <= 0) continue;
    const from = Math.max(starts[i], 0);
    const { defaults, timedDefaults } = integrals.over(from, ends[i]);
    const accruedAtDefault = timedDefaults + (from - starts[i]) * (defaults - 1);
    protection += defaults;
    annuity +=
      accruals[i] *
      (curve.discount(payments[i]) * lmnSurvival(intensity, ends[i]) + accruedAtDefault / (ends[i] - starts[i]));
  }
  return protection / annuity;
}

/** Integrals over a span, with P the discount factor, Q the survival probability and q = −Q′. */
interface Span {
  /** ∫ P·Q dt. */
  readonly annuity: number;
  /** ∫ P·q dt. */
  readonly defaults: number;
  /** ∫ (t − start)·P·q dt. */
  readonly timedDefaults: number;
}

const LONGEST_PANEL = 2;
const FINE_RULE = gaussLegendre(16);
/** Exact to rounding on a panel that is shorter than the integrand's time scale. */
const SHORT_RULE = gaussLegendre(8);

class DefaultIntegrals {
  /** The shortest time over which the integrands change much. They do so only near 0, or once they are negligible. */
  private readonly timeScale: number;
  private reached = { time: 0, annuity: 0, defaults: 0 };

  constructor(
    private readonly curve: Curve,
    private readonly intensity: LmnIntensity,
  ) {
    this.timeScale = 1 / (1 + cirSettlingRate(intensity) + intensity.lambda0 + Math.sqrt(intensity.alpha));
  }

  /** From 0 to `time`. Rising times share their work. */
  upTo(time: number): Omit<Span, "timedDefaults"> {
    const known = time >= this.reached.time ? this.reached : { time: 0, annuity: 0, defaults: 0 };
    const { annuity, defaults } = this.over(known.time, time);
    this.reached = { time, annuity: known.annuity + annuity, defaults: known.defaults + defaults };
    return this.reached;
  }

  /** Gauss-Legendre on panels that double in length from the time scale, and break at the curve's knots. */
  over(start: number, end: number): Span {
    const { curve, intensity, timeScale } = this;
    const { alpha, lambda0 } = intensity;
    let [annuity, defaults, timedDefaults] = [0, 0, 0];
    for (let from = start; from < end;) {
      const passed = countAtMost(curve.knots, from);
      const knot = passed < curve.knots.length ? curve.knots[passed] : Infinity;
      const to = Math.min(end, knot, from + Math.min(LONGEST_PANEL, Math.max(from, 4 * timeScale)));
      const { nodes, weights } = to - from <= timeScale ? SHORT_RULE : FINE_RULE;
      for (let n = 0; n < nodes.length; n++) {
        const time = from + (to - from) * nodes[n];
        const { logA, b, bSlope } = cirTerms(intensity, time);
        const surviving = (to - from) * weights[n] * Math.exp(curve.logDiscount(time) + logA + b * lambda0);
        const defaulting = -surviving * (alpha * b + lambda0 * bSlope);
        annuity += surviving;
        defaults += defaulting;
        timedDefaults += (time - start) * defaulting;
      }
      from = to;
    }
    return { annuity, defaults, timedDefaults };
  }
}
