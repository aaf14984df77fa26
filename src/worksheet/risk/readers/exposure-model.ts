// The params of exposure and CVA: a model of one currency's rates, or a hybrid one.

import type { Argument } from "../../../cells/arguments";
import { at, BadInput } from "../../../core/errors";
import type { Market } from "../../../core/market/market";
import type { RateModel } from "../../../core/models/rate-model";
import { quotedMarketOf } from "../../../core/quoted-market/quoted-market";
import type { Task } from "../../../core/task";
import { marketName } from "../../../core/time/indices";
import { hybridExposure } from "../../../core/xva/models/hybrid";
import type { ExposureModel } from "../../../core/xva/models/model";
import { exposureModelOf } from "../../../core/xva/models/models";
import { rateModelParams } from "../../rate-models/readers/rate-model";
import { hybridOn, hybridParams, isFactorTable } from "./hybrid";
import type { TradeTable } from "./trades";

/** With what must be said beside the result, if anything. */
export type ExposureSource = (market: Market, trades: TradeTable) => Task<{ model: ExposureModel; status?: string }>;

function ofOneCurrency(market: Market, rates: RateModel): ExposureModel {
  const model = exposureModelOf(rates);
  if (!model)
    throw new BadInput(
      "Dothan, Exponential Vasicek and Black-Karasinski have no formula for bonds on a path. " +
        "Use HW1F, HW2F, Vasicek, CIR, CIR++ or LMM.",
      "params",
    );
  // Vasicek's own curve has no spread to a market's others.
  return rates.curves !== market.curves && quotedMarketOf(market) ? { ...model, on: undefined } : model;
}

function* underlyingsIn(trades: TradeTable): Task<Set<string>> {
  const names = new Set<string>();
  for (let row = 0; row < trades.size; row++) {
    const { underlying } = trades.terms(row).features;
    if (underlying !== undefined) names.add(underlying);
    if (row % 1024 === 1023) yield;
  }
  return new Set([...names].map(marketName));
}

export const exposureParams: Argument<ExposureSource> = {
  kind: "table",
  help:
    "Names and values: Model (HW1F, HW2F, Vasicek, CIR, CIR++ or LMM), then its parameters. Without a Model they are " +
    "Hull-White's. Or, on a market, a row of Name, Model, a and sigma for each currency and spot. Left empty, those " +
    "are fitted to the market's options.",
  read(grid, name) {
    // Two zeros are an a and a sigma.
    const isEmpty = grid.flat().every((cell, _, all) => cell === null || (cell === 0 && all.length === 1));
    const readRates = (): ReturnType<typeof rateModelParams.read> => rateModelParams.read(grid, name);
    const rates = isEmpty || isFactorTable(grid) ? undefined : readRates();
    return function* (market, trades) {
      const quoted = rates ? undefined : quotedMarketOf(market);
      if (!quoted) {
        if (isEmpty) throw new BadInput("is empty. Give a and sigma, or a market with options as the curve.", name);
        if (!rates && grid.some((row) => row.some((cell) => /^lognormal$/i.test(String(cell)))))
          throw new BadInput("has a row for each factor, which needs a market as the curve. Give one.", name);
        return { model: ofOneCurrency(market, (rates ?? at(name, readRates))(market)) };
      }
      // A share that no trade is on moves nothing else, and would only cost time.
      const held = quoted.names.assets.some(({ pair }) => !pair) ? yield* underlyingsIn(trades) : new Set();
      const source = at(name, () => hybridParams.read(grid, name));
      const { model, misfit } = yield* hybridOn(
        quoted,
        source,
        "curve",
        (one) => one.kind !== "spot" || one.pair !== undefined || held.has(one.name),
      );
      return { model: hybridExposure(model), status: misfit && `${name}: ${misfit}` };
    };
  },
};
