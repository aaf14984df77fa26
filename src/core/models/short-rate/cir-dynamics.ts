import type { Curves } from "../../market/curves/curve";
import type { CirProcess } from "../../math/cir";

/** What options and paths need of CIR++, in which r = φ(t) + x and x is a square-root process. */
export interface CirDynamics {
  readonly curves: Curves;
  readonly x0: number;
  readonly process: CirProcess;
  /** φ(time), the lowest that the short rate can be then. */
  shift(time: number): number;
  /** ∫φ from today. */
  shiftIntegral(time: number): number;
  /** P(time, maturity) = exp(logA + b·x). */
  bondTerms(time: number, maturity: number): { readonly logA: number; readonly b: number };
}
