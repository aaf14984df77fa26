import { maturityOf } from "../../market/credit/cds";
import type { Task } from "../../task";
import { GaussianCopula } from "./copula";
import { ConditionalPool, DefaultAmounts } from "./default-amounts";
import { contractStrike, liveRangeOf, liveStrike } from "./live-range";
import { isExact, lossGrid } from "./loss-grid";
import type { LossLaw } from "./loss-law";
import { poolTotal } from "./loss-moments";
import { amountsAtDefault, groupEqualNames } from "./pool";
import { FINER_AT_MATURITY, LOSS_MODELS } from "./tranche";
import { simulatedChancesAtMost } from "./tranche-simulation";
import type { Cdo } from "./tranche-terms";

/** A loss this little above a level is that level but for rounding. */
const ROUNDING = 1e-12;

/** The largest loss, what is already paid included, and the unit by which losses rise if there is one. As strikes. */
export function lossRange(cdo: Cdo): { largest: number; unit: number | undefined } {
  const { largest, counts, varies } = new DefaultAmounts(cdo.pool, "losses", cdo.recoveryFloor);
  const grid = lossGrid(largest, counts);
  return {
    largest: contractStrike(cdo, poolTotal(largest, counts)),
    unit: isExact(grid) && !varies ? liveRangeOf(cdo).width * grid.unit : undefined,
  };
}

/** Of the live names by the maturity, as a share of their notional. No correlation, method or floor changes it. */
export function expectedLoss({ pool, schedule }: Cdo): number {
  const { losses } = amountsAtDefault(pool);
  const maturity = maturityOf(schedule);
  return pool.reduce(
    (sum, { count, survival }, i) => sum - count * losses[i] * Math.expm1(survival.logDiscount(maturity)),
    0,
  );
}

/** The law at the maturity, at rising shares of the live names' notional. */
function finalLaw({ pool, method, recoveryFloor }: Cdo, shares: Float64Array, correlation: number): LossLaw {
  if (method?.name === "montecarlo") throw new Error("A simulation has no law to read.");
  const losses = new ConditionalPool(new GaussianCopula(groupEqualNames(pool), correlation), "losses", recoveryFloor);
  return LOSS_MODELS[method?.name ?? "recursion"](losses, shares, losses.amounts.varies ? FINER_AT_MATURITY : 1);
}

/** What [0, K] is expected to lose from now to the maturity, for each of the rising `strikes`. */
export function* cappedLosses(cdo: Cdo, strikes: Float64Array, correlation: number): Task<Float64Array> {
  const shares = strikes.map((strike) => liveStrike(cdo, strike));
  const capped = yield* finalLaw(cdo, shares, correlation).cappedMeans(maturityOf(cdo.schedule));
  return capped.map((mean) => liveRangeOf(cdo).width * mean);
}

/** Whether the loss that is already paid has passed `level`. */
export function isPassed(cdo: Cdo, level: number): boolean {
  return level + ROUNDING < liveRangeOf(cdo).from;
}

/** The probability that the loss by the maturity, what is already paid included, is at most each of the rising `levels`. */
export function* lossDistribution(cdo: Cdo, levels: Float64Array, correlation: number): Task<Float64Array> {
  const { method } = cdo;
  // The Beta law has no lumps to catch, and may rise steeply from 0.
  const bounds = levels.map((level) => liveStrike(cdo, level) + (method?.name === "beta" ? 0 : ROUNDING));
  const chances =
    method?.name === "montecarlo"
      ? yield* simulatedChancesAtMost(cdo, correlation, bounds, method)
      : yield* finalLaw(cdo, bounds, correlation).chancesAtMost(maturityOf(cdo.schedule));
  // Rounding, and a bounded grid's small negative weights, must not make the law fall or pass 1.
  let highest = 0;
  return chances.map((chance, s) =>
    isPassed(cdo, levels[s]) ? 0 : (highest = Math.min(Math.max(chance, highest), 1)),
  );
}
