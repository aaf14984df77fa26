import type { Argument } from "../../cells/arguments";
import type { Grid } from "../../cells/cell";
import type { Market } from "../../core/market/market";
import type { Bump, RateModel } from "../../core/models/rate-model";
import type { OptionStrip } from "../../core/products/flow-options";
import type { ModelGreek } from "../../core/sensitivity/model-risk";
import type { PricerOutput, Valuation } from "../vanilla/readers/greeks";
import type { Methods } from "./readers/methods";

/** What the functions that all rate models share need to know of one prefix. */
export interface ModelFamily<Model extends RateModel> {
  readonly prefix: string;
  /** Completes "The price of a cap in …". */
  readonly title: string;
  readonly params: Argument<(market: Market) => Model>;
  readonly exampleParams: Grid;
}

/** A family whose sensitivities come from pricing again in a bumped model. */
export interface RateFamily<Model extends RateModel> extends ModelFamily<Model> {
  /** The sensitivities on offer. `bumped` is asked only for the bumps that they need. */
  readonly output: PricerOutput<ModelGreek>;
  readonly bumped: (model: Model, bump: Bump) => Model;
  /** The engines, the default first. It may be empty. */
  readonly methods: Methods<Model>;
}

/** A family that works out its own sensitivities. It has no engines, and may be slow enough to need a worker. */
export interface SelfValuedFamily<Model extends RateModel> extends ModelFamily<Model> {
  readonly output: PricerOutput<ModelGreek>;
  readonly valuation: (model: Model, strip: OptionStrip) => Valuation<ModelGreek>;
}
