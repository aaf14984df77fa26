import { maturityOf } from "../../market/credit/cds";
import type { Task } from "../../task";
import { GaussianCopula } from "./copula";
import { isExact, lossGrid } from "./loss-grid";
import { poolTotal } from "./loss-moments";
import { amountsAtDefault, groupEqualNames, type Pool } from "./pool";
import { LOSS_MODELS } from "./tranche";
import { simulatedChancesAtMost } from "./tranche-simulation";
import type { Cdo } from "./tranche-terms";

/** A loss this little above a level is that level but for rounding. */
const ROUNDING = 1e-12;

/** The largest loss, and the unit of which every loss is a multiple if there is one. Shares of the pool's notional. */
export function lossRange(pool: Pool): { largest: number; unit: number | undefined } {
  const { losses } = amountsAtDefault(pool);
  const counts = Int32Array.from(pool, ({ count }) => count);
  const grid = lossGrid(losses, counts);
  return { largest: poolTotal(losses, counts), unit: isExact(grid) ? grid.unit : undefined };
}

/** By the maturity, as a share of the pool's notional. No correlation or method changes it. */
export function expectedLoss({ pool, schedule }: Cdo): number {
  const { losses } = amountsAtDefault(pool);
  const maturity = maturityOf(schedule);
  return pool.reduce(
    (sum, { count, survival }, i) => sum - count * losses[i] * Math.expm1(survival.logDiscount(maturity)),
    0,
  );
}

/** The probability that the loss by the maturity is at most each of the rising `levels`. */
export function* lossDistribution(cdo: Cdo, levels: Float64Array, correlation: number): Task<Float64Array> {
  const { method = { name: "recursion" }, pool } = cdo;
  const maturity = maturityOf(cdo.schedule);
  const bounds = levels.map((level) => level + ROUNDING);
  if (method.name === "montecarlo")
    return yield* simulatedChancesAtMost(new GaussianCopula(pool, correlation), maturity, bounds, method);
  const copula = new GaussianCopula(groupEqualNames(pool), correlation);
  const { losses } = amountsAtDefault(copula.pool);
  // The Beta law has no lumps to catch, and may rise steeply from 0.
  const law = LOSS_MODELS[method.name](copula, losses, method.name === "beta" ? levels : bounds);
  // Rounding, and a bounded grid's small negative weights, must not make the law fall or pass 1.
  let highest = 0;
  return (yield* law.chancesAtMost(maturity)).map((chance) => (highest = Math.min(Math.max(chance, highest), 1)));
}
