// In each state names default independently, so a base tranche's expected loss follows from the law of all the names but
// one, and from that one's probability and amount. That gives every name's move for the cost of a few pricings, even where
// a wider spread changes what the name loses.

import { type Legs, maturityOf } from "../../market/credit/cds";
import { legWeights, type LegWeights } from "../../market/credit/leg-weights";
import type { Task } from "../../task";
import { GaussianCopula } from "./copula";
import { ConditionalPool, DefaultAmounts } from "./default-amounts";
import { negligibleAt } from "./factor-rule";
import { eachLeftOut, type GridLaw, lawsByHalving } from "./grid-law";
import { liveRangeOf, liveStrike } from "./live-range";
import { nodesFor, WORK_PER_YIELD } from "./loss-law";
import { timePanels } from "./loss-times";
import type { Pool } from "./pool";
import type { Mixture } from "./smile/arbitrage-free";
import { StateDefaults, STATES } from "./smile/states";
import type { Cdo } from "./tranche-terms";
import { MovingGrid } from "./varying-law";

/** A slope in the amount feels the grid more than a price does. */
const FINER_FOR_SLOPES = 2;
/** A delta needs fewer digits than a price. */
const LOOSER = 1e4;

/** The changes in the legs of each base tranche, by row and then by strike, per unit of the pool's notional. */
export interface NameMoves {
  /** When one name of the row widens. */
  readonly widening: Legs[][];
  /** When it defaults today at its own recovery, the payout included. */
  readonly jump: Legs[][];
}

/** A model in which names default independently in each state. Its rows are the pool's, and then the wider names'. */
interface StateModel {
  readonly weights: LegWeights;
  readonly losses: DefaultAmounts;
  readonly recoveries: DefaultAmounts;
  readonly probabilities: Float64Array;
  /** Enters each state in turn at one of the dates, and gives its weight. */
  statesAt(date: number): Iterable<number>;
}

/** The wider names have a count of 0, so that they add nothing but the nodes and dates suit them too. */
const withWider = (pool: Pool, widened: Pool): Pool => [...pool, ...widened.map((name) => ({ ...name, count: 0 }))];

function copulaStates(cdo: Cdo, widened: Pool, correlation: number): StateModel {
  const copula = new GaussianCopula(withWider(cdo.pool, widened), correlation);
  const given = new ConditionalPool(copula, "losses", cdo.recoveryFloor);
  const recoveries = new DefaultAmounts(copula.pool, "recoveries", cdo.recoveryFloor);
  const weights = legWeights(cdo.discount, cdo.schedule, timePanels(copula, maturityOf(cdo.schedule)));
  return {
    weights,
    losses: given.amounts,
    recoveries,
    probabilities: given.probabilities,
    *statesAt(date) {
      const thresholds = given.thresholds(weights.times[date]);
      const rule = nodesFor(given, thresholds, date + 1 < weights.times.length ? 1 : FINER_FOR_SLOPES);
      for (const [k, factor] of rule.nodes.entries()) {
        given.conditionOn(factor, thresholds);
        recoveries.update(given.probabilities);
        yield rule.weights[k];
      }
    },
  };
}

function mixtureStates(cdo: Cdo, widened: Pool, mixture: Mixture): StateModel {
  const defaults = new StateDefaults(cdo, withWider(cdo.pool, widened));
  return {
    ...defaults,
    *statesAt(date) {
      for (const [k, state] of STATES.entries()) {
        defaults.enter(state, date);
        yield mixture.weights[k];
      }
    },
  };
}

/** Sums over the states of what each row's moves add to E[min(sum, cap)], on one side of the structure. */
class SideMoves {
  /** By row and then by cap. */
  readonly widening: Float64Array;
  readonly jump: Float64Array;
  readonly laws: GridLaw[];
  private readonly grid: MovingGrid;

  constructor(
    private readonly amounts: DefaultAmounts,
    private readonly counts: Int32Array,
    private readonly caps: readonly number[],
  ) {
    [this.widening, this.jump] = [0, 0].map(() => new Float64Array(counts.length * caps.length));
    this.grid = new MovingGrid(amounts, counts, FINER_FOR_SLOPES);
    this.laws = lawsByHalving(this.grid.mostPoints, counts);
  }

  add(probabilities: Float64Array, weight: number): void {
    const { grid, laws, counts, caps } = this;
    const { current, largest } = this.amounts;
    const negligible = LOOSER * negligibleAt(weight);
    grid.layFor(probabilities, negligible);
    const margin = largest.reduce((most, amount) => Math.max(most, amount));
    const inDoubt: number[] = [];
    caps.forEach((cap, c) => {
      if (cap >= grid.most + margin)
        for (let row = 0; row < counts.length; row++) this.addMoves(probabilities, weight, row, c, (own) => own);
      else if (cap > Math.max(grid.least - margin, 0)) inDoubt.push(c);
    });
    laws[0].work += counts.length * caps.length;
    if (inDoubt.length === 0) return;
    const { unit } = grid;
    grid.open(laws[0], Math.max(...inDoubt.map((c) => caps[c])), negligible);
    eachLeftOut(
      laws,
      counts,
      (law, row, count) => law.add(probabilities[row], current[row] / unit, count),
      (law, row) => {
        for (const c of inDoubt)
          this.addMoves(probabilities, weight, row, c, (own) => own + unit * law.cappedMean((caps[c] - own) / unit));
      },
    );
  }

  /** @param cappedWith The capped mean if this name adds a sure amount. */
  private addMoves(
    probabilities: Float64Array,
    weight: number,
    row: number,
    cap: number,
    cappedWith: (own: number) => number,
  ): void {
    const { current, expected } = this.amounts;
    const wider = this.counts.length + row;
    const without = cappedWith(0);
    const added = probabilities[row] * (cappedWith(current[row]) - without);
    const at = row * this.caps.length + cap;
    this.widening[at] += weight * (probabilities[wider] * (cappedWith(current[wider]) - without) - added);
    this.jump[at] += weight * (cappedWith(expected[row]) - without - added);
  }
}

/**
 * @param widened The same pool at higher spreads.
 * @param market A correlation, or a fitted law whose weights stay as they are.
 */
export function* nameMoves(
  cdo: Cdo,
  widened: Pool,
  strikes: readonly number[],
  market: number | Mixture,
): Task<NameMoves> {
  const model = typeof market === "number" ? copulaStates(cdo, widened, market) : mixtureStates(cdo, widened, market);
  const { weights, probabilities } = model;
  const counts = Int32Array.from(cdo.pool, ({ count }) => count);
  const live = strikes.map((strike) => liveStrike(cdo, strike));
  const lost = new SideMoves(model.losses, counts, live);
  // [0, K] sheds what is recovered past 1 − K, which is the whole less the capped.
  const recovered = new SideMoves(model.recoveries, counts, [...live.map((strike) => 1 - strike), Infinity]);
  const noMoves = (): { protection: number; annuity: number }[][] =>
    cdo.pool.map(() => strikes.map(() => ({ protection: 0, annuity: 0 })));
  const moves = { widening: noMoves(), jump: noMoves() };
  const { width } = liveRangeOf(cdo);

  for (const date of weights.times.keys()) {
    yield { fraction: date / weights.times.length };
    for (const weight of model.statesAt(date))
      for (const side of [lost, recovered]) {
        side.add(probabilities, weight);
        if (side.laws[0].work * side.laws.length < WORK_PER_YIELD) continue;
        side.laws[0].work = 0;
        yield;
      }
    for (const move of ["widening", "jump"] as const) {
      moves[move].forEach((legs, row) =>
        legs.forEach((leg, s) => {
          const loss = lost[move][row * live.length + s];
          const first = row * (live.length + 1);
          const writtenDown = recovered[move][first + live.length] - recovered[move][first + s];
          leg.protection += width * weights.protection[date] * loss;
          leg.annuity -= width * weights.annuity[date] * (loss + writtenDown);
        }),
      );
      for (const side of [lost, recovered]) side[move].fill(0);
    }
  }
  return moves;
}
