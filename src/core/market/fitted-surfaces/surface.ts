import type { Quoting } from "../quoting/option";
import { moneyness, type MoneynessRule, type SurfaceKind } from "./moneyness";
import { type Term, termValue, type Transform } from "./terms";

/** The map between a quantity x above 0 and the y that is regressed. */
export interface Link {
  readonly transform: Transform;
  /** U, which x stays below. For logit only. */
  readonly bound: number;
  /** The least x that the polynomial may give. For none only. */
  readonly floor: number;
}

/** ln(x/(U − x)), ln x or x. */
export function toLinear({ transform, bound }: Link, x: number): number {
  return transform === "logit" ? Math.log(x / (bound - x)) : transform === "log" ? Math.log(x) : x;
}

export function fromLinear({ transform, bound, floor }: Link, y: number): number {
  return transform === "logit" ? bound / (1 + Math.exp(-y)) : transform === "log" ? Math.exp(y) : Math.max(y, floor);
}

/** dx/dy. */
export function slopeAt({ transform, bound }: Link, x: number): number {
  return transform === "logit" ? (x * (bound - x)) / bound : transform === "log" ? x : 1;
}

export const EXTRAPOLATIONS = ["flat", "polynomial"] as const;

export interface FittedSpan {
  readonly min: number;
  readonly max: number;
}

/** Where the quotes lay, in each variable. */
export interface FittedRange {
  readonly m: FittedSpan;
  readonly t: FittedSpan;
  readonly l: FittedSpan;
}

/** All that stays frozen from date to date. With a coefficient for each term, it is a surface. */
export interface SurfaceForm extends Link {
  readonly kind: SurfaceKind;
  readonly quoting: Quoting;
  readonly terms: readonly Term[];
  readonly moneyness: MoneynessRule;
  readonly range: FittedRange;
  /** With flat, each variable is held at the edge of the range. */
  readonly extrapolation: (typeof EXTRAPOLATIONS)[number];
}

export interface FittedSurface {
  readonly form: SurfaceForm;
  readonly coefficients: ArrayLike<number>;
}

/** The floor of an untransformed volatility: a point if lognormal, and a basis point if normal. */
export function volFloor({ type }: Quoting): number {
  return type === "normal" ? 1e-4 : 0.01;
}

function clamp(x: number, { min, max }: FittedSpan): number {
  return x < min ? min : x > max ? max : x;
}

/** The volatility at a moneyness. It allocates nothing. */
function volAtMoneyness(form: SurfaceForm, coefficients: ArrayLike<number>, m: number, t: number, l = 0): number {
  const { terms, range } = form;
  if (form.extrapolation === "flat") {
    m = clamp(m, range.m);
    t = clamp(t, range.t);
    l = clamp(l, range.l);
  }
  let y = 0;
  for (let j = 0; j < terms.length; j++) y += coefficients[j] * termValue(terms[j], m, t, l);
  return fromLinear(form, y);
}

/** An option that expires now has its moneyness measured as if it had a second left. */
const LEAST_TIME = 3e-8;

/** The volatility at a strike. See `moneyness` for the anchor and the times. It allocates nothing. */
export function volAtStrike(
  form: SurfaceForm,
  coefficients: ArrayLike<number>,
  strike: number,
  anchor: number,
  t: number,
  l = 0,
): number {
  const m = moneyness(form.kind, strike, anchor, Math.max(t, LEAST_TIME), l);
  return volAtMoneyness(form, coefficients, m, t, l);
}
