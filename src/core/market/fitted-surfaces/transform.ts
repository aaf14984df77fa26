import type { Transform } from "./terms";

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
