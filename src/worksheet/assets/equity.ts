import { each, options, value } from "../../cells/arguments";
import { broadcast } from "../../cells/broadcast";
import { curveArgument } from "../curves/readers/curve";
import { BASIS_POINT, pricerOutput } from "../vanilla/readers/greeks";
import { barrierFields, barrierOf } from "./readers/barrier";
import { dividendsArgument } from "./readers/dividends";
import { ASSET_STRIKES, levelOf, priceLevel, type StrikeName } from "./readers/levels";
import { assetPoint, assetStrikes, marketVolArgument } from "./readers/vol";
import { anyNumber } from "../../cells/quantities";
import { time } from "../../cells/times";
import { at } from "../../core/errors";
import { marketDay } from "../../core/market/market";
import { assetForward, type AssetForward, assetGreeks, assetOption } from "../../core/market/assets/asset";
import { assetImpliedVol, callOrPutField, IMPLIED_DETAILS, OPTION_SIDES, SPOT_MOVES } from "./asset-option";
import { EXAMPLE_CURVE, notionalField } from "../common";
import { defineFunction } from "../define";
import { equityDividends } from "./equity-dividends";

const terms = {
  curve: curveArgument,
  dividends: dividendsArgument,
  spot: value(priceLevel, "Today's price of the share or the index."),
  expiry: each(time, "Years, a tenor from the valuation date, or a date."),
  strike: each(ASSET_STRIKES.equity, "A price; a share of spot as text ('105%); ATM, which is the forward; or ATM+5%."),
};
const tradeFields = { type: callOrPutField, notional: notionalField };

/** The equity readers give no delta. */
const strikeOf = (name: StrikeName, forward: AssetForward): number =>
  levelOf(name as Exclude<StrikeName, { kind: "delta" }>, forward);

const OUTPUT = pricerOutput(
  { ...SPOT_MOVES, rho: BASIS_POINT, dividendRho: BASIS_POINT, forward: 1, vol: 1 },
  "Delta and gamma are per unit of spot, vega per point, theta per day, and each rho per basis point. " +
    "forward and vol are those that were used.",
  { unscaled: ["forward", "vol"] },
);

const option = defineFunction({
  name: "EQUITY.OPTION",
  summary: "The Black-Scholes value of a European option on a share or an index, with term rates and dividend yields.",
  details:
    "Per share, or per point of the index. With `barrier` and `knock` it is a barrier option, at the volatility of its strike. " +
    "See [Equity and FX options](../equity-and-fx.md).",
  arguments: {
    ...terms,
    vol: marketVolArgument(
      "A lognormal volatility, such as 20%; a grid of expiries and strikes; a list of Expiry, Strike or Moneyness, and Vol",
    ),
    options: options({ ...tradeFields, ...barrierFields, output: OUTPUT.field }),
  },
  example: [EXAMPLE_CURVE, 0.03, 4200, "18M", 4000, "19%", "put"],
  compute({ curve, dividends, spot, expiry, strike, vol, options }) {
    const { curves, timeline } = curve;
    const asset = { spot, discount: curves.discount, income: dividends(curve) };
    const barrier = barrierOf(options, spot);
    const vols = vol({
      kind: "equity",
      today: marketDay(curve),
      terms: [curve, spot, asset.income],
      strikes: assetStrikes("equity"),
      locate(when, name) {
        const quoted = assetForward(asset, timeline.time(when));
        return { time: quoted.expiry, place: name ? assetPoint(quoted).place(strikeOf(name, quoted)) : 0 };
      },
    });
    return OUTPUT.spill([expiry, strike], options, (when, name) => {
      const forward = assetForward(
        asset,
        at("expiry", () => timeline.time(when)),
      );
      const level = at("strike", () => strikeOf(name, forward));
      const trade = {
        strike: level,
        vol: vols.at(assetPoint(forward), level),
        side: OPTION_SIDES[options.type],
        barrier,
      };
      const greeks = (): ReturnType<typeof assetGreeks> => assetGreeks(asset, forward.expiry, trade);
      return {
        price: () => assetOption(forward, trade),
        delta: () => greeks().delta,
        gamma: () => greeks().gamma,
        vega: () => greeks().vega,
        theta: () => greeks().theta,
        rho: () => greeks().rho,
        dividendRho: () => greeks().incomeRho,
        forward: () => forward.forward,
        vol: () => trade.vol,
      };
    });
  },
});

const implied = defineFunction({
  name: "EQUITY.IMPLIEDVOL",
  summary: "The Black-Scholes volatility at which a European option on a share or an index has a given price.",
  details: IMPLIED_DETAILS,
  arguments: { ...terms, price: each(anyNumber, "Today's price of the option."), options: options(tradeFields) },
  example: [EXAMPLE_CURVE, 0.03, 4200, "18M", 4000, 290, "put"],
  compute({ curve, dividends, spot, expiry, strike, price, options: { type, notional } }) {
    const { curves, timeline } = curve;
    const asset = { spot, discount: curves.discount, income: dividends(curve) };
    return broadcast([expiry, strike, price], (when, name, paid) => {
      const forward = assetForward(
        asset,
        at("expiry", () => timeline.time(when)),
      );
      const level = at("strike", () => strikeOf(name, forward));
      return assetImpliedVol(forward, { strike: level, side: OPTION_SIDES[type], price: paid, notional });
    });
  },
});

export const equityFunctions = [option, implied, equityDividends];
