// Swaps of two floating legs: in one currency, and in two.

import { BadInput, at } from "../../errors";
import { partOf } from "../../market/market";
import {
  MARKET_DATA,
  monomialValue,
  curvesOn,
  type MarketIndex,
  type MarketNames,
  type CurveNames,
} from "../../market/market-data";
import { presentValue } from "../../market/underlyings/cash-flows";
import { calendarOf } from "../../time/calendar";
import type { Conventions } from "../../time/conventions";
import { isoDate } from "../../time/day";
import type { Timeline, When } from "../../time/timeline";
import type { Booking, TradeKind } from "../booking";
import { compile } from "../compile";
import type { Fixings } from "../coupon";
import { type StepTerms, type FloatingTerms, OVERNIGHT_FEATURES } from "../features";
import { collateralCurrency } from "../placement";
import type { Product, Leg } from "../product";
import { PAYER_OR_RECEIVER } from "../trade";
import { timelineFor } from "../trade-dates";
import { floatingLeg, floatingPayments, withExchanges } from "./leg";
import { swapCoupons, swapProduct } from "./swap";

/** The spread at which products that are linear in it are worth nothing. */
function parSpreadOf({ market, on }: Booking, productsAt: (spread: number) => readonly Product[]): number {
  const { names } = partOf(market, MARKET_DATA);
  const valueAt = (spread: number): number =>
    productsAt(spread).reduce((sum, product) => {
      const own = product.on ?? on;
      const rate = monomialValue(partOf(market, MARKET_DATA), names.exchange(own.currency!, on.currency!));
      return sum + rate * presentValue(curvesOn(market, own), compile(product).flows);
    }, 0);
  return valueAt(0) / (valueAt(0) - valueAt(1));
}

/** Between two Euribors the spread is a fixed leg of its own, so that it is one par swap rate less the other. */
function isTwoSwaps(...indices: readonly MarketIndex[]): boolean {
  return indices.every(({ name }) => name.startsWith("EURIBOR"));
}

/** What a basis swap is against, where it does not say. */
export function usualAgainst(names: MarketNames, index: MarketIndex): MarketIndex {
  if (isTwoSwaps(index) && index.name !== "EURIBOR3M") return names.index("EURIBOR3M");
  return names.discountIndex(index.currency);
}

export interface TwoIndices {
  readonly timeline: Timeline;
  readonly index: MarketIndex;
  readonly against: MarketIndex;
  readonly start: When;
  readonly length: When;
  /** Of the first index. An overnight rate's terms apply to the other too. */
  readonly fixings: Fixings;
}

function ownTerms({ lookback, observationShift, lockout, averaging }: Fixings, index: MarketIndex): Fixings {
  const isOvernight = index.timeline.conventions.index === "overnight";
  return isOvernight
    ? { lookback, observationShift, lockout, averaging, history: index.fixings }
    : { history: index.fixings };
}

/** The holder of a notional of 1 receives `index`, and pays the other and the spread. */
export function basisSwap(
  swap: TwoIndices,
  on: CurveNames,
  terms: StepTerms & FloatingTerms = {},
): (spread: number, notional: number) => Product[] {
  const { timeline, index, against, start, length, fixings } = swap;
  if (against === index) throw new BadInput(`is ${index.name} itself. Enter the other index under Against.`, "Against");
  if (against.currency !== index.currency)
    throw new BadInput(
      `${against.name} is in ${against.currency}, and ${index.name} in ${index.currency}. For two currencies, use the Type xccy.`,
      "Against",
    );
  const { conventions } = timeline;
  const other = against.timeline.conventions;
  const otherCurves = { ...on, index: against.name, projection: against.curves.projection };
  const underOther = (months: number): Timeline =>
    timeline.under({
      ...conventions,
      index: other.index,
      floating: { ...conventions.floating, months, dayCount: other.floating.dayCount },
    });
  if (isTwoSwaps(index, against)) {
    const own = swapCoupons(timeline, start, length, fixings);
    const theirs = swapCoupons(underOther(other.floating.months), start, length, ownTerms(fixings, against));
    return (spread, notional) => {
      const [fixed, floating] = swapProduct(own, spread, 1, {
        notionals: terms.notionals,
        strikes: terms.spreads,
      }).legs;
      const paid = swapProduct(theirs, spread, -1, { notionals: terms.notionals }).legs[1];
      return [
        { on, legs: [fixed, floating].map((leg) => scaled(leg, notional)) },
        { on: otherCurves, legs: [scaled(paid, notional)] },
      ];
    };
  }
  const isOvernight = conventions.index === "overnight";
  const own = floatingLeg(
    timeline,
    start,
    length,
    isOvernight || other.index === "term"
      ? fixings
      : { ...ownTerms(fixings, index), fixing: fixings.fixing, nextFixing: fixings.nextFixing },
  );
  const { months } = conventions.floating;
  const isOwnTenor = other.index === "overnight" || other.floating.months === months;
  if (!isOwnTenor && own.coupons[0].accrued)
    throw new BadInput(
      `has started, but ${against.name} is not fixed for ${months}M periods. Enter it as two rows of Type leg.`,
    );
  const theirs = floatingLeg(underOther(months), start, length, isOwnTenor ? ownTerms(fixings, against) : {});
  return (spread, notional) => [
    { on, legs: [floatingPayments(own, notional, { notionals: terms.notionals })] },
    {
      on: otherCurves,
      legs: [floatingPayments(theirs, -notional, { notionals: terms.notionals, spread, spreads: terms.spreads })],
    },
  ];
}

function scaled(leg: Leg, by: number): Leg {
  return { ...leg, notional: by * leg.notional };
}

const TWO_LEG_FEATURES = ["against", "spread", "spreads", "notionals", ...OVERNIGHT_FEATURES] as const;

export const basisKind: TradeKind = {
  name: "basis",
  synonyms: ["basis swap"],
  sides: PAYER_OR_RECEIVER,
  start: "start",
  strike: "none",
  legs: "floating",
  needsMarket: true,
  takes: TWO_LEG_FEATURES,
  product(booking) {
    const { timeline, terms, features, fixings, on } = booking;
    const [index, { names }] = [booking.index!, booking.data];
    const against = at("Against", () =>
      features.against === undefined ? usualAgainst(names, index) : names.index(features.against),
    );
    const swap = { timeline, index, against, start: terms.start, length: booking.length(), fixings };
    booking.parRate = () => {
      const flat = basisSwap(swap, on, { notionals: features.notionals });
      return parSpreadOf(booking, (spread) => flat(spread, 1));
    };
    return basisSwap(swap, on, features)(features.spread ?? 0, terms.side);
  },
};

/** The currency that is the collateral of a trade in two: USD, or else the second. */
export function collateralOf(first: string, second: string): string {
  return first === "USD" ? first : second;
}

/** From T+2 on both calendars, quarterly, and with no lag, since the notionals are exchanged on the last day itself. */
export function crossCurrencyConventions(own: Conventions, other: Conventions): Conventions {
  const calendar = [...new Set([...own.calendar, ...other.calendar])];
  const months = own.index === "term" ? own.floating.months : 3;
  return {
    ...own,
    calendar,
    spotLag: 2,
    fixingLag: own.fixingLag ?? own.spotLag,
    floating: { ...own.floating, months, paymentLag: 0 },
  };
}

/** One currency's side of a cross-currency swap, for a notional of 1 that the holder lends. */
export function crossCurrencyLeg(
  timeline: Timeline,
  start: When,
  length: When,
  fixings: Fixings,
): (notional: number, terms: StepTerms & FloatingTerms) => Leg {
  const leg = floatingLeg(timeline, start, length, fixings);
  return (notional, terms) => withExchanges(timeline, floatingPayments(leg, notional, terms));
}

/** The price of the first currency in the second that sets the other notional: the Strike, or the spot of the trade date. */
function exchangeRateOf(booking: Booking, timeline: Timeline, first: string, second: string): number {
  const { data, terms } = booking;
  const pair = data.names.assets.find(
    ({ pair }) => pair && [first, second].every((one) => one === pair.foreign || one === pair.domestic),
  );
  const spot = (): number => monomialValue(data, data.names.exchange(first, second));
  const asFirstInSecond = (rate: number): number => (!pair || pair.pair!.foreign === first ? rate : 1 / rate);
  if (!terms.strike.fromForward) return asFirstInSecond(terms.strike.rate);
  const traded = calendarOf(timeline.conventions.calendar).addBusinessDays(timeline.fromSpot(terms.start), -2);
  const fixed = traded < timeline.valuationDate! ? pair?.fixings.on(traded) : undefined;
  if (booking.hasStarted && fixed === undefined)
    throw new BadInput(
      `has started, so it needs the exchange rate of its notionals. Enter that as its Strike, or give the market the ${pair?.name ?? first + second} fixing of ${isoDate(traded)}.`,
    );
  const rate = fixed === undefined ? spot() : asFirstInSecond(fixed);
  booking.struck = asFirstInSecond(rate);
  return rate;
}

export const crossCurrencyKind: TradeKind = {
  name: "xccy",
  synonyms: ["cross currency", "cross currency swap", "CCS", "XCS"],
  sides: PAYER_OR_RECEIVER,
  start: "start",
  strike: "exchangeRate",
  legs: "floating",
  needsMarket: true,
  takes: TWO_LEG_FEATURES,
  product(booking) {
    const { terms, features, fixings } = booking;
    const [index, { names }] = [booking.index!, booking.data];
    const against = at("Against", () =>
      features.against === undefined ? names.discountIndex("USD") : names.index(features.against),
    );
    if (against.currency === index.currency)
      throw new BadInput(
        `${against.name} is in ${index.currency} too. Enter the other currency's index, or use the Type basis.`,
        "Against",
      );
    const flat = collateralOf(index.currency, against.currency);
    const collateral = (features.collateral && collateralCurrency(names, features.collateral)) || flat;
    const sides = [index, against].map((own, i) => {
      const usual = crossCurrencyConventions(own.timeline.conventions, [against, index][i].timeline.conventions);
      const timeline = timelineFor(booking.timeline.under(usual), terms);
      const length = booking.length(timeline.fromSpot(terms.start));
      const leg = crossCurrencyLeg(timeline, terms.start, length, i === 0 ? fixings : ownTerms(fixings, against));
      return { timeline, leg, on: names.under(own, collateral), hasSpread: own.currency !== flat };
    });
    const notionals = [1, exchangeRateOf(booking, sides[0].timeline, index.currency, against.currency)];
    const productsAt = (spread: FloatingTerms, side: number): Product[] =>
      sides.map(({ leg, on, hasSpread }, i) => ({
        on,
        legs: [
          leg(notionals[i] * (hasSpread ? -side : side), { notionals: features.notionals, ...(hasSpread && spread) }),
        ],
      }));
    booking.parRate = () => parSpreadOf(booking, (spread) => productsAt({ spread }, 1));
    return productsAt({ spread: features.spread, spreads: features.spreads }, terms.side);
  },
};
