import { LogLinearCurve } from "../../market/curves/log-linear";
import { cirSettlingRate } from "../../math/cir";
import { CirStep } from "../../math/cir-sampling";
import type { RandomStream } from "../../math/random";
import { countAtMost } from "../../math/search";
import { hazardsOf } from "../../market/credit/cds";
import { type LmnIntensity, lmnSurvival } from "../lmn/model";

/** Draws Λ⁻¹(E), where Λ is the cumulative intensity and E is exponential. Infinity stands for a survivor. */
export type DefaultTimes = (random: RandomStream) => number;

export function deterministicDefaults(survival: LogLinearCurve): DefaultTimes {
  const inverse = hazardInverse(survival);
  return (random) => inverse(random.exponential());
}

/** Λ⁻¹: when the cumulative hazard reaches a threshold. */
export function hazardInverse(survival: LogLinearCurve): (threshold: number) => number {
  const hazards = hazardsOf(survival);
  const starts = [0, ...Array.from(survival.knots).slice(0, -1)];
  const cumulative = starts.map((time) => -survival.logDiscount(time));
  return (threshold) => {
    const i = countAtMost(cumulative, threshold) - 1;
    return hazards[i] > 0 ? starts[i] + (threshold - cumulative[i]) / hazards[i] : Infinity;
  };
}

/** Steps a year that resolve the intensity's own time scale, so that the trapezoid sum's bias stays small. */
export function cirStepsPerYear(intensity: LmnIntensity): number {
  return Math.max(24, 30 * cirSettlingRate(intensity));
}

/** The intensity is exact at the end of each of `steps` equal steps up to `horizon`, and Λ is its trapezoid sum. */
export function cirDefaults(intensity: LmnIntensity, horizon: number, steps: number): DefaultTimes {
  const length = horizon / steps;
  const step = new CirStep(intensity, length);
  return (random) => {
    let left = random.exponential();
    let level = intensity.lambda0;
    for (let i = 0; i < steps; i++) {
      const next = step.next(random, level);
      const used = (length * (level + next)) / 2;
      if (used >= left) return length * (i + left / used);
      left -= used;
      level = next;
    }
    return Infinity;
  };
}

const SURVIVAL_KNOTS = 2000;

/** The closed-form survival of a CIR intensity, on knots that crowd towards today, where it bends most. */
export function cirSurvivalCurve(intensity: LmnIntensity, horizon: number): LogLinearCurve {
  const knots = Array.from({ length: SURVIVAL_KNOTS }, (_, i) => horizon * ((i + 1) / SURVIVAL_KNOTS) ** 2);
  return new LogLinearCurve(
    knots,
    knots.map((time) => Math.log(Math.max(lmnSurvival(intensity, time), Number.MIN_VALUE))),
  );
}
