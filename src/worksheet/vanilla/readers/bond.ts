import { quantity } from "../../../cells/quantities";
import { optionalField, type ValuesOf } from "../../../cells/reader";
import { frequency, time } from "../../../cells/times";
import { at, BadInput } from "../../../core/errors";
import { atYield, type Bond, type YieldFigures, yieldOf } from "../../../core/market/underlyings/bond";
import { bondOn } from "../../../core/products/kinds/bond";
import type { Point, Timeline, When } from "../../../core/time/timeline";
import { compounding } from "../../curves/readers/curve";
import { conventionFields, dayCount, scheduleFields } from "../../shared/conventions";

export const coupon = quantity({
  noun: "a coupon",
  example: "0.04 or 4%",
  min: 0,
  max: 100,
  bareAtMost: 1,
  likelyBpFrom: 20,
});

export const bondPrice = quantity({
  noun: "a price per unit of principal",
  example: "0.985 or 98.5%",
  above: 0,
  bareAtMost: 5,
  zero: "blank",
});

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
};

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
): Bond {
  const dates = at("options", () => {
    if (options.stub !== undefined && options.issue === undefined)
      throw new BadInput("needs the issue date, without which every period is regular. Add issue.", "stub");
    return { settlement: settlementOf(timeline, options), issue: issueOf(timeline, options.issue) };
  });
  return at("maturity", () => bondOn(timeline, { maturity, coupon: couponRate, ...dates }));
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
