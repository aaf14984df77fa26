import { BadInput } from "../../errors";
import { asPercent, figure } from "../../format";
import { normalCdf, normalDensity } from "../../math/normal";
import { bachelierTimeValue, type EuropeanOption } from "./bachelier";
import { blackTimeValue } from "./black";
import type { Side } from "./strike";

export type VolType = "normal" | "lognormal";

/** The formula that a volatility belongs to: Bachelier's, or Black's on the forward and the strike plus a shift. */
export interface Quoting {
  readonly type: VolType;
  readonly shift: number;
}

export const NORMAL: Quoting = { type: "normal", shift: 0 };

export function isSameQuoting(a: Quoting, b: Quoting): boolean {
  return a.type === b.type && (a.type === "normal" || a.shift === b.shift);
}

/** Undiscounted value for the deviation σ√T. It allocates nothing. */
export function optionValue(quoting: Quoting, forward: number, strike: number, deviation: number, side: Side): number {
  return Math.max(side * (forward - strike), 0) + timeValue(quoting, forward, strike, deviation);
}

/** The value above intrinsic, which a call and a put share. */
export function timeValue({ type, shift }: Quoting, forward: number, strike: number, deviation: number): number {
  if (type === "normal") return bachelierTimeValue(Math.abs(forward - strike), deviation);
  checkAboveShift(forward, strike, shift);
  return strike + shift === 0 ? 0 : blackTimeValue(forward + shift, strike + shift, deviation);
}

/** A strike at the bound itself is sure to be exceeded, and so has a value. */
export function checkAboveShift(forward: number, strike: number, shift: number): void {
  if (forward + shift > 0 && strike + shift >= 0) return;
  const remedy = "or the normal model (the BACH functions, or model=normal)";
  throw belowShift(forward, strike, shift, "a lognormal model", remedy);
}

/** The refusal of a forward or a strike that `model` cannot reach, with a shift that would do. */
export function belowShift(forward: number, strike: number, shift: number, model: string, remedy: string): BadInput {
  const [name, rate] = forward + shift > 0 ? ["strike", strike] : ["forward", forward];
  const enough = asPercent(Math.ceil(0.5 - 100 * Math.min(forward, strike)) / 100);
  const bound = shift === 0 ? "0" : `${figure(-shift)} with this shift`;
  return new BadInput(
    `${figure(rate)} is too low for ${model}, whose rates stay above ${bound}. ` +
      `Use a ${shift === 0 ? "" : "larger "}shift, such as shift=${enough}, ${remedy}.`,
    name,
  );
}

/** Plain derivatives of the undiscounted value. Theta is by the year, as time passes with the forward held. */
export interface Greeks {
  readonly delta: number;
  readonly gamma: number;
  readonly vega: number;
  readonly theta: number;
}

/** With no time or no volatility left, gamma and theta are 0, and delta at the money is a half. */
export function optionGreeks({ type, shift }: Quoting, { forward, strike, expiry, vol, side }: EuropeanOption): Greeks {
  const isNormal = type === "normal";
  if (!isNormal) checkAboveShift(forward, strike, shift);
  const root = Math.sqrt(expiry);
  const deviation = vol * root;
  const gap = isNormal ? forward - strike : Math.log1p((forward - strike) / (strike + shift));
  const d = (gap === 0 ? 0 : gap / deviation) + (isNormal ? 0 : deviation / 2);
  const level = isNormal ? 1 : forward + shift;
  const density = normalDensity(d);
  return {
    delta: side * normalCdf(side * d),
    gamma: deviation === 0 ? 0 : density / (level * deviation),
    vega: level * density * root,
    theta: deviation === 0 ? 0 : (-level * density * vol) / (2 * root),
  };
}
