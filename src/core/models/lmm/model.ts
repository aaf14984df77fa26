// The shifted LIBOR market model: d(Lᵢ + shift) = (Lᵢ + shift)·(μᵢ dt + σᵢ(t) dWᵢ), with the drift μ that no arbitrage
// requires (Brace, Gatarek and Musiela, 1997).

import { type Curves, shiftedCurves } from "../../market/curves/curve";
import type { FlowOption } from "../../products/flow-options";
import type { Bump, RateModel } from "../rate-model";
import { approximatePrice } from "./approximation";
import { type CorrelationShape, type FactorLoadings, principalFactors } from "./correlation";
import { ForwardGrid, type GridTerms } from "./grid";
import { MarketPaths, stepFor } from "./paths";
import { asRateOption } from "./rate";
import { type Dynamics, periodVolatilities, type Volatilities, type VolatilityShape } from "./volatility";

export interface MarketModelTerms extends GridTerms {
  readonly volatility: VolatilityShape;
  readonly correlation: CorrelationShape;
  /** The most factors to keep. */
  readonly factors: number;
}

/** The LIBOR market model: shifted lognormal forwards of the discount curve, on a regular grid. */
export class MarketModel implements RateModel, Dynamics {
  readonly curves: Curves;
  readonly pathWidth: number;
  readonly vols: Float64Array;
  readonly scales: Float64Array;

  constructor(
    readonly grid: ForwardGrid,
    volatilities: Volatilities,
    readonly factors: FactorLoadings,
    readonly longestStep: number = stepFor(grid.period, volatilities),
  ) {
    this.curves = grid.curves;
    this.pathWidth = grid.forwards + 1;
    this.vols = volatilities.vols;
    this.scales = volatilities.scales;
  }

  /** An approximation, but for a caplet on the grid. */
  option(option: FlowOption): number {
    return approximatePrice(this, asRateOption(this.grid, option), "convexity");
  }

  paths(count: number): MarketPaths {
    return new MarketPaths(this, count);
  }

  /** The volatility bump goes to every forward's lognormal volatility, before its scale. */
  bumped({ rates, volatility = 0 }: Pick<Bump, "rates" | "volatility">): MarketModel {
    const grid = rates ? new ForwardGrid(shiftedCurves(this.curves, rates), this.grid) : this.grid;
    const vols = this.vols.map((vol) => vol + volatility);
    // The same steps keep the same random numbers.
    return new MarketModel(grid, { vols, scales: this.scales }, this.factors, this.longestStep);
  }
}

export function marketModel(curves: Curves, terms: MarketModelTerms): MarketModel {
  const { period, forwards, volatility, correlation, factors } = terms;
  return new MarketModel(
    new ForwardGrid(curves, terms),
    periodVolatilities(volatility, period, forwards + 1),
    principalFactors(correlation, period, forwards + 1, factors),
  );
}
