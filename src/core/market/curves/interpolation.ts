import { NoSolution } from "../../errors";
import { figure } from "../../format";
import type { Curve } from "./curve";
import { LinearZeroCurve } from "./linear-zero";
import { LogLinearCurve } from "./log-linear";
import { MonotoneCubicCurve } from "./monotone-cubic";
import { convergentAlpha, SmithWilsonCurve } from "./smith-wilson";

export const INTERPOLATIONS = ["log-linear", "linear zero", "monotone cubic", "smith-wilson"] as const;

/** How a curve runs between its pillars, and past the last. */
export type Interpolation =
  | { readonly method: "log-linear" | "linear zero" | "monotone cubic" }
  | { readonly method: "smith-wilson"; readonly ufr: number; readonly alpha?: number };

export interface Pillars {
  /** Rising, above 0, at least one. */
  readonly times: readonly number[];
  readonly logDiscounts: readonly number[];
  /** The zero rate at time 0, if one is given. Only linear zero rates have a use for it. */
  readonly shortRate?: number;
}

export function interpolate({ times, logDiscounts, shortRate }: Pillars, interpolation: Interpolation): Curve {
  switch (interpolation.method) {
    case "log-linear":
      return new LogLinearCurve(times, logDiscounts);
    case "linear zero": {
      const zeros = times.map((time, i) => -logDiscounts[i] / time);
      return new LinearZeroCurve(times, zeros, shortRate);
    }
    case "monotone cubic":
      return new (times.length > 1 ? MonotoneCubicCurve : LogLinearCurve)(times, logDiscounts);
    case "smith-wilson": {
      const { ufr, alpha = convergentAlpha(times, logDiscounts, ufr) } = interpolation;
      const curve = new SmithWilsonCurve(times, logDiscounts, ufr, alpha);
      if (curve.staysPositive) return curve;
      throw new NoSolution(
        `with an Alpha of ${figure(alpha)} the Smith-Wilson discount factors turn negative. Raise it, or leave it out.`,
      );
    }
  }
}

/** The interpolation with whatever it left open, as `curve` settled it. */
export function settled(interpolation: Interpolation, curve: Curve): Interpolation {
  const isOpen = interpolation.method === "smith-wilson" && curve instanceof SmithWilsonCurve;
  return isOpen ? { ...interpolation, alpha: curve.alpha } : interpolation;
}
