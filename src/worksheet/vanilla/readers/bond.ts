import { quoted } from "../../../cells/cell";
import { plainText } from "../../../cells/number-text";
import { quantity } from "../../../cells/quantities";
import { optionalField, type Reader, type ValuesOf } from "../../../cells/reader";
import { frequency, time } from "../../../cells/times";
import { at, BadInput } from "../../../core/errors";
import type { Market } from "../../../core/market/market";
import { MARKET_INDEX } from "../../../core/market/market-data";
import { atYield, type Bond, type YieldFigures, yieldOf } from "../../../core/market/underlyings/bond";
import { checkStrikes } from "../../../core/products/features";
import { bondOn } from "../../../core/products/kinds/bond";
import { checkBondCurrency } from "../../../core/products/placement";
import { BOND_MARKET_NAMES, type BondMarket } from "../../../core/time/conventions";
import type { Point, Timeline, When } from "../../../core/time/timeline";
import {
  compounding,
  conventionFields,
  dayCount,
  declareConventions,
  scheduleFields,
  withConventions,
} from "../../shared/conventions";
import { stepFields, currencyFields, tradeMarket } from "../../shared/features";

export const coupon = quantity({
  noun: "a coupon",
  example: "0.04 or 4%",
  min: 0,
  max: 100,
  bareAtMost: 1,
  likelyBpFrom: 20,
});

const pricePerUnit = quantity({
  noun: "a price per unit of principal",
  example: "0.985 or 98.5%",
  above: 0,
  bareAtMost: 5,
  zero: "blank",
});

/** Also in 32nds per 100, as Treasuries are quoted: 98-16, 98-16+ for half a 32nd more, and 98-162 for two eighths of one. */
export const bondPrice: Reader<number> = {
  ...pricePerUnit,
  read(cell, unit) {
    const parts = typeof cell === "string" ? /^(\d{1,3})[-'](\d\d)([0-7+]?)$/.exec(plainText(cell)) : null;
    if (!parts) return pricePerUnit.read(cell, unit);
    const [points, ticks, eighths] = parts.slice(1).map((part) => (part === "+" ? 4 : Number(part)));
    if (ticks > 31) throw new BadInput(`${quoted(cell)} has more than 31 32nds. Enter a price such as 98-16+.`);
    return (points + (ticks + eighths / 8) / 32) / 100;
  },
};

export const bondFields = {
  settlement: optionalField(time, "When the bond is paid for. By default, spot.", ["settlement date"]),
  issue: optionalField(
    time,
    "When interest first accrues, for an odd first or last period. A maturity that is no date counts from it.",
    ["issue date", "dated date"],
  ),
  ...scheduleFields,
  frequency: optionalField(frequency, "How often coupons are paid. By default, as the curve's fixed leg."),
  dayCount: optionalField(dayCount, "By default, the curve's Day count setting, or else ACT/ACT ICMA."),
  roll: { ...scheduleFields.roll, help: "Where a payment on a holiday moves to. By default, following." },
  endOfMonth: {
    ...scheduleFields.endOfMonth,
    help: "Whether a bond that matures at a month's end pays on month ends. By default it does.",
  },
  spotLag: conventionFields.spotLag,
  convention: {
    ...scheduleFields.convention,
    help: "UST, GILT, BUND, OAT or US-CORP sets a market's settlement, coupons, ex-dividend days and rule for the last period.",
  },
  ...stepFields,
  ...currencyFields,
};

/** A bond has no floating leg, so any convention will do that is in the curve's currency. */
export function bondMarketFor(curve: Market, options: ValuesOf<typeof bondFields>): Market {
  return tradeMarket(curve, options, (own) => {
    const market = at("options", () => {
      if (BOND_MARKET_NAMES.includes(options.convention as BondMarket) || own.part?.(MARKET_INDEX))
        checkBondCurrency(options.convention, own.timeline.conventions.currency);
      return withConventions(own, options);
    });
    declareConventions(market.timeline);
    return market;
  });
}

export const yieldFields = {
  // A bare word such as "semiannual" means the coupons.
  compounding: optionalField(
    { ...compounding, recognises: undefined },
    "How the yield compounds. By default, as often as coupons are paid.",
  ),
  ...bondFields,
};

export function resolveBond(
  timeline: Timeline,
  maturity: When,
  couponRate: number,
  options: ValuesOf<typeof bondFields>,
): ReturnType<typeof bondOn> {
  const dates = at("options", () => {
    checkStrikes(options, { rate: couponRate, fromForward: false });
    if (options.stub !== undefined && options.issue === undefined)
      throw new BadInput("needs the issue date, without which every period is regular. Add issue.", "stub");
    return { settlement: settlementOf(timeline, options), issue: issueOf(timeline, options.issue) };
  });
  return at("maturity", () =>
    bondOn(timeline, {
      maturity,
      coupon: couponRate,
      notionals: options.notionals,
      strikes: options.strikes,
      ...dates,
    }),
  );
}

function settlementOf(timeline: Timeline, { settlement, spotLag }: ValuesOf<typeof bondFields>): Point | undefined {
  if (settlement === undefined) return undefined;
  if (spotLag !== undefined) throw new BadInput("and spotLag both say when the bond settles. Keep one.", "settlement");
  return at("settlement", () => timeline.fromToday(settlement));
}

function issueOf(timeline: Timeline, issue: When | undefined): Point | undefined {
  return issue && at("issue", () => timeline.fromSpot(issue));
}

/** Years, or no unit at all: a notional does not scale them. */
export const YIELD_FIGURES = { yield: 1, duration: 1, modifiedDuration: 1, convexity: 1 } as const;

/** The figures that follow from the yield at a dirty price. It is sought once, and only if one is asked for. */
export function yieldValuation(
  bond: Bond,
  dirty: number,
  period: number,
  place: string,
): Record<keyof typeof YIELD_FIGURES, () => number> {
  let found: number | undefined;
  const rate = (): number => (found ??= at(place, () => yieldOf(bond, dirty, period)));
  const figures = (): YieldFigures => atYield(bond, rate(), period);
  return {
    yield: rate,
    duration: () => figures().duration,
    modifiedDuration: () => figures().modifiedDuration,
    convexity: () => figures().convexity,
  };
}
