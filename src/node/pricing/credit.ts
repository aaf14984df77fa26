import { enforce, LIMITS } from "../../cells/limits";
import { at, BadInput } from "../../core/errors";
import { cdsLegs as cdsLegsOn, type CreditSchedule } from "../../core/market/credit/cds";
import { creditSchedule } from "../../core/market/credit/contract";
import type { Market } from "../../core/market/market";
import type { Pool } from "../../core/models/copula/pool";
import { trancheLegs as trancheLegsOn } from "../../core/models/copula/tranche";
import { runToEnd } from "../../core/task";
import { inYears } from "../../core/time/timeline";
import { trancheOf } from "../../worksheet/credit/cdo-trade";
import { finite, refuseOthers, within, years } from "./checks";
import { type HazardCurve, survivalCurveOf, type ZeroCurve } from "./curves";
import { marketOf } from "./rates";

/** Per unit of notional. The par spread is `protection / annuity`. */
export interface CreditLegs {
  readonly protection: number;
  /** The value of a running premium of 1 a year, paid quarterly and accrued to default. */
  readonly annuity: number;
}

export interface Cds {
  readonly maturity: number;
  readonly hazard: HazardCurve;
  readonly recovery: number;
}

export interface PoolName {
  readonly hazard: HazardCurve;
  readonly recovery: number;
  /** 1 by default. */
  readonly notional?: number;
  /** How many such names there are. 1 by default. */
  readonly count?: number;
}

export interface Tranche {
  readonly maturity: number;
  /** Shares of the pool's notional. */
  readonly attach: number;
  readonly detach: number;
  readonly correlation: number;
}

export function cdsLegs(curve: ZeroCurve, { maturity, hazard, recovery, ...others }: Cds): CreditLegs {
  refuseOthers(others);
  const market = marketOf(curve);
  const schedule = scheduleTo(market, maturity);
  return checked(cdsLegsOn(market.curves.discount, schedule, survivalCurveOf(hazard), recoveryOf(recovery)));
}

/** By exact recursion in the one-factor Gaussian copula. */
export function trancheLegs(curve: ZeroCurve, pool: readonly PoolName[], tranche: Tranche): CreditLegs {
  const { maturity, attach, detach, correlation, ...others } = tranche;
  refuseOthers(others);
  const market = marketOf(curve);
  const cdo = { discount: market.curves.discount, schedule: scheduleTo(market, maturity), pool: poolOf(pool) };
  const strikes = trancheOf(within("attach", attach, 0, 1), within("detach", detach, 0, 1));
  return checked(runToEnd(trancheLegsOn(cdo, [strikes], within("correlation", correlation, 0, 1)))[0]);
}

function poolOf(names: readonly PoolName[]): Pool {
  if (!names.length) throw new BadInput("is empty. Pass an array of at least one name.", "pool");
  const pool = names.map(({ hazard, recovery, notional = 1, count = 1, ...others }, i) =>
    at(`pool[${i}]`, () => {
      refuseOthers(others);
      if (!Number.isInteger(count) || count < 1) throw new BadInput("must be a whole number above 0.", "count");
      const size = within("notional", notional, 1e-18, 1e18);
      return { count, notional: size, recovery: recoveryOf(recovery), survival: survivalCurveOf(hazard) };
    }),
  );
  enforce(
    LIMITS.names,
    pool.reduce((sum, { count }) => sum + count, 0),
    "pool",
  );
  return pool;
}

function scheduleTo({ timeline }: Market, maturity: number): CreditSchedule {
  const end = inYears(years("maturity", maturity));
  return at("maturity", () => creditSchedule(timeline, end, {}));
}

function recoveryOf(recovery: number): number {
  if (within("recovery", recovery, 0, 1) < 1) return recovery;
  throw new BadInput("is 1, so nothing can be lost. Pass a number below 1.", "recovery");
}

function checked({ protection, annuity }: CreditLegs): CreditLegs {
  return { protection: finite(protection), annuity: finite(annuity) };
}
