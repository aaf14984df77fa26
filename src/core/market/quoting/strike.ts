import { isAudited } from "../../audit";

/** A rate, or a distance from the forward rate. */
export interface Strike {
  readonly rate: number;
  readonly fromForward: boolean;
  /** For a strike on an asset, which may be a share of its spot or of its forward. */
  readonly levelOn?: (prices: { readonly spot: number; readonly forward: number }) => number;
}

export function strikeRate({ rate, fromForward }: Strike, forward: number): number {
  return fromForward ? forward + rate : rate;
}

/** The same, for a forward that takes work. An audit shows the forward, and so always asks for it. */
export function struck(strike: Strike, forward: () => number): number {
  return strike.fromForward || isAudited() ? strikeRate(strike, forward()) : strike.rate;
}

/** 1 for a call, cap or payer; −1 for a put, floor or receiver. */
export type Side = 1 | -1;
