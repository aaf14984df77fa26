// The least and greatest par spread of a tranche over every law of losses through time that reprices the index and the
// quotes. The greatest is the least spread whose premium, with a static hedge in the quotes, covers the protection on
// every path.

import { NoSolution } from "../../../errors";
import { asBasisPoints } from "../../../format";
import { risingDistinct } from "../../../lists";
import { type CreditSchedule, parSpread } from "../../../market/credit/cds";
import type { Task } from "../../../task";
import { liveRangeOf, liveStrike } from "../live-range";
import { lossRange } from "../loss-distribution";
import { baseLegsAt, type TrancheQuote } from "../smile/base-correlation";
import type { Cdo, Tranche } from "../tranche-terms";
import type { LegPosition, LossLimits } from "./loss-paths";
import { leastFunding } from "./super-hedge";

/** A tranche that needs this spread is lost within days, and its spread has no bound to speak of. */
const HIGHEST_SPREAD = 100;

/** Protection bought at a quote, which every law must value at 0. */
export interface QuotedPosition extends LegPosition {
  /** What a refusal calls it. */
  readonly name: string;
}

/** @param cdo At the quote's maturity. Defaults must have left something of the tranche. */
export function quotedPosition(cdo: Cdo, quote: TrancheQuote, name: string): QuotedPosition {
  const { discount, schedule } = cdo;
  const scale = liveRangeOf(cdo).width / (quote.detach - quote.attach);
  return {
    name,
    ...onLiveNames(cdo, quote),
    protection: scale,
    annuity: -quote.running * scale,
    cash: -quote.upfront * discount.discount(schedule.settlement),
  };
}

/** The whole structure, at the par spread that the pool's own names give it. */
export function* indexPosition({ discount, schedule, pool }: Cdo, maturity: string): Task<QuotedPosition> {
  const index = { discount, schedule, pool };
  const running = parSpread(yield* baseLegsAt(index, 1, 0));
  const name = `the pool's ${maturity} index spread of ${asBasisPoints(running)}`;
  return quotedPosition(index, { attach: 0, detach: 1, running, upfront: 0 }, name);
}

function onLiveNames(cdo: Cdo, { attach, detach }: Tranche): Tranche & { schedule: CreditSchedule } {
  return { attach: liveStrike(cdo, attach), detach: liveStrike(cdo, detach), schedule: cdo.schedule };
}

/**
 * Mixtures of the paths that recover least and most hold any order of defaults. Under a floor, recoveries may fall to it,
 * and must then be free to rise as far in other states.
 */
function limitsOf(cdo: Cdo): LossLimits[] {
  const { discount, pool, recoveryFloor } = cdo;
  const perLoss = (recovery: number): number => recovery / (1 - recovery);
  const own = risingDistinct(pool.map(({ recovery }) => perLoss(recovery)));
  const [least, most] = [own[0], own[own.length - 1]];
  const varying = recoveryFloor === undefined ? [] : [perLoss(recoveryFloor), 2 * most - perLoss(recoveryFloor)];
  const largestLoss = liveStrike(cdo, lossRange(cdo).largest);
  return risingDistinct([least, most, ...varying]).map((recoveredPerLoss) => ({
    discount,
    largestLoss,
    recoveredPerLoss,
  }));
}

/** The laws of loss that reprice some quotes. */
export class ConsistentLaws {
  private constructor(
    private readonly cdo: Cdo,
    private readonly limits: readonly LossLimits[],
    private readonly quotes: readonly QuotedPosition[],
  ) {}

  /** If there is none, the refusal names quotes that cannot hold together though any fewer can. The first go first. */
  static *of(cdo: Cdo, quotes: readonly QuotedPosition[]): Task<ConsistentLaws> {
    const laws = new ConsistentLaws(cdo, limitsOf(cdo), quotes);
    if (!(yield* laws.holdArbitrage(quotes))) return laws;
    let culprits = quotes;
    for (const candidate of quotes) {
      const rest = culprits.filter((other) => other !== candidate);
      if (yield* laws.holdArbitrage(rest)) culprits = rest;
    }
    const names = culprits.map(({ name }) => name);
    throw new NoSolution(
      names.length === 1
        ? `no law of losses gives ${names[0]}. Check it, or leave it out.`
        : `no law of losses gives all of these, so they hold an arbitrage: ${names.join("; ")}. Check them, or leave one out.`,
    );
  }

  /** Defaults must have left something of the tranche. */
  *lowestSpread(tranche: Tranche): Task<number> {
    const claim = this.legsOf(tranche, -1, HIGHEST_SPREAD);
    const rebate = yield* leastFunding(this.limits, claim, this.legsOf(tranche, 0, 1), this.quotes);
    return Math.max(HIGHEST_SPREAD - rebate, 0);
  }

  /** Infinity if some law loses the whole tranche at once. */
  *highestSpread(tranche: Tranche): Task<number> {
    const spread = yield* leastFunding(
      this.limits,
      this.legsOf(tranche, 1, 0),
      this.legsOf(tranche, 0, 1),
      this.quotes,
    );
    return spread < HIGHEST_SPREAD ? spread : Infinity;
  }

  /** So much of each leg, per unit of what is left of the tranche. */
  private legsOf(tranche: Tranche, protection: number, annuity: number): LegPosition {
    const terms = onLiveNames(this.cdo, tranche);
    const width = terms.detach - terms.attach;
    return { ...terms, protection: protection / width, annuity: annuity / width, cash: 0 };
  }

  /** Whether the quotes alone can pay a unit of cash on every path. If not, it takes the whole unit. */
  private *holdArbitrage(quotes: readonly QuotedPosition[]): Task<boolean> {
    const cash = { attach: 0, detach: 1, schedule: this.cdo.schedule, protection: 0, annuity: 0, cash: 1 };
    return (yield* leastFunding(this.limits, cash, cash, quotes)) < 0.5;
  }
}
