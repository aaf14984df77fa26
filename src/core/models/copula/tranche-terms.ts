import type { CreditSchedule, Legs } from "../../market/credit/cds";
import type { Curve } from "../../market/curves/curve";
import { countAtMost } from "../../math/search";
import type { DefaultSimulation } from "./default-times";
import type { LiveRange } from "./live-range";
import type { Pool } from "./pool";

/** Fractions of the pool's notional. */
export interface Tranche {
  readonly attach: number;
  readonly detach: number;
}

export type TrancheMethod =
  { readonly name: "recursion" | "beta" | "lhp" } | ({ readonly name: "montecarlo" } & DefaultSimulation);

/** What all the tranches of one CDO share. */
export interface Cdo {
  readonly discount: Curve;
  readonly schedule: CreditSchedule;
  /** The names that have not defaulted. */
  readonly pool: Pool;
  /** Left out if strikes are shares of those names' notional. */
  readonly live?: LiveRange;
  /** What recoveries fall to in the worst states. They are fixed if it is left out. */
  readonly recoveryFloor?: number;
  /** The recursion, if left out. */
  readonly method?: TrancheMethod;
}

/** One pairwise correlation, or that of the base tranche [0, K] at each strike K above 0. */
export type BaseCorrelation = number | ((strike: number) => number);

export interface TrancheLegs extends Legs {
  /** Of the two estimates, if they come from a simulation. */
  readonly covariance?: { readonly protection: number; readonly cross: number; readonly annuity: number };
}

/** The base tranches of which some tranches are differences. */
export interface BaseTranches {
  /** Rising. */
  readonly strikes: Float64Array;
  /** For each tranche, the places of its two strikes. */
  readonly ends: readonly { readonly low: number; readonly high: number }[];
  /** The rising places of the strikes that share each correlation. A strike of 0 has none, and no legs. */
  readonly placesByCorrelation: ReadonlyMap<number, readonly number[]>;
}

export function baseTranchesOf(tranches: readonly Tranche[], correlation: BaseCorrelation): BaseTranches {
  const strikes = new Float64Array(new Set(tranches.flatMap(({ attach, detach }) => [attach, detach]))).sort();
  const placeOf = (strike: number): number => countAtMost(strikes, strike) - 1;
  const placesByCorrelation = new Map<number, number[]>();
  strikes.forEach((strike, place) => {
    if (strike === 0) return;
    const own = typeof correlation === "number" ? correlation : correlation(strike);
    if (!placesByCorrelation.get(own)?.push(place)) placesByCorrelation.set(own, [place]);
  });
  const ends = tranches.map(({ attach, detach }) => ({ low: placeOf(attach), high: placeOf(detach) }));
  return { strikes, ends, placesByCorrelation };
}

/** The standard error of protection − running × annuity: 0 unless the legs were simulated. */
export function valueError({ covariance }: TrancheLegs, running: number): number {
  if (!covariance) return 0;
  const { protection, cross, annuity } = covariance;
  return Math.sqrt(Math.max(protection - 2 * running * cross + running * running * annuity, 0));
}
