import { at, BadInput } from "../errors";
import { figure } from "../format";
import type { Market } from "../market/market";
import { type Exercise, regularExercises } from "./callable";
import { parRate } from "./flow-options";
import { capLeg, type RateIndex, isSameCurrency, describeIndex } from "../time/conventions";
import type { Point, Timeline } from "../time/timeline";
import { describeWhen, type When } from "../time/when";
import { bondOn } from "../market/underlyings/bond";
import { capletsOn, type CapPeriod, capPeriods, capRate } from "../market/underlyings/caplets";
import { type CashFlow, knownFlow, SAME_TIME } from "../market/underlyings/cash-flows";
import { type FixingAdvice, termFixing } from "./fixing";
import { fraFlow, fraOn, fraRate } from "./fra";
import type { Side } from "../market/quoting/strike";
import { parSwap, SwapLegs } from "../market/underlyings/swap-rate";
import { overnightPayment, swapFlows, type SwapTrade, swapTradeOn, tradeParRate } from "./swap-trade";
import { type Swaption, swaptionOn } from "../market/underlyings/swaption";
import { A_WEEK, endOf, isPast, isSpot, lengthOf, Schedules, timelineFor } from "./schedules";
import type { Trade, TradeTerms, TradeType } from "./trade";

type Parts = Pick<Trade, "flows" | "option">;

const NO_FLOWS: readonly CashFlow[] = [];
const IN_COLUMNS: FixingAdvice = [
  "in the Fixing column (a 0 there is taken for a blank: type '0% as text to insist)",
  "in a Next fixing column",
];

/** Turns booked terms into cash flows and options. Today's curves serve only to settle a strike such as ATM. */
export class TradeResolver {
  private readonly swaps = new Schedules<SwapTrade>();
  private readonly swaptions = new Schedules<Swaption>();

  constructor(private readonly market: Market) {}

  resolve(terms: TradeTerms): Trade {
    const { id, type, notional, counterparty, nettingSet } = terms;
    const timeline = timelineFor(this.market.timeline, terms);
    if (terms.index) checkIndex(this.market, terms.index, timeline);
    if (terms.effective) checkEffective(timeline, terms, terms.effective);
    const { flows, option } = this.byType[type](timeline, terms);
    return { id, type, notional, counterparty, nettingSet, flows, option };
  }

  private readonly byType: Record<TradeType, (timeline: Timeline, terms: TradeTerms) => Parts> = {
    swap: (timeline, terms) => this.swap(timeline, terms),
    fra: (timeline, terms) => this.fra(timeline, terms),
    cap: (timeline, terms) => this.cap(timeline, terms),
    floor: (timeline, terms) => this.cap(timeline, terms),
    swaption: (timeline, terms) => this.swaption(timeline, terms),
    bermudan: (timeline, terms) => this.bermudan(timeline, terms),
    cancellable: (timeline, terms) => this.cancellable(timeline, terms),
    bond,
    zc: (timeline, terms) => ({ flows: [knownFlow(bondMaturity(timeline, terms), 1)] }),
    zcoption: (timeline, terms) => this.bondOption(timeline, terms),
  };

  private swap(timeline: Timeline, terms: TradeTerms): Parts & { strike: number; fixingsUsed: number } {
    const { start, spread, fixing, nextFixing } = terms;
    const swap = this.swaps.of(terms, () => {
      const tenor = lengthOf(timeline, terms, startOf(timeline, terms));
      return swapTradeOn(timeline, { start, tenor, spread, fixing, nextFixing }, IN_COLUMNS);
    });
    const strike = strikeOf(timeline, terms, () => tradeParRate(this.market.curves, swap).rate);
    return { flows: swapFlows(swap, strike, terms.side), strike, fixingsUsed: swap.fixingsUsed };
  }

  private fra(timeline: Timeline, terms: TradeTerms): Parts {
    const tenor = lengthOf(timeline, terms, startOf(timeline, terms));
    const fra = fraOn(timeline, { start: terms.start, tenor, fixing: terms.fixing }, IN_COLUMNS);
    const strike = strikeOf(timeline, terms, () => fraRate(this.market.curves, fra));
    return { flows: [fraFlow(fra, strike, terms.side)] };
  }

  private cap(timeline: Timeline, terms: TradeTerms): Parts {
    const { side, firstPeriod } = terms;
    const start = startOf(timeline, terms);
    const length = lengthOf(timeline, terms, start);
    const all = at("tenor", () => capPeriods(timeline, length, { start, firstPeriod }));
    const { points } = timeline.leg(start, length, capLeg(timeline.conventions));
    const first = points.length - 1 - all.length;
    const strike = strikeOf(timeline, terms, () => capRate(capletsOn(this.market.curves, all)));
    const flows: CashFlow[] = [];
    const periods: CapPeriod[] = [];
    all.forEach((period, i) => {
      if (period.payment <= SAME_TIME) return;
      const { payment, accrual } = period;
      const unpaid = flows.length + periods.length;
      const [given, advice] = [[terms.fixing, terms.nextFixing].at(unpaid), IN_COLUMNS.at(unpaid)];
      const dates = { start: points[first + i], end: points[first + i + 1] };
      const pay = (interest: number): void =>
        void flows.push(knownFlow(payment, Math.max(side * (interest - strike * accrual), 0)));
      if (period.earned === undefined) {
        const { rate } = at("start", () => termFixing(timeline, dates, given, advice));
        return rate === undefined ? void periods.push(period) : pay(rate * accrual);
      }
      const { flow } = at("start", () =>
        overnightPayment(timeline, { ...dates, accrual, flow: knownFlow(payment, 0) }, given, advice),
      );
      return flow.gearing === 0 ? pay(flow.known) : void periods.push({ ...period, earned: flow.known });
    });
    if (flows.length + periods.length === 0) throw new BadInput("has made its last payment. Take it out.");
    return { flows, option: periods.length > 0 ? { kind: "caplets", periods, strike, side } : undefined };
  }

  private swaption(timeline: Timeline, terms: TradeTerms): Parts {
    const swaption = this.swaptions.of(terms, () => {
      const start = timeline.spotAfter(expiryOf(timeline, terms));
      return swaptionOn(timeline, terms.start, lengthOf(timeline, terms, start));
    });
    const strike = strikeOf(timeline, terms, () => parSwap(this.market.curves, swaption.legs).rate);
    return { flows: NO_FLOWS, option: { kind: "swaption", swaption, strike, side: terms.side } };
  }

  private bermudan(timeline: Timeline, terms: TradeTerms): Parts {
    const expiry = isPast(timeline, terms.start) ? undefined : expiryOf(timeline, terms);
    const first = expiry ?? (terms.start.kind === "date" ? terms.start.day : undefined);
    const legs = legsOf(timeline, terms, first === undefined ? startOf(timeline, terms) : timeline.spotAfter(first));
    const exercises =
      expiry === undefined
        ? exercisesLeft(timeline, legs, true)
        : regularExercises(timeline, legs, timeline.timeOf(expiry));
    if (exercises.length === 0) throw new BadInput(`has no exercise date left. ${IF_EXERCISED}`);
    const strike = strikeOf(timeline, terms, () => parRate(this.market.curves, { legs }));
    return { flows: NO_FLOWS, option: { kind: "bermudan", swap: { legs, strike, side: terms.side, exercises } } };
  }

  private cancellable(timeline: Timeline, terms: TradeTerms): Parts {
    const { flows, strike, fixingsUsed } = this.swap(timeline, terms);
    const legs = legsOf(timeline, terms, startOf(timeline, terms));
    // A period whose rate has been given can no longer be cancelled.
    const isTodayOpen = fixingsUsed === 0 || (fixingsUsed === 1 && flows.some(isPaidBy(timeline)));
    const exercises = fromFirstCall(timeline, terms, exercisesLeft(timeline, legs, isTodayOpen));
    if (exercises.length === 0) return { flows };
    return { flows, option: { kind: "bermudan", swap: { legs, strike, side: -terms.side as Side, exercises } } };
  }

  private bondOption(timeline: Timeline, terms: TradeTerms): Parts {
    const { discount } = this.market.curves;
    const expiry = timeline.timeOf(expiryOf(timeline, terms));
    const maturity = bondMaturity(timeline, terms);
    const strike = strikeOf(timeline, terms, () => discount.discount(maturity) / discount.discount(expiry));
    if (!(strike > 0)) throw new BadInput(`${figure(strike)} is no price. Enter one such as 0.95.`, "strike");
    return { flows: NO_FLOWS, option: { kind: "bondOption", expiry, maturity, strike, side: terms.side } };
  }
}

const IF_EXERCISED = "Take it out or, if it was exercised, enter what it became.";

function spotOf(timeline: Timeline): Point {
  return timeline.spotAfter(timeline.valuationDate ?? 0);
}

/** Whether a flow belongs to a period that ends at spot or earlier. */
function isPaidBy(timeline: Timeline): (flow: CashFlow) => boolean {
  const lag = timeline.conventions.floating.paymentLag === 0 ? SAME_TIME : 7 / 365;
  return ({ payment }) => payment < timeline.timeOf(spotOf(timeline)) + lag;
}

function startOf(timeline: Timeline, { start }: TradeTerms): Point {
  return at("start", () => timeline.fromSpot(start));
}

function expiryOf(timeline: Timeline, { start }: TradeTerms): Point {
  if (isPast(timeline, start)) throw new BadInput(`expired at ${describeWhen(start)}. ${IF_EXERCISED}`);
  return at("start", () => timeline.fromToday(start));
}

function legsOf(timeline: Timeline, terms: TradeTerms, start: Point): SwapLegs {
  const length = lengthOf(timeline, terms, start);
  return at("tenor", () => new SwapLegs(timeline, start, length));
}

function exercisesLeft(timeline: Timeline, legs: SwapLegs, isTodayOpen: boolean): Exercise[] {
  const earliest = spotOf(timeline) + (isTodayOpen ? -SAME_TIME : SAME_TIME);
  return regularExercises(timeline, legs).filter(({ period }) => legs.fixed.points[period] > earliest);
}

/** A tenor such as 5Y, or the date of a coupon, names the exercise that falls the spot lag from it. */
function fromFirstCall(timeline: Timeline, { firstCall }: TradeTerms, exercises: Exercise[]): Exercise[] {
  if (!firstCall || isPast(timeline, firstCall)) return exercises;
  const earliest = timeline.timeOf(at("expiry", () => timeline.fromToday(firstCall))) - A_WEEK;
  const left = exercises.filter(({ time }) => time >= earliest);
  if (left.length > 0) return left;
  throw new BadInput("leaves no period to cancel. Enter the first date on which it can be cancelled.", "expiry");
}

/** A book has one floating rate, and a trade must not be valued on another's curve or day count. */
function checkIndex({ curves, timeline }: Market, named: RateIndex, own: Timeline): void {
  const { index, floating, currency } = timeline.conventions;
  const hasOneCurve = curves.projection === curves.discount;
  if (!isSameCurrency(named.currency, currency))
    throw new BadInput(
      `is a rate in ${named.currency}, but the curve is in ${currency}. Value it apart, on its own curve.`,
      "Index",
    );
  if (named.index === "overnight") {
    const { fixed, overnight } = own.conventions;
    if (index === "overnight" || (hasOneCurve && fixed.dayCount === overnight.dayCount)) return;
    throw new BadInput(
      "is an OIS, but the book's floating rate is a term rate. Value it apart, on the overnight curve with its convention.",
    );
  }
  const months = named.months ?? floating.months;
  if (index === "overnight" || (!hasOneCurve && months !== floating.months))
    throw new BadInput(
      `is a ${months}M term rate, but the curve projects ${describeIndex(timeline.conventions)}. Value it apart, on its own curve.`,
      "Index",
    );
}

function checkEffective(timeline: Timeline, terms: TradeTerms, effective: When): void {
  if (isPast(timeline, terms.start) && isPast(timeline, effective)) return;
  const implied = timeline.spotAfter(expiryOf(timeline, terms));
  const gap = timeline.timeOf(at("start", () => timeline.fromSpot(effective))) - timeline.timeOf(implied);
  // An option on what is left of a running swap is plain, as long as its end does not count from that start.
  const isEndSure = terms.tenor === undefined || terms.tenor.kind === "date";
  if (gap > A_WEEK || (gap < -A_WEEK && !isEndSure))
    throw new BadInput(
      `its Expiry makes it start at ${timeline.describe(implied)}, but its Start is ${describeWhen(effective)}. ` +
        "An option with another start cannot be valued. Keep one of the two.",
    );
}

function strikeOf(timeline: Timeline, { strike, start }: TradeTerms, forward: () => number): number {
  if (!strike.fromForward) return strike.rate;
  if (!isPast(timeline, start)) return forward() + strike.rate;
  throw new BadInput("ATM means nothing for a trade that has started. Enter its rate.", "strike");
}

/** The start is the issue. A holder gets every coupon that falls due after today. */
function bond(timeline: Timeline, terms: TradeTerms): Parts {
  if (terms.strike.fromForward) throw new BadInput("a bond has no ATM coupon. Enter its rate.", "strike");
  const start = startOf(timeline, terms);
  const maturity = lengthOf(timeline, terms, start);
  const issue = isSpot(terms.start) ? undefined : start;
  const settlement = issue === undefined && maturity.kind !== "date" ? start : (timeline.valuationDate ?? 0);
  return at("maturity", () => bondOn(timeline, { maturity, coupon: terms.strike.rate, issue, settlement }));
}

/** A zero-coupon bond's times count from today, as the curve's do. */
function bondMaturity(timeline: Timeline, terms: TradeTerms): number {
  const from = isPast(timeline, terms.start) ? startOf(timeline, terms) : expiryOf(timeline, terms);
  const length = lengthOf(timeline, terms, from);
  const maturity = timeline.timeOf(at("maturity", () => endOf(timeline, from, length)));
  if (maturity > SAME_TIME) return maturity;
  throw new BadInput("has matured. Take it out.");
}
