import { each, options, value } from "../../cells/arguments";
import { broadcast } from "../../cells/broadcast";
import { enforce, GUARDS } from "../../cells/limits";
import { choice, field, optionalField, type ValuesOf } from "../../cells/reader";
import { time } from "../../cells/times";
import { at } from "../../core/errors";
import type { Market } from "../../core/market/market";
import { MARKET_INDEX } from "../../core/market/market-data";
import { type Strike, struck } from "../../core/market/quoting/strike";
import { compile, type Compiled } from "../../core/products/compile";
import { checkStrikes } from "../../core/products/features";
import { fraCoupon, fraProduct, fraRate } from "../../core/products/kinds/fra";
import { swapProduct } from "../../core/products/kinds/swap";
import type { Product } from "../../core/products/product";
import type { When } from "../../core/time/timeline";
import { EXAMPLE_CURVE, marketFor, notionalField, SIDES, swapTypeField } from "../common";
import { curveArgument } from "../curves/readers/curve";
import { startTime } from "../curves/readers/futures-quotes";
import { defineFunction } from "../define";
import { calendarFields, conventionFields, dayCount } from "../shared/conventions";
import { currencyFields, tradeMarket, stepFields, notionalFields } from "../shared/features";
import { strike } from "../shared/strike";
import {
  cashFlowTable,
  deltaTable,
  fixing,
  floatingLegFields,
  flowOutput,
  flowValuation,
  resolveSwap,
  swapBuckets,
  swapMarket,
  swapParRate,
  swapValuation,
  unusedFixing,
} from "./readers/swap";

const fraPv = defineFunction({
  name: "FRA.PV",
  summary: "The value of a forward rate agreement, per unit of notional. By default the holder pays the fixed rate.",
  details:
    "A 3x9 FRA has a `start` of 3M and a `tenor` of 6M. It settles at its start, for τ(L − K)/(1 + τL), where L is " +
    "the floating rate, K the strike and τ the accrual.",
  arguments: {
    curve: curveArgument,
    start: each(startTime, "When the period starts: years or a tenor from spot, or a date."),
    tenor: each(time, "The length of the period from its start, or its last date."),
    strike: each(strike, "The fixed rate, ATM, or an offset such as ATM+25bp."),
    options: options({
      output: flowOutput.field,
      type: swapTypeField,
      notional: notionalField,
      fixing: optionalField(fixing, "The floating rate, in the days between its fixing and the start."),
      ...calendarFields,
      spotLag: conventionFields.spotLag,
      ...currencyFields,
      dayCount: optionalField(dayCount, "The day count. By default, that of the curve's floating leg.", [
        "float day count",
      ]),
    }),
  },
  example: [EXAMPLE_CURVE, "3M", "6M", 0.02, "notional=1e6"],
  compute({ curve, start, tenor, strike, options }) {
    const market = tradeMarket(curve, options, (own) =>
      marketFor(own, { ...options, floatDayCount: options.dayCount }),
    );
    const { curves, timeline } = market;
    return flowOutput.spill([start, tenor, strike], options, (from, length, fixed) => {
      const coupon = fraCoupon(timeline, from, length, { ...options, history: market.part?.(MARKET_INDEX)?.fixings });
      if (options.fixing !== undefined && !coupon.hasFixing) throw unusedFixing("fixing");
      const product = fraProduct(
        coupon,
        struck(fixed, () => fraRate(curves, coupon)),
        SIDES[options.type],
      );
      return flowValuation(curves, compile(product).flows);
    });
  },
});

const START =
  "When the swap starts: years or a tenor from spot, so 0 is spot; a date; or an IMM code, such as Z27. It may lie in the past.";
const TENOR = "The length of the swap from its start, or its last date.";
const STRIKE = "The fixed rate, ATM, or an offset such as ATM+25bp.";

const tradeFields = {
  type: swapTypeField,
  notional: notionalField,
  ...floatingLegFields,
  ...stepFields,
  ...conventionFields,
};

const oneSwap = {
  curve: curveArgument,
  start: value(startTime, START),
  tenor: value(time, TENOR),
  strike: value(strike, STRIKE),
  options: options(tradeFields),
};

function struckSwap(
  market: Market,
  [start, tenor, fixed]: readonly [When, When, Strike],
  terms: ValuesOf<typeof tradeFields>,
): { product: Product; parRate: () => number; compiled: Compiled } {
  const coupons = resolveSwap(market, start, tenor, terms);
  const parRate = (): number => swapParRate(market, coupons, terms).rate;
  const strike = struck(fixed, parRate);
  const product = at("options", () => {
    checkStrikes(terms, fixed);
    return swapProduct(coupons, strike, SIDES[terms.type], terms);
  });
  return { product, parRate, compiled: compile(product) };
}

const rate = defineFunction({
  name: "SWAP.RATE",
  summary: "The par rate of a swap: the fixed rate at which it is worth nothing.",
  details:
    "For a swap that has started, it is the rate at which the unpaid periods, the current ones in full, are worth " +
    "nothing. `output=annuity` gives the value of a fixed rate of 1, per unit of notional.",
  arguments: {
    curve: curveArgument,
    start: each(startTime, START),
    tenor: each(time, TENOR),
    options: options({
      output: field(choice(["rate", "annuity"]), "rate", "The par rate, or the fixed leg's annuity."),
      ...floatingLegFields,
      ...notionalFields,
      ...conventionFields,
    }),
  },
  example: [EXAMPLE_CURVE, 0, "10Y"],
  compute({ curve, start, tenor, options }) {
    const market = swapMarket(curve, options);
    return broadcast(
      [start, tenor],
      (from, length) => swapParRate(market, resolveSwap(market, from, length, options), options)[options.output],
    );
  },
});

const pv = defineFunction({
  name: "SWAP.PV",
  summary: "The value of a fixed-for-floating swap, per unit of notional. By default the holder pays the fixed rate.",
  details:
    "The value is that of every payment after the valuation date, so it includes accrued interest. A swap whose " +
    "current floating rate is already fixed takes it from the market, or from the `fixing` option.",
  arguments: {
    curve: curveArgument,
    start: each(startTime, START),
    tenor: each(time, TENOR),
    strike: each(strike, STRIKE),
    options: options({ output: flowOutput.field, ...tradeFields }),
  },
  example: [EXAMPLE_CURVE, 0, "10Y", 0.025, "receiver; notional=1e6"],
  compute({ curve, start, tenor, strike, options }) {
    const market = swapMarket(curve, options);
    return flowOutput.spill([start, tenor, strike], options, (...terms) =>
      swapValuation(market, struckSwap(market, terms, options).compiled),
    );
  },
});

const cashFlows = defineFunction({
  name: "SWAP.CASHFLOWS",
  summary: "The unpaid cash flows of a swap, with their dates, rates and values.",
  details:
    "Returns Total and Par rate, then a row for each period, fixed leg first: Leg, Fixing date, Start, End, Payment, " +
    "Accrual, Rate, Amount, Discount, PV. Amounts that the holder pays are negative. A floating Rate includes the " +
    "spread. Dates are serials, or years on an undated curve.",
  arguments: oneSwap,
  example: [EXAMPLE_CURVE, 0, "2Y", 0.025, "notional=1e6"],
  compute({ curve, start, tenor, strike, options }) {
    const market = swapMarket(curve, options);
    const { product, parRate, compiled } = struckSwap(market, [start, tenor, strike], options);
    enforce(GUARDS.cashFlows, compiled.flows.length, "tenor");
    return cashFlowTable(market, product, parRate(), options.notional);
  },
});

const delta = defineFunction({
  name: "SWAP.DELTA",
  summary: "A swap's gain for a rise of one basis point in the zero rate at each of the curve's pillars.",
  details:
    "Returns Total, then Maturity, Delta, Discount delta, Projection delta: derivatives scaled to 1 bp, not bumps. Delta is the sum of the last two: the " +
    "effect through discounting, and through the forward rates. Zero rates are continuous. The strike and any " +
    "fixing stay as they are.",
  arguments: oneSwap,
  example: [EXAMPLE_CURVE, "2Y", "10Y", 0.025, "notional=1e6"],
  *compute({ curve, start, tenor, strike, options }) {
    const market = swapMarket(curve, options);
    const { discount, projection } = market.curves;
    enforce(GUARDS.buckets, Math.max(discount.pillars.length, projection.pillars.length), "curve");
    const { compiled } = struckSwap(market, [start, tenor, strike], options);
    enforce(GUARDS.cashFlows, compiled.flows.length, "tenor");
    return deltaTable(market.timeline, yield* swapBuckets(market, compiled), options.notional);
  },
});

export const swapFunctions = [rate, pv, cashFlows, delta, fraPv];
