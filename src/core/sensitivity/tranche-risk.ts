import { cdsLegs, type Legs, maturityOf, parSpread } from "../market/credit/cds";
import { indexLegs, type IndexName } from "../market/credit/index-legs";
import { legWeights } from "../market/credit/leg-weights";
import { GaussianCopula } from "../models/copula/copula";
import { factorRule, negligibleAt } from "../models/copula/factor-rule";
import { WORK_PER_YIELD } from "../models/copula/loss-law";
import { poolTotal } from "../models/copula/loss-moments";
import { timePanels } from "../models/copula/loss-times";
import { amountsAtDefault, notionalOf, type Pool } from "../models/copula/pool";
import { trancheLegs } from "../models/copula/tranche";
import type { Cdo, Tranche, BaseCorrelation } from "../models/copula/tranche-terms";
import { stage, type Task } from "../task";
import { defaultImpacts, type Layer } from "./default-impact";

const CORRELATION_MOVE = 0.01;

/** Changes in value to the buyer of protection, per unit of the tranche's notional. */
export interface TrancheRisk {
  readonly value: number;
  /** When every name widens. */
  readonly indexDelta: number;
  /** The notional of the index, at par, that has the same delta. */
  readonly indexHedge: number | undefined;
  /** For a rise of one point in every correlation. */
  readonly correlationDelta: number;
  /** For one name of each row. */
  readonly names: readonly NameRisk[];
}

export interface NameRisk {
  readonly delta: number;
  /** The notional of the name's CDS, at par, that has the same delta. There is none if that CDS does not move. */
  readonly hedge: number | undefined;
  /** When it defaults today, the payout included. */
  readonly jump: number;
}

const valueOf = ({ protection, annuity }: Legs, running: number): number => protection - running * annuity;

/**
 * The risk of one tranche, by the recursion.
 * @param widened The same pool at higher spreads.
 * @param tranche With its running spread, and its legs before any move.
 */
export function* trancheRisk(
  cdo: Cdo,
  widened: Pool,
  tranche: Tranche & { readonly running: number; readonly legs: Legs },
  correlation: BaseCorrelation,
): Task<TrancheRisk> {
  const { running, legs } = tranche;
  const value = valueOf(legs, running);
  const [wider] = yield* stage(trancheLegs({ ...cdo, pool: widened }, [tranche], correlation), 0, 0.15);
  const indexDelta = valueOf(wider, running) - value;

  const correlationAt = typeof correlation === "number" ? (): number => correlation : correlation;
  const strikes = [tranche.detach, tranche.attach].filter((strike) => strike > 0);
  const highest = Math.max(
    ...cdo.pool.flatMap(({ loading }) => (loading === undefined ? strikes.map(correlationAt) : loading ** 2)),
  );
  const move = highest + CORRELATION_MOVE <= 1 ? CORRELATION_MOVE : -CORRELATION_MOVE;
  const moved = (own: number): number => Math.max(own + move, 0);
  const pool = cdo.pool.map((name) =>
    name.loading === undefined ? name : { ...name, loading: Math.sqrt(moved(name.loading ** 2)) },
  );
  const movedAt = (strike: number): number => Math.min(moved(correlationAt(strike)), 1);
  const [tighter] = yield* stage(trancheLegs({ ...cdo, pool }, [tranche], movedAt), 0.15, 0.3);

  const [deltas, jumps] = [new Float64Array(pool.length), new Float64Array(pool.length)];
  const layers =
    new Set(strikes.map(correlationAt)).size === 1
      ? [{ floor: tranche.attach, cap: tranche.detach }]
      : strikes.map((cap) => ({ floor: 0, cap }));
  for (const [s, layer] of layers.entries()) {
    const task = layerRisk(cdo, widened, layer, correlationAt(layer.cap), running);
    const base = yield* stage(task, 0.3 + (0.7 * s) / layers.length, 0.3 + (0.7 * (s + 1)) / layers.length);
    const scale = (s === 0 ? 1 : -1) / (tranche.detach - tranche.attach);
    base.deltas.forEach((delta, i) => (deltas[i] += scale * delta));
    base.jumps.forEach((jump, i) => (jumps[i] += scale * jump));
  }

  const hedges = yield* hedgeDeltas(cdo, widened);
  const ratio = (delta: number, hedge: number): number | undefined => (hedge > 0 ? delta / hedge : undefined);
  return {
    value,
    indexDelta,
    indexHedge: ratio(indexDelta, hedges.index),
    correlationDelta: Math.sign(move) * (valueOf(tighter, running) - value),
    names: hedges.names.map((hedge, i) => ({ delta: deltas[i], hedge: ratio(deltas[i], hedge), jump: jumps[i] })),
  };
}

/**
 * The change in the value of a layer of losses, per unit of the pool's notional, when one name widens or defaults. Given the
 * factor, a value is linear in each name's probability of default, so both are exact.
 */
function* layerRisk(
  { discount, schedule, pool }: Cdo,
  widened: Pool,
  layer: Layer,
  correlation: number,
  running: number,
): Task<{ deltas: Float64Array; jumps: Float64Array }> {
  const rows = pool.length;
  // The wider names come second, with a count of 0, so that the factor's nodes and the dates suit them too.
  const copula = new GaussianCopula([...pool, ...widened.map((name) => ({ ...name, count: 0 }))], correlation);
  const counts = copula.counts.subarray(0, rows);
  const weights = legWeights(discount, schedule, timePanels(copula, maturityOf(schedule)));
  const { losses, recoveries } = amountsAtDefault(pool);
  // Recoveries write the structure down from the top, so they take premium and pay nothing.
  const sides = [
    ...defaultImpacts(losses, counts, layer).map((side) => ({ ...side, isPaid: true })),
    ...defaultImpacts(recoveries, counts, { floor: 1 - layer.cap, cap: 1 - layer.floor })
      .filter(() => 1 - layer.cap < poolTotal(recoveries, counts))
      .map((side) => ({ ...side, isPaid: false })),
  ];
  const [deltas, jumps, impacts] = [0, 0, 0].map(() => new Float64Array(rows));
  const probabilities = new Float64Array(2 * rows);

  for (const [j, time] of weights.times.entries()) {
    yield { fraction: j / weights.times.length };
    const thresholds = copula.thresholds(time);
    const rule = factorRule(copula, thresholds);
    const [protection, premium] = [weights.protection[j], running * weights.annuity[j]];
    for (let k = 0; k < rule.nodes.length; k++) {
      const weight = rule.weights[k];
      copula.conditionOn(rule.nodes[k], thresholds, probabilities);
      for (const { sign, part, isPaid } of sides) {
        part.fill(probabilities, negligibleAt(weight), impacts);
        const worth = sign * weight * (isPaid ? protection + premium : premium);
        for (let i = 0; i < rows; i++) {
          deltas[i] += worth * impacts[i] * (probabilities[rows + i] - probabilities[i]);
          jumps[i] += worth * impacts[i] * (1 - probabilities[i]);
        }
        if (part.work < WORK_PER_YIELD) continue;
        part.work = 0;
        yield;
      }
    }
  }
  return { deltas, jumps };
}

/** The gain on one unit of each name's CDS and of the index, all struck at par, when the spreads widen. */
function* hedgeDeltas({ discount, schedule, pool }: Cdo, widened: Pool): Task<{ names: number[]; index: number }> {
  const gain = ([before, after]: Legs[]): number => valueOf(after, parSpread(before));
  const names: number[] = [];
  for (const [row, { recovery }] of pool.entries()) {
    names.push(gain([pool, widened].map((each) => cdsLegs(discount, schedule, each[row].survival, recovery))));
    if (row % 128 === 127) yield;
  }
  const total = notionalOf(pool);
  const weighted = (each: Pool): IndexName[] =>
    each.map((name) => ({ ...name, weight: (name.count * name.notional) / total }));
  return { names, index: gain([pool, widened].map((each) => indexLegs(discount, schedule, weighted(each)))) };
}
