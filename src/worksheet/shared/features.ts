// The terms that make a trade more than plain. Each is an option of a function, and a column of the same name in a book.

import { claim } from "../../cells/call-record";
import { isBlankOrZero } from "../../cells/cell";
import { labelKey } from "../../cells/labels";
import { quantity, rate, integer } from "../../cells/quantities";
import { choice, type Reader, unreadable, listField, optionalField, flag, orBlank, text } from "../../cells/reader";
import { time } from "../../cells/times";
import { BadInput, at } from "../../core/errors";
import { type Market, withCurves, partOf } from "../../core/market/market";
import { MARKET_INDEX, OWN_CURVES, curvesOn, MARKET_DATA, marketOn } from "../../core/market/market-data";
import { AMORTISATIONS, type Amortisation, type DiscountTerms } from "../../core/products/features";
import { discountedOn } from "../../core/products/placement";
import { type Tenor, tenorYears } from "../../core/time/timeline";

const SIGNED_RATE = { min: -100, max: 100, bareAtMost: 1 };
export const signedSpread = quantity({ ...SIGNED_RATE, noun: "a spread", example: "0.002 or 20bp", likelyBpFrom: 5 });

const share = quantity({ noun: "a notional", example: "1e6", above: 0, max: 1e18 });
const amortisation = choice(AMORTISATIONS, { linear: ["straight line"], annuity: ["mortgage"] });
const shareOrWord: Reader<number | Amortisation> = {
  accepts: `${share.accepts}, or linear or annuity`,
  read: (cell) => (typeof cell === "string" && /^[a-z]/i.test(cell) ? amortisation.read(cell) : share.read(cell)),
};

/** A floor of 0 is common, so a 0 that may be an empty cell is never taken for either. */
const floorRate: Reader<number | undefined> = {
  ...rate,
  accepts: `${rate.accepts}, or none`,
  read(cell, unit) {
    if (cell === 0)
      throw new BadInput(
        "is 0, which may be an empty cell. Type '0% as text for a floor at 0, or none if there is no floor.",
      );
    return cell === null || labelKey(cell) === "none" ? undefined : rate.read(cell, unit);
  },
};

export const businessDayCount: Reader<number> = {
  ...integer(0, 30),
  read: (cell) => integer(0, 30).read(typeof cell === "string" ? cell.replace(/^T\+| ?B?D$/i, "") : cell),
};

const noticePeriod: Reader<Tenor | undefined> = {
  accepts: "a tenor, such as 10D or 1M",
  read(cell) {
    const when = isBlankOrZero(cell) ? undefined : time.read(cell);
    if (when && (when.kind !== "tenor" || tenorYears(when) < 0)) throw unreadable(cell, noticePeriod.accepts);
    return when;
  },
};

export const currencyCode: Reader<string> = {
  accepts: "a currency, such as USD",
  read(cell) {
    if (typeof cell === "string" && /^[a-z]{3}$/i.test(cell)) return cell.toUpperCase();
    throw unreadable(cell === 0 ? null : cell, currencyCode.accepts);
  },
};

export const notionalFields = {
  notionals: listField(
    shareOrWord,
    "One notional for each fixed period, which `notional` multiplies. Or linear, which falls by equal steps, or annuity, " +
      "which makes interest and repayment level.",
    ["amortisation", "amortization"],
  ),
};

export const stepFields = {
  ...notionalFields,
  strikes: listField(rate, "One fixed rate for each period, from the start. The strike is then their first, or 0.", [
    "coupons",
  ]),
};

export const spreadFields = {
  spread: optionalField(signedSpread, "Added to the floating rate, and not compounded.", ["margin", "floating spread"]),
  spreads: listField(signedSpread, "One spread for each fixed period, from the start."),
};

export const overnightFields = {
  lookback: optionalField(
    businessDayCount,
    "An overnight rate takes each day's rate from this many business days earlier.",
  ),
  observationShift: optionalField(flag, "Whether the days' weights move back with the lookback."),
  lockout: optionalField(businessDayCount, "The last so many business days repeat the rate of the day before them.", [
    "rate cutoff",
  ]),
  averaging: optionalField(flag, "Whether an overnight rate is averaged, and not compounded."),
};

export const collarFields = {
  gearing: optionalField(
    orBlank(quantity({ noun: "a gearing", example: "1.5", min: -1000, max: 1000 })),
    "Multiplies the floating rate, before the spread.",
    ["leverage"],
  ),
  cap: optionalField(orBlank(rate), "The most that a floating coupon's rate can be, with its spread.", ["cap rate"]),
  floor: optionalField(floorRate, "The least that a floating coupon's rate can be, with its spread.", ["floor rate"]),
};

export const callFields = {
  firstCall: optionalField(
    orBlank(time),
    "No exercise comes before this: a date, or a tenor from a cancellable swap's start or else from today.",
  ),
  exercises: listField(
    time,
    "Exercise dates of your own, as dates or counted from today, in place of one for each fixed period. " +
      "Each applies to the periods that start on that day or later. Write today as 0D, since 0 may be an empty cell.",
    ["exercise", "exercise dates"],
  ),
  notice: optionalField(
    noticePeriod,
    "How long before a period starts the holder decides. By default, as its rate is fixed.",
  ),
};

export const currencyFields = {
  currency: optionalField(currencyCode, "The trade's currency. In a market, it picks that currency's first index.", [
    "ccy",
  ]),
  collateral: optionalField(
    text,
    "In a market, the currency of the collateral, which sets the discount curve. By default, the trade's own.",
  ),
};

export const creditSpreadField = optionalField(
  signedSpread,
  "Added to the continuous zero rates that discount the trade.",
);

/** A function's market with the curves that its trade's currency, collateral and credit spread choose. */
export function tradeMarket(
  curve: Market,
  options: DiscountTerms & { readonly currency?: string; readonly index?: string },
  under: (curve: Market) => Market,
): Market {
  const market = under(at("options", () => at("currency", () => inCurrency(curve, options))));
  const index = market.part?.(MARKET_INDEX);
  const on = at("options", () =>
    discountedOn(market, index, { collateral: options.collateral, creditSpread: options.creditSpread }),
  );
  return on === (index?.curves ?? OWN_CURVES) ? market : withCurves(market, curvesOn(market, on));
}

function inCurrency(
  curve: Market,
  { currency, index: named }: { readonly currency?: string; readonly index?: string },
): Market {
  const index = curve.part?.(MARKET_INDEX);
  const own = index?.currency ?? curve.timeline.conventions.currency;
  if (currency === undefined || currency === own) return curve;
  if (!index) claim("currency", "currency", currency);
  if (own === undefined) return curve;
  if (!index || named !== undefined)
    throw new BadInput(`is ${currency}, but the ${index ? "index" : "curve"} is in ${own}. Make them agree.`);
  const data = partOf(curve, MARKET_DATA);
  return marketOn(
    data,
    data.names.indices.find((one) => one.currency === currency) ?? data.names.discountIndex(currency),
  );
}
