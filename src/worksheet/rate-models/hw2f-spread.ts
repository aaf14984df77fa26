import { each, options, Range, value } from "../../cells/arguments";
import { enforce, GUARDS } from "../../cells/limits";
import { quantity, rate } from "../../cells/quantities";
import { choice, field, flag, optionalField } from "../../cells/reader";
import { frequency, time } from "../../cells/times";
import { at, BadInput } from "../../core/errors";
import type { Market } from "../../core/market/market";
import { strikeRate } from "../../core/market/quoting/strike";
import { SwapLegs } from "../../core/market/underlyings/swap-rate";
import { gaussianSpreadOption } from "../../core/models/gaussian/spread-option";
import {
  forwardSpread,
  meanForwardSpread,
  type SpreadFixing,
  type SpreadOption,
  type SpreadPeriod,
  stagedSpreadOption,
  stagedSpreadSwap,
} from "../../core/models/spread-option";
import { fixingTime } from "../../core/products/callable";
import { byBumping } from "../../core/sensitivity/model-risk";
import { describeWhen, type Point, type When } from "../../core/time/timeline";
import { EXAMPLE_CURVE, marketFor, notionalField, SIDES, swapTypeField } from "../common";
import { curveArgument } from "../curves/readers/curve";
import { defineFunction } from "../define";
import { conventionFields } from "../shared/conventions";
import { strike } from "../shared/strike";
import { HW2F } from "./gaussian";
import { enforceLatticeSize, futureStart } from "./readers/callable";
import { engineChoice, exactOrEngine } from "./readers/methods";

const { output } = HW2F;
const optionMethod = exactOrEngine(HW2F.methods);
const swapMethod = engineChoice(HW2F.methods);

const tenorArguments = {
  longTenor: value(time, "The length of the longer swap, such as 10Y."),
  shortTenor: value(time, "The length of the shorter swap, such as 2Y."),
};
type Tenors = Readonly<Record<keyof typeof tenorArguments, When>>;

/** The two swaps that start at `start`. */
function fixingOf(market: Market, time: number, start: Point, tenors: Tenors): SpreadFixing {
  const [long, short] = (["longTenor", "shortTenor"] as const).map((name) => {
    const tenor = tenors[name];
    if (tenor.kind === "date")
      throw new BadInput(`${describeWhen(tenor)} is a date. Enter a length, such as 10Y.`, name);
    const legs = at(name, () => new SwapLegs(market.timeline, start, tenor));
    enforceLatticeSize(market, legs, name);
    return legs;
  });
  if (long.fixed.ends.at(-1)! <= short.fixed.ends.at(-1)!)
    throw new BadInput("is not longer than shortTenor. Give the longer swap first.", "longTenor");
  return { time, long, short };
}

const spreadOption = defineFunction({
  name: "HW2F.SPREADOPTION",
  summary: `The price of an option on the spread between two swap rates in ${HW2F.title}, per unit of notional.`,
  details:
    "A call pays the longer swap's par rate less the shorter one's less the strike, if that is positive, at the " +
    "expiry. Both swaps start at spot from there.",
  arguments: {
    curve: curveArgument,
    params: HW2F.params,
    expiry: each(time, "When the spread is fixed and paid: years or a tenor from the valuation date, or a date."),
    ...tenorArguments,
    strike: each(
      strike,
      "A spread, ATM (the difference of today's forward swap rates), or an offset such as ATM+10bp.",
    ),
    options: options({
      type: field(choice(["call", "put"]), "call", "A call gains as the curve steepens, and a put as it flattens."),
      notional: notionalField,
      output: output.field,
      ...optionMethod.fields,
      ...conventionFields,
    }),
  },
  example: [EXAMPLE_CURVE, HW2F.exampleParams, "2Y", "10Y", "2Y", "25bp"],
  heavy: true,
  compute({ curve, params, expiry, strike, options, ...tenors }) {
    const market = marketFor(curve, options);
    const { curves, timeline } = market;
    const model = params(market);
    const engine = optionMethod.chosen(options);
    return output.spill([expiry, strike], { ...options, limit: engine && GUARDS.latticePrices }, (when, level) => {
      const point = at("expiry", () => timeline.fromToday(when));
      const fixing = fixingOf(market, timeline.timeOf(point), timeline.spotAfter(point), tenors);
      const side = options.type === "call" ? 1 : -1;
      const option: SpreadOption = { fixing, side, strike: strikeRate(level, forwardSpread(curves, fixing)) };
      return byBumping(
        (bump) => HW2F.bumped(model, bump),
        (bumped) =>
          engine ? engine(bumped, stagedSpreadOption(bumped.curves, option)) : gaussianSpreadOption(bumped, option),
      );
    });
  },
});

function spreadPeriods(market: Market, start: When, tenor: When, months: number, tenors: Tenors): SpreadPeriod[] {
  const { timeline } = market;
  const from = futureStart(timeline, start);
  const leg = at("tenor", () => timeline.leg(from, tenor, { ...timeline.conventions.fixed, months }));
  enforce(GUARDS.latticePeriods, leg.ends.length, "tenor");
  return leg.accruals.map((accrual, i) => ({
    ...fixingOf(market, fixingTime(timeline, leg.points[i]), leg.points[i], tenors),
    payment: leg.payments[i],
    accrual,
  }));
}

const spreadSwap = defineFunction({
  name: "HW2F.SPREADSWAP",
  summary: `The value in ${HW2F.title} of a cancellable swap of the spread between two swap rates for a fixed rate.`,
  details:
    "Each period pays accrual × (min(max(gearing × spread, floor), cap) − strike) per unit of notional. The spread is " +
    "fixed at the period's start and paid at its end. At each fixing, the first included, the holder sees the coupon " +
    "and may cancel it with all that follow. `frequency` is that of the two swaps whose rates are fixed.",
  arguments: {
    curve: curveArgument,
    params: HW2F.params,
    start: value(time, "When the first period starts: years or a tenor from spot, or a date."),
    tenor: value(time, "The length of the spread swap, or its last date."),
    ...tenorArguments,
    strike: value(
      strike,
      "The fixed rate that is paid for the spread, or ATM: the mean of today's geared forward spreads.",
    ),
    options: options({
      type: { ...swapTypeField, help: "A payer pays the strike and receives the spread." },
      cancellable: field(flag, true, "Whether the holder may cancel."),
      gearing: field(
        quantity({ noun: "a gearing", example: "4", min: -1000, max: 1000, zero: "blank" }),
        1,
        "Multiplies the spread.",
        ["leverage"],
      ),
      floor: optionalField(rate, "The least that the geared spread counts for."),
      cap: optionalField(rate, "The most that the geared spread counts for."),
      couponFrequency: field(
        { ...frequency, recognises: undefined },
        "annual",
        "How often the spread is fixed and paid.",
      ),
      notional: notionalField,
      output: output.field,
      ...swapMethod.fields,
      ...conventionFields,
      // A bare "quarterly" could as well mean the coupons.
      frequency: optionalField(
        { ...frequency, recognises: undefined },
        "How often the fixed legs of the two swaps behind the spread pay.",
        ["fixed frequency"],
      ),
    }),
  },
  example: [EXAMPLE_CURVE, HW2F.exampleParams, "1Y", "3Y", "10Y", "2Y", "25bp"],
  heavy: true,
  compute({ curve, params, start, tenor, strike, options, ...tenors }) {
    const { gearing, floor, cap, cancellable } = options;
    if (floor !== undefined && cap !== undefined && floor > cap)
      throw new BadInput("is above the cap. Swap the two, or leave one out.", "options", "floor");
    const market = marketFor(curve, options);
    const model = params(market);
    const engine = swapMethod.chosen(options);
    const periods = spreadPeriods(market, start, tenor, options.couponFrequency, tenors);
    const fixedRate = strikeRate(strike, gearing * meanForwardSpread(market.curves, periods));
    const swap = { periods, strike: fixedRate, side: SIDES[options.type], gearing, floor, cap, cancellable };
    return output.spill<[number]>([new Range("strike", 1, 1, [fixedRate])], options, () =>
      byBumping(
        (bump) => HW2F.bumped(model, bump),
        (bumped) => engine(bumped, stagedSpreadSwap(bumped.curves, swap)),
      ),
    );
  },
});

export const spreadFunctions = [spreadOption, spreadSwap];
