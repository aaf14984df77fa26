import { enforce, GUARDS } from "../../cells/limits";
import { groupsOf } from "../../core/lists";
import { cdsLegs, type Legs, parSpread } from "../../core/market/credit/cds";
import { indexLegs } from "../../core/market/credit/index-legs";
import { liveStrike, outstandingShare } from "../../core/models/copula/live-range";
import { type NameMoves, nameMoves } from "../../core/models/copula/name-moves";
import { indexNamesOf, type Pool } from "../../core/models/copula/pool";
import { legsBetween, NO_LEGS, strikesOf } from "../../core/models/copula/smile/base-correlation";
import { BaseSmile, type CorrelationSmile } from "../../core/models/copula/smile/smile";
import type { BaseCorrelation, Tranche } from "../../core/models/copula/tranche-terms";
import { type NameRisk, type TrancheRisk, trancheRisk } from "../../core/sensitivity/tranche-risk";
import { stage, type Task } from "../../core/task";
import { baseCorrelationOf } from "./cdo-market";
import { legsUnder } from "./cdo-pricing";
import { type SheetCdo, trancheSpread } from "./cdo-trade";

/** Per unit of the tranche's original notional. A fitted law has no correlation to move. */
export interface PositionRisk extends Omit<TrancheRisk, "correlationDelta"> {
  readonly running: number;
  readonly correlationDelta: number | undefined;
}

type TrancheMarket = number | CorrelationSmile;
type Position = Tranche & { readonly running: number; readonly legs: Legs };

const worthOf = ({ protection, annuity }: Legs, running: number): number => protection - running * annuity;
const hedgeOf = (delta: number, gain: number): number | undefined => (gain > 0 ? delta / gain : undefined);

/**
 * The risk of protection bought on each tranche.
 * @param widened The same pool at higher spreads.
 * @param choices With no `running`, each pays its par spread. Without `byName`, the names' figures may be left out.
 */
export function* positionRisks(
  cdo: SheetCdo,
  widened: Pool,
  tranches: readonly Tranche[],
  market: TrancheMarket,
  { running, byName }: { running: number | undefined; byName: boolean },
): Task<PositionRisk[]> {
  const legs = yield* stage(legsUnder(cdo, tranches, market), 0, 0.1);
  const positions = tranches.map((tranche, i) => ({
    ...tranche,
    running: running ?? trancheSpread(cdo, tranche, legs[i]),
    legs: legs[i],
  }));
  const plain = typeof market === "number" || market.kind === "base" ? baseCorrelationOf(market) : undefined;
  const needsMoves = byName && (plain === undefined || cdo.recoveryFloor !== undefined);
  if (needsMoves) enforce(GUARDS.movedNames, cdo.pool.length, "pool");
  const risks: PositionRisk[] = [];
  if (plain === undefined) risks.push(...(yield* stage(fittedRisks(cdo, widened, positions, market), 0.1, 0.5)));
  else
    for (const [i, position] of positions.entries()) {
      const task = copulaRisk(cdo, widened, position, plain);
      risks.push(yield* stage(task, 0.1 + (0.4 * i) / positions.length, 0.1 + (0.4 * (i + 1)) / positions.length));
    }
  const names = needsMoves ? yield* stage(nameRisks(cdo, widened, positions, market), 0.5, 1) : undefined;
  return risks.map((risk, i) => ({
    ...risk,
    value: running === undefined ? 0 : risk.value,
    names: names?.[i] ?? risk.names,
  }));
}

/** That of a fresh tranche on the live names, scaled to what is left. Its names' figures take recoveries as fixed. */
function* copulaRisk(
  cdo: SheetCdo,
  widened: Pool,
  position: Position,
  correlation: BaseCorrelation,
): Task<PositionRisk> {
  const { running, legs } = position;
  const left = outstandingShare(cdo, position);
  if (left === 0) {
    const names = cdo.pool.map(() => ({ delta: 0, hedge: 0, jump: 0 }));
    return { running, value: 0, indexDelta: 0, indexHedge: 0, correlationDelta: 0, names };
  }
  const [attach, detach] = [position.attach, position.detach].map((strike) => liveStrike(cdo, strike));
  const fresh = { attach, detach, running, legs: { protection: legs.protection / left, annuity: legs.annuity / left } };
  const written = (share: number): number => (share === detach ? position.detach : position.attach);
  const restated =
    typeof correlation === "number" ? correlation : (share: number): number => correlation(written(share));
  const risk = yield* trancheRisk({ ...cdo, live: undefined }, widened, fresh, restated);
  return {
    running,
    value: left * risk.value,
    indexDelta: left * risk.indexDelta,
    indexHedge: risk.indexHedge && (left * risk.indexHedge) / cdo.factor,
    correlationDelta: left * risk.correlationDelta,
    names: risk.names.map(({ delta, hedge, jump }) => ({
      delta: left * delta,
      hedge: hedge && left * hedge,
      jump: left * jump,
    })),
  };
}

function* fittedRisks(
  cdo: SheetCdo,
  widened: Pool,
  positions: readonly Position[],
  market: TrancheMarket,
): Task<PositionRisk[]> {
  const wider = yield* legsUnder({ ...cdo, pool: widened }, positions, market);
  const [before, after] = [cdo.pool, widened].map((pool) =>
    indexLegs(cdo.discount, cdo.schedule, indexNamesOf(pool, cdo.factor)),
  );
  return positions.map(({ running, legs }, i) => {
    const value = worthOf(legs, running);
    const indexDelta = worthOf(wider[i], running) - value;
    const indexHedge = hedgeOf(indexDelta, worthOf(after, parSpread(before)));
    return { running, value, indexDelta, indexHedge, correlationDelta: undefined, names: [] };
  });
}

/** Where a name's amount moves with its spread, or the states are a fitted law's. One pass serves each correlation. */
function* nameRisks(
  cdo: SheetCdo,
  widened: Pool,
  positions: readonly Position[],
  market: TrancheMarket,
): Task<NameRisk[][]> {
  const isLive = (position: Tranche): boolean => outstandingShare(cdo, position) > 0;
  const strikes = strikesOf(positions.filter(isLive)).filter((strike) => liveStrike(cdo, strike) > 0);
  const groups = groupsOf(strikes, (strike) => (market instanceof BaseSmile ? market.value(strike) : market));
  const byStrike = new Map<number, { moves: NameMoves; place: number }>();
  for (const [i, [model, own]] of [...groups].entries()) {
    const task = nameMoves(cdo, widened, own, model);
    const moves = yield* stage(task, i / groups.size, (i + 1) / groups.size);
    own.forEach((strike, place) => byStrike.set(strike, { moves, place }));
  }
  const gains = cdo.pool.map(({ survival, recovery }, row) => {
    const [before, after] = [survival, widened[row].survival].map((curve) =>
      cdsLegs(cdo.discount, cdo.schedule, curve, recovery),
    );
    return worthOf(after, parSpread(before));
  });
  return positions.map((position) =>
    gains.map((gain, row) => {
      const [delta, jump] = (["widening", "jump"] as const).map((move) => {
        const [lower, upper] = [position.attach, position.detach].map((strike) => {
          const found = isLive(position) ? byStrike.get(strike) : undefined;
          return found?.moves[move][row][found.place] ?? NO_LEGS;
        });
        return worthOf(legsBetween(position, lower, upper), position.running);
      });
      return { delta, hedge: hedgeOf(delta, gain), jump };
    }),
  );
}
