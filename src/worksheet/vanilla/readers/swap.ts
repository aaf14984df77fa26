import { refuseIdle } from "../../../cells/arguments";
import type { Spill } from "../../../cells/cell";
import { marketNormalVol, quantity } from "../../../cells/quantities";
import { choice, field, optionalField, type Reader, type ValuesOf } from "../../../cells/reader";
import { isAudited, resolved } from "../../../core/audit";
import { valueOfParts, Holdings } from "../../../core/book/holdings";
import { surfaceFor } from "../../../core/book/option-vols";
import { valuedPayments, paymentRate } from "../../../core/book/payments";
import { at, BadInput } from "../../../core/errors";
import { parallelShift, shiftedCurves, type Curves } from "../../../core/market/curves/curve";
import { partOf, VOLS, withCurves, withPart, type Market } from "../../../core/market/market";
import { MARKET_INDEX, OWN_CURVES } from "../../../core/market/market-data";
import { type CashFlow, presentValue } from "../../../core/market/underlyings/cash-flows";
import type { ParSwap } from "../../../core/market/underlyings/swap-rate";
import { type Difference, differenced, CENTRAL_SLOPE, CURVATURE } from "../../../core/math/differences";
import { sumOf } from "../../../core/math/vectors";
import { compile, type Compiled, type OptionForm } from "../../../core/products/compile";
import { FIXING_NAMES } from "../../../core/products/coupon";
import type { StepTerms } from "../../../core/products/features";
import { couponParRate, type SwapCoupons, swapCoupons } from "../../../core/products/kinds/swap";
import { checkFloatingLeg } from "../../../core/products/placement";
import type { Product } from "../../../core/products/product";
import type { TradePart } from "../../../core/products/trade";
import { type BucketDelta, bucketedDeltas, parallelRisk, raisedAt } from "../../../core/sensitivity/flow-risk";
import { type Task, runToEnd } from "../../../core/task";
import { FLOATING_INDICES } from "../../../core/time/conventions";
import type { Point, Timeline, When } from "../../../core/time/timeline";
import { marketFor } from "../../common";
import type { ConventionOptions } from "../../shared/conventions";
import {
  spreadFields,
  overnightFields,
  collarFields,
  currencyFields,
  creditSpreadField,
  tradeMarket,
  signedSpread,
} from "../../shared/features";
import { BASIS_POINT, DAY, pricerOutput, type Valuation } from "./greeks";
import { capValuation } from "./volatility/pricing";

const SIGNED_RATE = { min: -100, max: 100, bareAtMost: 1 };

export const fixing = quantity({
  ...SIGNED_RATE,
  noun: "a fixing",
  example: "0.025 or 2.5%",
  likelyBpFrom: 20,
  zero: "suspect",
});

export function unusedFixing(name: string): BadInput {
  return new BadInput("is for a period that has yet to fix. Leave it out, or check the start.", "options", name);
}

export const RATE_MOVES = { delta: BASIS_POINT, gamma: BASIS_POINT ** 2, theta: DAY } as const;

export const flowOutput = pricerOutput(
  RATE_MOVES,
  "Delta and gamma are per basis point on every zero rate. Theta is per day, with forward rates unchanged.",
);

/** While forward rates come true, a value grows at the short rate. */
export function flowValuation(
  curves: Curves,
  flows: readonly CashFlow[],
): Record<"price" | keyof typeof RATE_MOVES, () => number> {
  return {
    price: () => presentValue(curves, flows),
    delta: () => parallelRisk(curves, flows).delta,
    gamma: () => parallelRisk(curves, flows).gamma,
    theta: () => presentValue(curves, flows) * curves.discount.forward(0),
  };
}

const rateKind = choice(FLOATING_INDICES, { term: ["IBOR"], overnight: ["compounded", "RFR"] });
const kindOrName: Reader<string> = {
  ...rateKind,
  accepts: `an index such as SOFR, ${rateKind.accepts}`,
  read: (cell) =>
    typeof cell === "string" && !rateKind.recognises!(cell) && !/^(term|overn)/i.test(cell)
      ? cell
      : rateKind.read(cell),
};

export const floatingLegFields = {
  ...spreadFields,
  spread: field(signedSpread, 0, spreadFields.spread.help, [...spreadFields.spread.synonyms!]),
  fixing: optionalField(
    fixing,
    "The rate of the first unpaid floating period, once it is fixed. For an overnight leg: the rate compounded " +
      "from that period's start to the valuation date, as a simple rate.",
    ["current fixing"],
  ),
  nextFixing: optionalField(fixing, "The same for the period after it, in the few days when both are known."),
  index: optionalField(
    kindOrName,
    "The floating rate: an index of the market, such as SOFR. On a plain curve, also term or overnight, which say whether it is " +
      "fixed in advance or compounds daily. By default the market's first, or as the curve's convention has it.",
  ),
  ...overnightFields,
  ...collarFields,
  vol: optionalField(
    marketNormalVol,
    "The normal volatility that values a cap or a floor. By default, the market's cap volatilities.",
  ),
  ...currencyFields,
  creditSpread: creditSpreadField,
};

type SwapOptions = ValuesOf<typeof floatingLegFields> & StepTerms & ConventionOptions;

/** The market of a swap's formula. Its volatilities are those that value the floating leg's cap and floor. */
export function swapMarket(curve: Market, options: SwapOptions): Market {
  const market = tradeMarket(curve, options, (own) => marketFor(own, options));
  const index = market.part?.(MARKET_INDEX);
  if (index) at("options", () => checkFloatingLeg(index, market.timeline.conventions));
  if ((options.cap ?? options.floor) === undefined) {
    refuseIdle(options, ["vol"], "without a cap or a floor");
    return market;
  }
  if (!index && options.vol === undefined)
    throw new BadInput("a cap or a floor needs a volatility. Add one, such as vol=80bp.", "options");
  const vol = options.vol === undefined ? undefined : { level: options.vol, type: undefined };
  const surface = at("options", () => surfaceFor(market, { on: index?.curves ?? OWN_CURVES, vol }, "cap"));
  return withPart(market, VOLS, surface);
}

function partOfSwap(product: Product): TradePart {
  return { ...compile(product), on: OWN_CURVES, product };
}

export function swapParRate(market: Market, coupons: SwapCoupons, terms: SwapOptions): ParSwap {
  const optionsValue = (options: readonly OptionForm[]): number =>
    valueOfParts({ market }, [{ ...partOfSwap({}), options }]);
  return at("options", () => couponParRate(market.curves, coupons, terms, optionsValue));
}

/** The options within a swap's floating leg, as a pricer on any curves. Undefined if it has none. */
function optionsPricer(market: Market, { options }: Compiled): ((curves: Curves) => Task<Float64Array>) | undefined {
  if (options.length === 0) return undefined;
  // Each of the two curves may be moved alone.
  const apart = withCurves(market, { ...market.curves, projection: parallelShift(market.curves.projection, 0) });
  const holdings = new Holdings({ market: apart });
  holdings.add(0, { notional: 1, parts: [{ ...partOfSwap({}), options }] }, (action) => action());
  return (curves) => holdings.values(withCurves(market, curves));
}

const RATE_STEP = 1e-5;

export function swapValuation(market: Market, compiled: Compiled): Valuation<keyof typeof RATE_MOVES> {
  const { curves } = market;
  const [linear, priceOn] = [flowValuation(curves, compiled.flows), optionsPricer(market, compiled)];
  if (!priceOn) return linear;
  const options = (): number => runToEnd(priceOn(curves))[0];
  const inRates = (difference: Difference): number =>
    runToEnd(differenced(difference, RATE_STEP, (size) => priceOn(shiftedCurves(curves, size))))[0];
  const surface = partOf(market, VOLS);
  const decay = (): number =>
    capValuation(curves, surface, surface.quoting, { ...compiled, flows: [] }).theta() as number;
  return {
    price: () => linear.price() + options(),
    delta: () => linear.delta() + inRates(CENTRAL_SLOPE),
    gamma: () => linear.gamma() + inRates(CURVATURE),
    theta: () => linear.theta() + options() * curves.discount.forward(0) + decay(),
  };
}

export function* swapBuckets(market: Market, compiled: Compiled): Task<BucketDelta[]> {
  const { curves } = market;
  const [buckets, priceOn] = [yield* bucketedDeltas(curves, compiled.flows), optionsPricer(market, compiled)];
  if (!priceOn) return buckets;
  const slope = (curve: keyof Curves, time: number): number =>
    runToEnd(
      differenced(CENTRAL_SLOPE, RATE_STEP, (size) =>
        priceOn({ ...curves, [curve]: raisedAt(curves[curve], time, size) }),
      ),
    )[0];
  const all: BucketDelta[] = [];
  for (const { time, discount, projection } of buckets)
    yield {
      fraction:
        all.push({
          time,
          discount: discount + slope("discount", time),
          projection: projection + slope("projection", time),
        }) / buckets.length,
    };
  return all;
}

/** Refuses a fixing that would be ignored. */
export function resolveSwap(market: Market, start: When, tenor: When, terms: SwapOptions): SwapCoupons {
  const history = market.part?.(MARKET_INDEX)?.fixings;
  const coupons = swapCoupons(market.timeline, start, tenor, { ...terms, history });
  for (const [i, name] of FIXING_NAMES.entries())
    if (terms[name] !== undefined && !coupons.floating.at(i)?.hasFixing) throw unusedFixing(name);
  if (isAudited()) resolved("Forward", swapParRate(market, coupons, terms).rate);
  return coupons;
}

export function* cashFlowTable(market: Market, product: Product, parRate: number, notional: number): Task<Spill> {
  const payments = yield* valuedPayments({ market }, { notional, parts: [partOfSwap(product)] });
  const rows = payments.map((payment) => {
    const { leg, amount, discount, value } = payment;
    const { start, end, payment: paid, accrual, observed } = payment.coupon!;
    const fixed = observed && observed.earned === undefined ? observed.fixingPoint : "";
    return [leg, fixed, start, end, paid, accrual, paymentRate(payment) ?? "", amount, discount, value];
  });
  return [
    ["Total", sumOf(payments.map(({ value }) => value))],
    ["Par rate", parRate],
    ["Leg", "Fixing date", "Start", "End", "Payment", "Accrual", "Rate", "Amount", "Discount", "PV"],
    ...rows,
  ];
}

/** Deltas per basis point, a row for each pillar. */
export function deltaTable(timeline: Timeline, buckets: readonly BucketDelta[], notional: number): Spill {
  const maturities = pillarPoints(
    timeline,
    buckets.map(({ time }) => time),
  );
  const scale = notional * BASIS_POINT;
  const rows = buckets.map(({ discount, projection }, i) => [
    maturities[i],
    scale * (discount + projection),
    scale * discount,
    scale * projection,
  ]);
  const total = rows.reduce((sum, row) => sum + row[1], 0);
  return [["Total", total], ["Maturity", "Delta", "Discount delta", "Projection delta"], ...rows];
}

/** Dates if every pillar falls on one, and otherwise years. */
export function pillarPoints({ valuationDate }: Timeline, times: readonly number[]): readonly Point[] {
  const isWholeDay = (time: number): boolean => Math.abs(time * 365 - Math.round(time * 365)) < 1e-6;
  if (valuationDate === undefined || !times.every(isWholeDay)) return times;
  return times.map((time) => valuationDate + Math.round(time * 365));
}
