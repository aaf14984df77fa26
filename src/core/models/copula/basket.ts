// The n-th default is the n-th loss of a pool that recovers nothing, which gives the annuity and the chance of a payout.
// What is paid depends on whose default it is. Name i's is the n-th at t with the density
//   pᵢ′(t) · E[P(n − 1 of the others have defaulted | Z) | name i defaults at t]      (Laurent and Gregory, 2005).

import { type Legs, maturityOf } from "../../market/credit/cds";
import { timeAt } from "../../market/credit/leg-weights";
import { normalDensity } from "../../math/normal";
import { gaussLegendre } from "../../math/quadrature";
import { sumOf } from "../../math/vectors";
import { stage, type Task } from "../../task";
import { GaussianCopula } from "./copula";
import { factorRule } from "./factor-rule";
import { eachLeftOut, lawsByHalving } from "./grid-law";
import { WORK_PER_YIELD } from "./loss-law";
import { timePanels } from "./loss-times";
import { groupEqualNames } from "./pool";
import { trancheLegs } from "./tranche";
import type { Cdo } from "./tranche-terms";

/** At a loading of 1 a default fixes the factor, whose law given that default then has no density. */
const HIGHEST_LOADING = 1 - 1e-8;
/** The last defaults of a basket are far less likely than any tranche's, and their payout is a ratio. */
const NEGLIGIBLE = 1e-30;
/** A density is less smooth than the expected losses that the dates are chosen for. */
const FINER_DATES = 2;

type Basket = Pick<Cdo, "discount" | "schedule" | "pool">;

/** The legs per unit of one name's notional, which all share. Each of the `ranks` is from 1 to the number of names. */
export function* nthToDefaultLegs(basket: Basket, ranks: readonly number[], correlation: number): Task<Legs[]> {
  const { discount, schedule, pool } = basket;
  const names = sumOf(pool.map(({ count }) => count));
  const counted = { discount, schedule, pool: pool.map((name) => ({ ...name, recovery: 0 })) };
  const tranches = ranks.map((rank) => ({ attach: (rank - 1) / names, detach: rank / names }));
  const legs = yield* stage(trancheLegs(counted, tranches, correlation), 0, 0.2);
  const payouts = pool.every(({ recovery }) => recovery === pool[0].recovery)
    ? ranks.map(() => 1 - pool[0].recovery)
    : yield* stage(meanPayouts(basket, ranks, correlation), 0.2, 1);
  return legs.map(({ protection, annuity }, r) => ({ protection: payouts[r] * protection, annuity }));
}

/** The loss of the name that defaults n-th, averaged with the weights of the protection leg. */
function* meanPayouts(basket: Basket, ranks: readonly number[], correlation: number): Task<number[]> {
  const pool = groupEqualNames(basket.pool).map((name) => ({
    ...name,
    loading: Math.min(name.loading ?? Math.sqrt(correlation), HIGHEST_LOADING),
  }));
  const copula = new GaussianCopula(pool, correlation);
  const { counts, loadings, residuals } = copula;
  const lastCount = Math.max(...ranks) - 1;
  const laws = lawsByHalving(lastCount, counts);
  const [probabilities, densities] = [0, 0].map(() => new Float64Array(pool.length));
  const [paid, triggered] = [0, 0].map(() => new Float64Array(ranks.length));

  const dates = densityDates(copula, maturityOf(basket.schedule));
  for (const [j, { time, duration }] of dates.entries()) {
    yield { fraction: j / dates.length };
    const thresholds = copula.thresholds(time);
    const worth = duration * basket.discount.discount(time);
    const rates = pool.map(({ count, survival }) => worth * count * survival.forward(time) * survival.discount(time));
    const { nodes, weights } = factorRule(copula, thresholds);
    for (const [k, factor] of nodes.entries()) {
      copula.conditionOn(factor, thresholds, probabilities);
      // Given a default at the threshold c, the factor is normal about β·c, with the name's residual as its deviation.
      for (let i = 0; i < pool.length; i++) {
        const given = normalDensity((factor - loadings[i] * thresholds[i]) / residuals[i]) / residuals[i];
        densities[i] = (rates[i] * weights[k] * given) / normalDensity(factor);
      }
      laws[0].reset(lastCount, NEGLIGIBLE);
      eachLeftOut(
        laws,
        counts,
        (law, row, count) => law.add(probabilities[row], 1, count),
        ({ masses, origin }, row) => {
          for (let r = 0; r < ranks.length; r++) {
            const density = densities[row] * masses[origin + ranks[r] - 1];
            triggered[r] += density;
            paid[r] += density * (1 - pool[row].recovery);
          }
        },
      );
      if (laws[0].work * laws.length < WORK_PER_YIELD) continue;
      laws[0].work = 0;
      yield;
    }
  }
  const meanLoss = sumOf(pool.map(({ count, recovery }) => count * (1 - recovery))) / sumOf(counts);
  return ranks.map((_, r) => (triggered[r] > 0 ? paid[r] / triggered[r] : meanLoss));
}

/** A rule for integrals over time. */
function densityDates(copula: GaussianCopula, maturity: number): { time: number; duration: number }[] {
  return timePanels(copula, maturity).flatMap((panel) => {
    const { nodes, weights } = gaussLegendre(FINER_DATES * panel.size);
    const logLength = Math.log1p((panel.end - panel.start) / (panel.start - panel.origin));
    return Array.from(nodes, (position, q) => {
      const time = timeAt(panel, position);
      return { time, duration: weights[q] * logLength * (time - panel.origin) };
    });
  });
}
