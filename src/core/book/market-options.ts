import type { FlowSums } from "../market/flow-sums";
import type { Market } from "../market/market";
import { USUAL_REVERSION } from "../models/gaussian/calibration/bootstrap";
import type { OptionForm } from "../products/compile";
import { hasSteps } from "../products/flow-options";
import type { TradePart } from "../products/trade";
import { assetOptionOn, protectionOn } from "./market-claims";
import { noteOn } from "./market-notes";
import { bermudanOn, type BermudanMethod } from "./callable-options";
import { bondOptionOn } from "./bond-options";
import type { MarketOption } from "./option-value";
import { OptionVols, surfaceFor } from "./option-vols";
import { RateOptions } from "./rate-options";

/** Whether all its derivatives follow from those in discount factors and volatilities. */
export function hasSlopes(market: Market, part: TradePart): boolean {
  const isPlain = (form: OptionForm): boolean =>
    (form.kind === "caplets" || (form.kind === "swaption" && !form.isCash && !hasSteps(form.swap))) &&
    !surfaceFor(market, part, form.kind === "caplets" ? "cap" : "swaption").readsCurves;
  return !part.on.creditSpread && part.on.issuer === undefined && part.options.every(isPlain);
}

/** Resolves a book's options against market volatilities, once, so that each scenario has only arithmetic left. */
export class MarketOptions {
  readonly vols: OptionVols;
  private readonly rates: RateOptions;

  constructor(
    market: Market,
    sums: FlowSums,
    private readonly method: BermudanMethod,
  ) {
    this.vols = new OptionVols(market);
    this.rates = new RateOptions(this.vols, sums);
  }

  of(option: OptionForm, part: TradePart): MarketOption {
    switch (option.kind) {
      case "caplets":
        return this.rates.caplets(option, part);
      case "swaption":
        return this.rates.swaption(option, part);
      case "bermudan":
        return bermudanOn(this.vols, option.swap, part, this.method);
      case "bondOption":
        return bondOptionOn(this.vols, option, part);
      case "assetOption":
        return assetOptionOn(option, part);
      case "note":
        return noteOn(option.note, this.vols.market, {
          on: part.on,
          reversion: this.method.reversion ?? USUAL_REVERSION,
          surface: (state, kind, index) =>
            surfaceFor(state, { ...part, on: { ...part.on, index: index ?? part.on.index } }, kind),
          placeOf: (expiry, tenor) => this.vols.placeOf(expiry, tenor),
        });
      case "protection":
        return protectionOn(option, part);
    }
  }
}
