import type { HybridPaths } from "../models/hybrid/paths";
import type { Paths } from "../models/rate-model";
import type { Task } from "../task";
import { BLOCK, scratch } from "./block";
import { sweepPaths } from "./path-sweep";
import { tradeByTrade } from "./profile";
import type { Simulation } from "./simulation";

export interface PathFactor {
  readonly name: string;
  readonly levelsOn: (paths: Paths) => Float64Array;
}

/** Each currency's short rate, and each spot. */
export function pathFactors({ model: { hybrid } }: Simulation): PathFactor[] {
  if (!hybrid) return [{ name: "Short rate", levelsOn: (paths) => paths.shortRates() }];
  return hybrid.factors.map(({ name, kind, currency }, i) => ({
    name,
    levelsOn: (paths) =>
      kind === "rates"
        ? (paths as HybridPaths).inCurrency(currency, hybrid.dynamics[i]).shortRates()
        : (paths as HybridPaths).prices(hybrid.logSpot(name, paths.time)),
  }));
}

/**
 * A row for each date of one path: the time, the deflator, the factors, and each trade's value.
 * @param path From 0.
 */
export function* onePath(
  simulation: Simulation,
  rows: readonly number[],
  path: number,
  checkDates: (count: number) => void,
): Task<number[][]> {
  const { portfolio, holdings, route } = yield* tradeByTrade(simulation, rows, checkDates);
  const { dates } = route;
  const [index, place] = [Math.floor(path / BLOCK), path % BLOCK];
  const [factors, [values]] = [pathFactors(simulation), scratch(1)];
  const table: number[][] = [];
  yield* sweepPaths(simulation, route, { blocks: [index, index + 1] }, function* (date, [block]) {
    const row = [
      dates[date],
      block.paths.discounts()[place],
      ...factors.map(({ levelsOn }) => levelsOn(block.paths)[place]),
    ];
    const valuesOf = portfolio.valuesAt(dates[date]);
    for (const holding of holdings) {
      valuesOf(holding)(block, values);
      row.push(values[place]);
      yield;
    }
    table.push(row);
  });
  return table;
}
