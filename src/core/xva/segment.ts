// The parts of trades that one pair of curves values are a segment of the book, with bonds and coupons of its own.

import { resolved } from "../audit";
import { noteSetting } from "../book/market-notes";
import { BadInput } from "../errors";
import { partOf } from "../market/market";
import { type CurveNames, curvesOn, MARKET_DATA, MARKET_INDEX, OWN_CURVES } from "../market/market-data";
import { asOnePeriod, type CashFlow, knownFlow } from "../market/underlyings/cash-flows";
import type { HybridModel, LogPrice } from "../models/hybrid/model";
import type { OptionForm } from "../products/compile";
import type { TradePart } from "../products/trade";
import type { PathView } from "./block";
import { rateClaim } from "./claims";
import { Registry } from "./ladder";
import type { ExposureModel } from "./models/model";
import { noteClaim } from "./notes/note-claim";
import { protectionClaim } from "./protection";
import type { Simulation } from "./simulation";
import { underlyingFlowClaim, underlyingOptionClaim } from "./underlyings";
import { type Claim, Workspace } from "./valuation";

const BY_FACTOR = "Give params a row for each factor, as HYBRID.CALIBRATE does, or leave it empty.";

export interface WeightedClaim {
  readonly weight: number;
  readonly claim: Claim;
}

export function segmentKey({ discount, projection, creditSpread, issuer }: CurveNames): string {
  return [discount, projection, creditSpread || 0, issuer].join("\n");
}

export class Segment {
  readonly model: ExposureModel;
  readonly registry: Registry;
  readonly workspace = new Workspace();
  /** Unset on the simulation's own curves. */
  readonly view: PathView | undefined;
  /** The log of its currency's price in that of the results, if they differ. */
  readonly exchangeAt: ((time: number) => LogPrice) | undefined;

  /** Refuses curves that the model cannot move. @param type The trade's, for that refusal. */
  constructor(
    private readonly simulation: Simulation,
    private readonly on: CurveNames,
    type: string,
  ) {
    const { model, market } = simulation;
    const { hybrid } = model;
    const own = market.part?.(MARKET_INDEX)?.curves ?? OWN_CURVES;
    this.model = model;
    if (hybrid || segmentKey(on) !== segmentKey(own)) {
      if (!hybrid && on.currency !== own.currency)
        throw new BadInput(
          `this ${type} pays in ${on.currency}, but params is for ${own.currency} alone. ${BY_FACTOR}`,
        );
      if (!model.on)
        throw new BadInput(
          `this ${type} needs other curves than those of one index, which only HW1F and HW2F move. Use one of those, or take it out.`,
        );
      ({ model: this.model, view: this.view } = model.on(curvesOn(market, on), on.currency!));
    }
    this.registry = new Registry(this.model);
    if (!hybrid || on.currency === hybrid.currency) return;
    this.exchangeAt = (time) => hybrid.logSpot(on.currency + hybrid.currency, time);
    this.exchangeAt(0);
  }

  /** With those that a published level has fixed. */
  flowsOf({ flows, indexed }: TradePart): readonly CashFlow[] {
    const { curves } = this.view ? this.model.rates : this.simulation.market;
    const plain = flows.map((flow) => asOnePeriod(curves, flow));
    for (const { factors, payment, size } of indexed) if (factors.length === 0) plain.push(knownFlow(payment, size));
    return plain;
  }

  flowClaims({ indexed }: TradePart, type: string): WeightedClaim[] {
    return indexed.flatMap((flow) =>
      flow.factors.length === 0
        ? []
        : { weight: 1, claim: underlyingFlowClaim(this.hybridFor(type, flow.underlying), flow) },
    );
  }

  /** @param edge A payment this long after a time of valuation is the last to be left out. */
  claimOf(option: OptionForm, { on, vol }: TradePart, type: string, edge: number): Claim {
    const { simulation, model, registry } = this;
    const { curves } = model.rates;
    if (vol) resolved("Vol of a trade", "not used: on paths, options are valued in the model");
    switch (option.kind) {
      case "assetOption":
        return underlyingOptionClaim(simulation, this.hybridFor(type, option.underlying), option);
      case "protection":
        return protectionClaim(option, this.on, partOf(simulation.market, MARKET_DATA), curves.discount, registry);
      case "note":
        return noteClaim(simulation, option.note, { ...noteSetting(simulation.market, on), curves }, model.rates, edge);
      default:
        return rateClaim(option, type, model, registry);
    }
  }

  private hybridFor(type: string, underlying: string): HybridModel {
    const { hybrid } = this.simulation.model;
    if (hybrid) return hybrid;
    throw new BadInput(`this ${type} depends on ${underlying}, but params is for rates alone. ${BY_FACTOR}`);
  }
}
