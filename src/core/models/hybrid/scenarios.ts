// Risk-neutral scenarios: the deflator, zero rates and spots along paths.

import { RandomStream } from "../../math/random";
import type { Task } from "../../task";
import type { HybridModel, LogPrice } from "./model";
import { HybridPaths } from "./paths";

/** Scenarios that move together. Each block has its own random numbers, so the first scenarios stay as more are added. */
export const SCENARIO_BLOCK = 128;

export interface ScenarioPlan {
  readonly model: HybridModel;
  /** Rising. */
  readonly times: readonly number[];
  /** Of the zero rates. */
  readonly tenors: readonly { readonly label: string; readonly years: number }[];
  readonly paths: number;
  readonly seed: number;
}

/** A zero rate, or else a price. */
interface Series {
  readonly label: string;
  readonly currency: string;
  /** Set for a zero rate. */
  readonly years?: number;
  readonly logAt: (time: number) => LogPrice;
}

/** The deflator, each currency's zero rates, and then the spots. */
export function scenarioSeries({ model, tenors }: ScenarioPlan): Series[] {
  const { currency: home, factors, data } = model;
  const zeros = factors.flatMap(({ kind, currency }) =>
    (kind === "rates" ? tenors : []).map(({ label, years }): Series => ({
      label: `${data.names.discountIndex(currency).name} ${label}`,
      currency,
      years,
      logAt: (time) => model.logBond(currency, time, time + years),
    })),
  );
  const spots = factors.flatMap(({ kind, name, currency }): Series[] =>
    kind === "rates" ? [] : [{ label: name, currency, logAt: (time) => model.logSpot(name, time) }],
  );
  return [{ label: "Deflator", currency: home, logAt: (time) => model.logDeflator(home, time) }, ...zeros, ...spots];
}

/** Takes each block through the times. `look` sees it at each, and `done` after the last. */
export function* eachBlock(
  { model, paths: count, seed }: ScenarioPlan,
  times: readonly number[],
  look: (paths: HybridPaths, date: number) => void,
  done?: (first: number, size: number) => void,
): Task<void> {
  for (let first = 0; first < count; first += SCENARIO_BLOCK) {
    const [paths, size] = [new HybridPaths(model, SCENARIO_BLOCK), Math.min(SCENARIO_BLOCK, count - first)];
    const random = new RandomStream(seed, first / SCENARIO_BLOCK);
    for (const [date, time] of times.entries()) {
      paths.advance(time, random);
      look(paths, date);
      if (date % 64 === 63) yield;
    }
    done?.(first, size);
    yield { fraction: (first + size) / count };
  }
}

/** Hands over one scenario after another: a row for each time, of its number, the time and each series. */
export function* eachScenario(plan: ScenarioPlan, take: (rows: number[][]) => void): Task<void> {
  const { times } = plan;
  const series = scenarioSeries(plan);
  const logs = times.map((time) => series.map(({ logAt }) => logAt(time)));
  const figures = new Float64Array(times.length * series.length * SCENARIO_BLOCK);
  const start = (date: number, column: number): number => (date * series.length + column) * SCENARIO_BLOCK;
  const look = (paths: HybridPaths, date: number): void =>
    series.forEach(({ years }, column) => {
      const values = figures.subarray(start(date, column), start(date, column + 1));
      if (years === undefined) return void paths.prices(logs[date][column], values);
      paths.logs(logs[date][column], values);
      for (let path = 0; path < values.length; path++) values[path] /= -years;
    });
  yield* eachBlock(plan, times, look, (first, size) => {
    for (let path = 0; path < size; path++)
      take(
        times.map((time, date) => {
          const row = [first + path + 1, time];
          for (let column = 0; column < series.length; column++) row.push(figures[start(date, column) + path]);
          return row;
        }),
      );
  });
}
