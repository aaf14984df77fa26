import { each, options, value } from "../../cells/arguments";
import { broadcast } from "../../cells/broadcast";
import { otherCurveArgument } from "../curves/readers/curve";
import { BASIS_POINT, pricerOutput } from "../vanilla/readers/greeks";
import { barrierFields, barrierOf } from "./readers/barrier";
import {
  fxFields,
  fxMarket,
  fxStrike,
  needsVol,
  pairFields,
  premiumFields,
  premiumTerms,
  signedDelta,
} from "./readers/fx";
import { ASSET_STRIKES, priceLevel } from "./readers/levels";
import { assetPoint, assetStrikes, fxVol, marketVolArgument } from "./readers/vol";
import { anyNumber } from "../../cells/quantities";
import { time } from "../../cells/times";
import { at, BadInput, NoSolution } from "../../core/errors";
import { assetGreeks, assetOption } from "../../core/market/assets/asset";
import { fxDelta, premiumScale, quotedDelta, strikeOnSmile } from "../../core/market/assets/fx";
import { assetImpliedVol, callOrPutField, IMPLIED_DETAILS, OPTION_SIDES, SPOT_MOVES } from "./asset-option";
import { notionalField } from "../common";
import { defineFunction } from "../define";

const terms = {
  domesticCurve: {
    ...otherCurveArgument,
    help: `The rates of the currency that the price is in: USD in EURUSD. ${otherCurveArgument.help}`,
  },
  foreignCurve: { ...otherCurveArgument, help: "The rates of the currency that is bought or sold, in the same forms." },
  spot: value(priceLevel, "Domestic units for one foreign unit."),
  expiry: each(time, "Years, a tenor from the valuation date, or a date."),
};
const tradeFields = {
  type: { ...callOrPutField, help: "The right to buy the foreign currency, or to sell it." },
  notional: { ...notionalField, help: "In foreign units. Negative if sold." },
  ...premiumFields,
};
const SEE = "See [Equity and FX options](../equity-and-fx.md).";

const OUTPUT = pricerOutput(
  { ...SPOT_MOVES, rho: BASIS_POINT, foreignRho: BASIS_POINT, forward: 1, strikeLevel: 1, vol: 1 },
  "Delta follows deltaType. Gamma is the spot delta's, per unit of spot. Vega is per point, theta per day and each rho " +
    "per basis point, all in the terms of premium. forward, strikeLevel and vol are those that were used.",
  { unscaled: ["forward", "strikeLevel", "vol"] },
);

const option = defineFunction({
  name: "FX.OPTION",
  summary:
    "The Garman-Kohlhagen value of a European currency option, in any of the market's delta and premium conventions.",
  details: `In domestic units per foreign unit, unless \`premium\` says otherwise. With \`barrier\` and \`knock\` it is a barrier option, at the volatility of its strike. ${SEE}`,
  arguments: {
    ...terms,
    strike: each(
      ASSET_STRIKES.fx,
      "A rate; ATM; ATMF for the forward; or a delta, such as 25C, 10P or 25D for the option's own side.",
    ),
    vol: marketVolArgument(
      "A lognormal volatility, such as 8%; a grid of expiries and deltas (10P, ATM, 25C) or strikes; a list of Expiry, Delta or Strike, and Vol",
    ),
    options: options({ ...tradeFields, ...fxFields, ...barrierFields, output: OUTPUT.field }),
  },
  example: [0.04, 0.02, 1.1, "6M", 1.12, "8%", "call"],
  compute({ domesticCurve, foreignCurve, spot, expiry, strike, vol, options }) {
    const market = fxMarket(domesticCurve, foreignCurve, spot, options);
    const premium = premiumTerms(options);
    const barrier = barrierOf(options, spot);
    const side = OPTION_SIDES[options.type];
    const vols = vol({
      kind: "fx",
      today: market.today,
      terms: [
        domesticCurve,
        foreignCurve,
        spot,
        JSON.stringify(Object.entries(options).filter(([name]) => name in fxFields)),
      ],
      strikes: assetStrikes("fx"),
      locate(when, name, quote) {
        const quoted = market.at(when);
        return { time: quoted.expiry, place: name ? assetPoint(quoted).place(fxStrike(name, quoted, quote)) : 0 };
      },
    });
    return OUTPUT.spill([expiry, strike], options, (when, name) => {
      const forward = at("expiry", () => market.at(when));
      const smile = (level: number): number => vols.at(assetPoint(forward), level);
      const strikeAt = (level: number): number => fxStrike(name, forward, level, side);
      const level = at("strike", () =>
        needsVol(name, forward) ? strikeOnSmile(forward, smile, strikeAt) : strikeAt(0),
      );
      const trade = { strike: level, vol: smile(level), side, barrier };
      const scale = premiumScale(premium.type, spot, level, premium.pip);
      const greeks = (): ReturnType<typeof assetGreeks> =>
        assetGreeks(market.asset, forward.expiry, trade, forward.settlement);
      return {
        price: () => scale * assetOption(forward, trade),
        delta: () =>
          barrier
            ? quotedDelta(forward, assetOption(forward, trade), greeks().delta, forward.deltaType)
            : fxDelta(forward, trade, forward.deltaType),
        gamma: () => greeks().gamma,
        vega: () => scale * greeks().vega,
        theta: () => scale * greeks().theta,
        rho: () => scale * greeks().rho,
        foreignRho: () => scale * greeks().incomeRho,
        forward: () => forward.forward,
        strikeLevel: () => level,
        vol: () => trade.vol,
      };
    });
  },
});

const strikeFromDelta = defineFunction({
  name: "FX.STRIKE",
  summary: "The strike of a currency option that has a given delta, or the at-the-money strike, in any convention.",
  details: `A premium-adjusted call has two strikes for a delta, and the higher is the market's. A delta that no strike has gives #N/A. ${SEE}`,
  arguments: {
    ...terms,
    delta: each(signedDelta, "Above 0 for a call and below for a put; or 25C, 25P or ATM."),
    vol: each(fxVol, "The lognormal volatility at that delta, such as 8%."),
    options: options(fxFields),
  },
  example: [0.04, 0.02, 1.1, "6M", [[-0.25], ["ATM"], [0.25]], "8%", "deltaType=spot-pa"],
  compute({ domesticCurve, foreignCurve, spot, expiry, delta, vol, options }) {
    const market = fxMarket(domesticCurve, foreignCurve, spot, options);
    if (options.atm && !delta.elements.some((name) => name && "kind" in name && name.kind === "atm"))
      throw new BadInput("means nothing, as no delta is ATM. Leave it out.", "options", "atm");
    return broadcast([expiry, delta, vol], (when, name, level) => {
      const forward = at("expiry", () => market.at(when));
      return at("delta", () => fxStrike(name, forward, level));
    });
  },
});

const implied = defineFunction({
  name: "FX.IMPLIEDVOL",
  summary: "The Garman-Kohlhagen volatility at which a European currency option has a given price.",
  details: IMPLIED_DETAILS,
  arguments: {
    ...terms,
    strike: each(ASSET_STRIKES.equity, "A rate, or ATMF for the forward."),
    price: each(anyNumber, "Today's price, in the terms of premium."),
    options: options({ ...tradeFields, ...pairFields }),
  },
  example: [0.04, 0.02, 1.1, "6M", 1.12, 205, "premium=pips"],
  compute({ domesticCurve, foreignCurve, spot, expiry, strike, price, options }) {
    const market = fxMarket(domesticCurve, foreignCurve, spot, { ...options, deltaType: undefined, atm: undefined });
    const premium = premiumTerms(options);
    return broadcast([expiry, strike, price], (when, name, paid) => {
      const forward = at("expiry", () => market.at(when));
      if (needsVol(name, forward))
        throw new BadInput("depends on the volatility if it is ATM. Enter a rate, or ATMF.", "strike");
      const level = at("strike", () => fxStrike(name, forward, 0));
      if (level === 0)
        throw new NoSolution("is 0, so the price does not depend on volatility. Enter the strike.", "strike");
      const notional = options.notional * premiumScale(premium.type, spot, level, premium.pip);
      return assetImpliedVol(forward, { strike: level, side: OPTION_SIDES[options.type], price: paid, notional });
    });
  },
});

export const fxFunctions = [option, strikeFromDelta, implied];
