import { each, type Range } from "../../cells/arguments";
import { broadcast, combine } from "../../cells/broadcast";
import type { Results } from "../../cells/cell";
import { GUARDS } from "../../cells/limits";
import { liveStrike, outstandingShare } from "../../core/models/copula/live-range";
import { NO_LEGS } from "../../core/models/copula/smile/base-correlation";
import { type CorrelationSmile, mixtureLegs } from "../../core/models/copula/smile/smile";
import { trancheLegs } from "../../core/models/copula/tranche";
import { baseTranchesOf, type Cdo, type Tranche, type TrancheLegs } from "../../core/models/copula/tranche-terms";
import type { Task } from "../../core/task";
import { baseCorrelationOf } from "./cdo-market";
import { cdoArguments, limitSimulation, type SheetCdo, trancheOf } from "./cdo-trade";
import { correlationArgument, trancheStrike } from "./readers/correlation";

export const strikeArguments = {
  attach: each(trancheStrike, "The loss at which the tranche starts to lose, as a share of the pool's notional."),
  detach: each(trancheStrike, "The loss at which the tranche is wiped out, as a share of the pool's notional."),
};

export const trancheArguments = { ...cdoArguments, ...strikeArguments, correlation: correlationArgument };

export const trancheKey = ({ attach, detach }: Tranche): string => `${attach} ${detach}`;

/** Gathered first, so that one pass prices them all. */
export function* tranchesOf(attach: Range<number>, detach: Range<number>): Task<Tranche[]> {
  combine([detach, attach], GUARDS.tranches);
  const tranches: Tranche[] = [];
  yield* broadcast([attach, detach], (from, to) => tranches.push(trancheOf(from, to)));
  return tranches;
}

/** Each tranche's legs per unit of its original notional. One that defaults have used up has none, and needs no smile. */
export function* legsUnder(cdo: Cdo, all: readonly Tranche[], market: number | CorrelationSmile): Task<TrancheLegs[]> {
  const tranches = all.filter((tranche) => outstandingShare(cdo, tranche) > 0);
  let legs: TrancheLegs[] = [];
  if (typeof market !== "number" && market.kind === "mixture") legs = yield* mixtureLegs(cdo, market, tranches);
  else if (tranches.length > 0) {
    const correlation = baseCorrelationOf(market);
    limitSimulation(cdo, tranches.length, baseTranchesOf(tranches, correlation).placesByCorrelation.size);
    legs = yield* trancheLegs(cdo, tranches, correlation);
  }
  let next = 0;
  return all.map((tranche) => (tranche === tranches[next] ? legs[next++] : NO_LEGS));
}

function statusCells(cdo: Cdo, tranche: Tranche): Results[number] {
  const left = outstandingShare(cdo, tranche);
  return [left, left > 0 ? "live" : liveStrike(cdo, tranche.detach) === 0 ? "wiped out" : "paid off by recoveries"];
}

/** The table of `output=all`, which says what is left of each tranche if the pool has had defaults. */
export function withStatus(cdo: SheetCdo, tranches: readonly Tranche[], table: Results): Results {
  if (cdo.factor === 1) return table;
  const labels = ["Outstanding", "Status"];
  if (table[0][0] !== "Attach") return [...table, ...statusCells(cdo, tranches[0]).map((cell, i) => [labels[i], cell])];
  return table.map((row, i) => {
    const [attach, detach] = row;
    if (typeof attach === "number" && typeof detach === "number")
      return [...row, ...statusCells(cdo, { attach, detach })];
    return [...row, ...(i === 0 ? labels : [attach, attach])];
  });
}
