import type { Curves } from "../../market/curves/curve";
import type { Side } from "../../market/quoting/strike";
import type { FlowOption } from "../../products/flow-options";
import type { Task } from "../../task";
import { type Approximation, type DeviationSmile, deviationSmile, shiftedBlack } from "./approximation";
import type { ForwardGrid } from "./grid";
import { type GridRate, rateBehind, type RateOption } from "./rate";
import type { Dynamics } from "./volatility";

/** A swap rate or a caplet's rate, apart from any curve. Those with one `key` are one rate. */
export interface UnderlyingRate {
  readonly key: string;
  readonly optionAt: (curves: Curves, strike: number, side: Side) => FlowOption;
}

/** A swaption, or a cap: an option on each of the rates. */
export interface OptionTrade {
  readonly rates: readonly UnderlyingRate[];
  readonly strike: number;
  readonly side: Side;
}

/** Each trade's options. Trades share the rates that they have in common. */
export function* optionsOn(grid: ForwardGrid, trades: readonly OptionTrade[]): Task<RateOption[][]> {
  const known = new Map<string, GridRate>();
  const rateOf = ({ key, optionAt }: UnderlyingRate): GridRate => {
    const rate = known.get(key) ?? rateBehind(grid, (strike, side) => optionAt(grid.curves, strike, side));
    known.set(key, rate);
    return rate;
  };
  const options: RateOption[][] = [];
  for (const { rates, strike, side } of trades) {
    options.push(rates.map((underlying) => ({ rate: rateOf(underlying), strike, side })));
    yield;
  }
  return options;
}

/** The deviation in Black's formula of each option. */
export function* deviationsOf(
  dynamics: Dynamics,
  options: readonly RateOption[],
  approximation: Approximation,
): Task<number[]> {
  const smiles = new Map<GridRate, DeviationSmile>();
  for (const [i, { rate }] of options.entries())
    if (!smiles.has(rate)) {
      smiles.set(rate, deviationSmile(dynamics, rate, approximation));
      yield { fraction: i / options.length };
    }
  return options.map(({ rate, strike }) => smiles.get(rate)!(strike));
}

export function* approximatePrices(
  dynamics: Dynamics,
  trades: readonly (readonly RateOption[])[],
  approximation: Approximation,
): Task<number[]> {
  const deviations = yield* deviationsOf(dynamics, trades.flat(), approximation);
  let next = 0;
  return trades.map((options) =>
    options.reduce((sum, option) => sum + option.rate.annuity * shiftedBlack(option, deviations[next++]), 0),
  );
}
