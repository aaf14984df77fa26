// What each row of a market quotes. Its swaps and futures are the products that a book holds, so the two cannot differ.

import { BadInput, at } from "../errors";
import { logConvexity } from "../market/curves/futures";
import type { FixingHistory } from "../market/fixings";
import type { NettedFlows } from "../market/flow-sums";
import type { CurveFinder, CurveNames, MarketAsset, MarketIndex, MarketNames } from "../market/market-data";
import { type Bond, compoundingPeriod, atYield, yieldOf } from "../market/underlyings/bond";
import { knownFlow, type CashFlow } from "../market/underlyings/cash-flows";
import { compile, couponFlow } from "../products/compile";
import type { Coupon } from "../products/coupon";
import { bondOn } from "../products/kinds/bond";
import { futuresPeriod } from "../products/kinds/future";
import { inflationSwapTerm, priceGrowth } from "../products/kinds/inflation";
import { type SwapCoupons, swapCoupons, swapProduct } from "../products/kinds/swap";
import {
  usualAgainst,
  basisSwap,
  collateralOf,
  crossCurrencyConventions,
  crossCurrencyLeg,
} from "../products/kinds/two-indices";
import { checkFloatingLeg } from "../products/placement";
import type { Leg, Product } from "../products/product";
import type { DatedTimeline } from "../time/dated-timeline";
import { type Day, isoDate } from "../time/day";
import { inYears, type Timeline, type Point } from "../time/timeline";
import {
  turnDay,
  turnName,
  spotName,
  basisName,
  type QuotedNames,
  dividendsName,
  monthOf,
  inflationName,
  pillarsName,
} from "./names";
import type { MarketRow } from "./rows";

/** Something whose quote is a function of one sum of flows over another. It does not depend on the quote's value. */
export interface QuotedInstrument {
  /** The curve that it has a say in. */
  readonly curve: string;
  readonly start?: Day;
  readonly end?: Day;
  /** The time on that curve that it fixes. */
  readonly pillar: number;
  readonly numerator: (ladder: NettedFlows) => void;
  /** 1, if it is left out. */
  readonly denominator?: (ladder: NettedFlows) => void;
  /** The quote for a ratio, and its derivative. Without it, the quote is the ratio. */
  readonly transform?: (ratio: number) => readonly [quote: number, slope: number];
  /** The quote in those terms, where the row gives it in others. */
  readonly moved?: (given: number) => number;
  /** A quote in the row's own terms. */
  readonly shown?: (quote: number) => number;
  /** A first guess of its curve's parameter. Without it, 0. */
  readonly guess?: (quote: number) => number;
  readonly hedge?: RowHedge;
}

/** A notional of 1 of a row's own instrument, struck at its quote. */
export interface RowHedge {
  readonly currency: string;
  /** Its gain for a rise of 1 in the quote. Without it, that is the denominator. */
  gain?(curveOf: CurveFinder, quote: number): number;
  /** The same for the spot of its pair. */
  spotGain?(curveOf: CurveFinder): number;
}

const SPOT_START = inYears(0);

function addLegs(ladder: NettedFlows, legs: readonly Leg[] | undefined, on: CurveNames, size = 1): void {
  ladder.add(compile({ legs }).flows, size, on);
}

/** Products that are linear in a spread, quoted as the spread at which they are worth nothing. */
function atParSpread(
  productsAt: (spread: number) => readonly Product[],
): Pick<QuotedInstrument, "numerator" | "denominator"> {
  const [flat, atOne] = [0, 1].map((spread) =>
    productsAt(spread).map(({ legs, on }) => ({ flows: compile({ legs }).flows, on: on! })),
  );
  const add = (ladder: NettedFlows, products: typeof flat, size: number): void =>
    products.forEach(({ flows, on }) => ladder.add(flows, size, on));
  return {
    numerator: (ladder) => add(ladder, flat, 1),
    denominator(ladder) {
      add(ladder, flat, 1);
      add(ladder, atOne, -1);
    },
  };
}

function spanOf(timeline: Timeline, coupons: readonly Coupon[]): Pick<QuotedInstrument, "start" | "end" | "pillar"> {
  const { end } = coupons.at(-1)!;
  if (timeline.timeOf(end) > 0) return { start: coupons[0].start, end, pillar: timeline.timeOf(end) };
  throw new BadInput(`ended on ${isoDate(end)}. Take it out.`);
}

function notStarted({ timeline }: MarketIndex, row: MarketRow, advice = "Quote only what has yet to start"): Point {
  const start = at("Start", () => timeline.fromSpot(row.start ?? SPOT_START));
  if (timeline.timeOf(start) >= 0) return start;
  throw new BadInput(`is in the past. ${advice}.`, "Start");
}

type RateInstrument = Omit<QuotedInstrument, "curve">;

/** A deposit's or a FRA's quote is itself the rate, so no fixing stands in for it. */
function depositRow(row: MarketRow, index: MarketIndex): RateInstrument {
  const { timeline, curves } = index;
  if (row.type === "fra" && row.start === undefined)
    throw new BadInput("a FRA needs a Start, such as 3M, or a Tenor such as 3x9.");
  const { starts, ends, accruals, points } = at("Tenor", () =>
    timeline.deposit(notStarted(index, row), row.tenor!, timeline.conventions.floating.dayCount),
  );
  const [from, to] = [starts[0], ends[0]];
  return {
    start: points[0],
    end: points[1],
    pillar: to,
    numerator: (ladder) => ladder.add([{ payment: to, known: 0, gearing: 1, from, to, fixing: 0 }], 1, curves),
    denominator: (ladder) => ladder.add([knownFlow(to, accruals[0])], 1, curves),
    hedge: { currency: index.currency },
  };
}

function swapRow(row: MarketRow, index: MarketIndex): RateInstrument {
  const { timeline, curves, fixings } = index;
  checkFloatingLeg(index, timeline.conventions);
  if (row.type === "ois" && timeline.conventions.index === "term")
    throw new BadInput(`${index.name} is no overnight rate. Make the Type swap, or name the overnight rate.`);
  const couponsOn = (history?: FixingHistory): SwapCoupons =>
    swapCoupons(timeline, row.start ?? SPOT_START, row.tenor!, { history });
  const fixed = couponsOn(fixings);
  const span = spanOf(timeline, fixed.fixed);
  // One that today's fixing would settle whole says what a deposit does.
  const isSettled = fixed.floating.every(({ interest }) => interest !== undefined);
  const [paid, received] = swapProduct(isSettled ? couponsOn() : fixed, 1, 1).legs;
  return {
    ...span,
    numerator: (ladder) => addLegs(ladder, [received], curves),
    denominator: (ladder) => addLegs(ladder, [paid], curves, -1),
    hedge: { currency: index.currency },
  };
}

/** Quoted as its rate: 1 less its price. */
function futureRow(row: MarketRow, index: MarketIndex): RateInstrument {
  const { timeline, curves, fixings } = index;
  const { coupon, years } = futuresPeriod(timeline, row.start!, row.tenor!, { history: fixings });
  const { accrual, observed, interest } = coupon;
  const isOvernight = timeline.conventions.index === "overnight";
  // Once its last rate is published it says nothing of the curve. Its price is then set against the curve's own forward.
  const open =
    interest === undefined
      ? coupon
      : futuresPeriod(timeline, row.start!, row.tenor!, { history: withoutToday(fixings, timeline) }).coupon;
  const { convexity = { adjustment: 0 } } = row;
  const added = "adjustment" in convexity ? convexity.adjustment : 0;
  const lift =
    "sigma" in convexity
      ? Math.expm1(logConvexity(convexity, Math.max(observed!.start, 0), observed!.end, isOvernight))
      : 0;
  if (open.interest !== undefined)
    throw new BadInput(`its rate is known in full, so it says nothing of the curve. Take it out.`);
  return {
    ...spanOf(timeline, [coupon]),
    numerator: (ladder) => ladder.add([couponFlow(open, 0, 1)], 1, curves),
    transform: (growth) => [(growth + lift * (1 + growth)) / accrual + added, (1 + lift) / accrual],
    shown: (rate) => 100 - 100 * rate,
    hedge: { currency: index.currency, gain: () => -years },
  };
}

function withoutToday(history: FixingHistory, { valuationDate }: Timeline): FixingHistory {
  return { ...history, on: (day) => (day === valuationDate ? undefined : history.on(day)) };
}

/** With no Coupon it is quoted at par, by its coupon. With one it is quoted by its price, and moved by its yield. */
function bondRow(row: MarketRow, index: MarketIndex): RateInstrument {
  const { timeline, currency } = index;
  const own = { ...index.curves, discount: index.name };
  const settlement = notStarted(index, row, "For a bond it is the settlement: leave it empty for spot");
  const paying = (coupon: number): Bond =>
    at("Tenor", () => bondOn(timeline, { maturity: row.tenor!, coupon, settlement }));
  const bond = paying(row.coupon ?? 1);
  const end = bond.paymentPoints.at(-1)!;
  const span = { start: settlement, end, pillar: timeline.timeOf(end) };
  const paid = (amount: number): CashFlow => knownFlow(bond.settlement, amount);
  if (row.coupon === undefined) {
    const principal = knownFlow(span.pillar, -1);
    return {
      ...span,
      numerator: (ladder) => ladder.add([paid(1), principal], 1, own),
      denominator: (ladder) => ladder.add([...bond.flows, principal, paid(-bond.accrued)], 1, own),
      hedge: { currency },
    };
  }
  const period = compoundingPeriod(bond, undefined);
  const fall = (rate: number): number => {
    const { dirty, modifiedDuration } = atYield(bond, rate, period);
    return dirty * modifiedDuration;
  };
  return {
    ...span,
    numerator: (ladder) => ladder.add(bond.flows, 1, own),
    denominator: (ladder) => ladder.add([paid(1)], 1, own),
    transform(dirty) {
      const rate = yieldOf(bond, dirty, period);
      return [rate, -1 / fall(rate)];
    },
    moved: (clean) => yieldOf(bond, clean + bond.accrued, period),
    shown: (rate) => atYield(bond, rate, period).dirty - bond.accrued,
    hedge: { currency, gain: (curveOf, rate) => fall(rate) * curveOf(index.name).discount(bond.settlement) },
  };
}

function basisRow(row: MarketRow, index: MarketIndex, names: MarketNames): RateInstrument {
  const { timeline, fixings } = index;
  const against = at("Against", () =>
    row.against === undefined ? usualAgainst(names, index) : names.index(row.against),
  );
  const swap = {
    timeline,
    index,
    against,
    start: row.start ?? SPOT_START,
    length: row.tenor!,
    fixings: { history: fixings },
  };
  const productsAt = basisSwap(swap, index.curves);
  return {
    ...spanOf(timeline, productsAt(0, 1)[0].legs![0].coupons),
    ...atParSpread((spread) => productsAt(spread, 1)),
    hedge: { currency: index.currency },
  };
}

const RATE_ROWS = {
  deposit: depositRow,
  fra: depositRow,
  swap: swapRow,
  ois: swapRow,
  future: futureRow,
  bond: bondRow,
  basis: basisRow,
};

function turnRow(row: MarketRow, { name, timeline, fixings }: MarketIndex): QuotedInstrument | undefined {
  const start = turnDay(timeline as DatedTimeline, row);
  if (start === undefined) return undefined;
  const end = fixings.calendar.addBusinessDays(start, 1);
  const [curve, pillar, accrual] = [
    turnName(name, start),
    timeline.timeOf(end),
    timeline.accrual(start, end, fixings.dayCount),
  ];
  return {
    curve,
    start,
    end,
    pillar,
    numerator: (ladder) => ladder.addMonomial({ size: 1, factors: [{ curve, time: pillar, power: -1 }] }),
    transform: (growth) => [(growth - 1) / accrual, 1 / accrual],
    guess: (quote) => -Math.log1p(quote * accrual),
  };
}

/** The curve on which a pair's second currency is discounted, when the two are exchanged. */
function exchangeDiscount({ pair, currency }: MarketAsset, names: MarketNames): string {
  return names.under(names.discountIndex(currency), collateralOf(pair!.foreign, currency)).discount;
}

/** A pair's hedge settles on its spot date. */
function spotRow({ name }: MarketRow, names: MarketNames): QuotedInstrument {
  const [curve, asset] = [spotName(name), names.asset(name)];
  const { timeline, currency } = asset;
  const settlement = timeline.timeOf(timeline.fromSpot(SPOT_START));
  return {
    curve,
    pillar: 0,
    numerator: (ladder) => ladder.addMonomial({ size: 1, factors: [{ curve, time: 0, power: 1 }] }),
    guess: Math.log,
    hedge: {
      currency,
      gain: (curveOf) => (asset.pair ? curveOf(exchangeDiscount(asset, names)).discount(settlement) : 1),
    },
  };
}

/** The forward for the far date less that for the near one. Its hedge buys the first currency on the far date. */
function fxSwapRow(row: MarketRow, names: MarketNames): QuotedInstrument {
  const asset = names.asset(row.name);
  const { timeline, currency } = asset;
  const near = at("Start", () => timeline.fromSpot(row.start ?? SPOT_START));
  if (timeline.timeOf(near) < 0) throw new BadInput("is in the past. Quote only what has yet to start.", "Start");
  const { starts, ends, points } = at("Tenor", () => timeline.deposit(near, row.tenor!, "ACT/365F"));
  const discount = exchangeDiscount(asset, names);
  return {
    curve: basisName(row.name),
    start: near,
    end: points[1],
    pillar: ends[0],
    numerator: (ladder) => ladder.addMonomial(asset.forward(ends[0])).addMonomial(asset.forward(starts[0]), -1),
    hedge: {
      currency,
      gain: (curveOf) => curveOf(discount).discount(ends[0]),
      spotGain: (curveOf) => curveOf(discount).discount(ends[0]) - curveOf(discount).discount(starts[0]),
    },
  };
}

/** The collateral's own leg is at par, so the other must be too. */
function crossCurrencyRow(row: MarketRow, names: QuotedNames): QuotedInstrument {
  const [currency, { collateral }] = [...names.links].find(([, { pair }]) => pair === row.name)!;
  const [own, other] = [names.discountIndex(currency), names.discountIndex(collateral)];
  const timeline = own.timeline.under(crossCurrencyConventions(own.timeline.conventions, other.timeline.conventions));
  notStarted({ ...own, timeline }, row);
  const leg = crossCurrencyLeg(timeline, row.start ?? SPOT_START, row.tenor!, { history: own.fixings });
  const on = names.under(own, collateral);
  return {
    curve: basisName(row.name),
    ...spanOf(timeline, leg(1, {}).coupons),
    ...atParSpread((spread) => [{ on, legs: [leg(-1, { spread })] }]),
    hedge: { currency },
  };
}

function dividendRow({ name, tenor }: MarketRow, names: MarketNames): QuotedInstrument {
  const { timeline, pair } = at("Name", () => names.asset(name));
  if (pair) throw new BadInput("a currency pays no dividend. Quote its rates, or its fxswap.");
  const end = at("Tenor", () => timeline.fromToday(tenor!));
  const [curve, pillar] = [dividendsName(name), timeline.timeOf(end)];
  if (pillar === 0) throw new BadInput("is today. Enter a later one.", "Tenor");
  return {
    curve,
    end,
    pillar,
    numerator: (ladder) => ladder.addMonomial({ size: 1, factors: [{ curve, time: pillar, power: 1 }] }),
    transform: (kept) => [-Math.log(kept) / pillar, -1 / (kept * pillar)],
    guess: (quote) => -quote * pillar,
  };
}

function inflationRow({ name, start: given, tenor }: MarketRow, names: MarketNames): QuotedInstrument {
  const index = names.priceIndex(name);
  const { currency } = index;
  const { timeline, name: discount } = names.discountIndex(currency);
  const { start, end, payment, years } = at("Tenor", () =>
    inflationSwapTerm(timeline, timeline.fromSpot(given ?? SPOT_START), tenor!),
  );
  const [growth, [last]] = [priceGrowth(index, start, end), index.level(end, index.swapLag).factors];
  if (!last || monthOf(start) === monthOf(end))
    throw new BadInput("its last level is known already, so it says nothing of inflation to come. Take it out.");
  return {
    curve: inflationName(name),
    start,
    end: payment,
    pillar: last.time,
    numerator: (ladder) => ladder.addMonomial(growth),
    transform: (ratio) => [ratio ** (1 / years) - 1, ratio ** (1 / years - 1) / years],
    guess: (quote) => last.time * Math.log1p(quote),
    hedge: {
      currency,
      gain: (curveOf, rate) => curveOf(discount).discount(timeline.timeOf(payment)) * years * (1 + rate) ** (years - 1),
    },
  };
}

/** Undefined for a row that has no say in a solved curve. */
export function instrumentOfRow(row: MarketRow, names: QuotedNames): QuotedInstrument | undefined {
  const { type, name } = row;
  if (type in RATE_ROWS) {
    const instrument = RATE_ROWS[type as keyof typeof RATE_ROWS](row, names.index(name), names);
    const { pillar } = instrument;
    const guess = (quote: number): number => -Math.log1p(Math.max(quote, -0.5)) * pillar;
    return { curve: pillarsName(name), guess: type === "basis" ? undefined : guess, ...instrument };
  }
  if (type === "turn") return turnRow(row, names.index(name));
  const build = {
    spot: spotRow,
    fxswap: fxSwapRow,
    xccy: crossCurrencyRow,
    dividend: dividendRow,
    inflation: inflationRow,
  };
  return type in build ? build[type as keyof typeof build](row, names) : undefined;
}
