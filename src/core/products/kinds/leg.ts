// Trades that are legs and nothing else: a floating-rate note, and one leg of any swap.

import { at, BadInput } from "../../errors";
import type { LegConvention } from "../../time/conventions";
import { marketName } from "../../time/indices";
import { type Timeline, type When, rollingFrom, SAME_TIME } from "../../time/timeline";
import type { Booking, TradeKind } from "../booking";
import { type Fixings, floatingCoupons, fixedCoupons } from "../coupon";
import {
  type StepTerms,
  type FloatingTerms,
  sharesOf,
  floatingRates,
  FLOATING_FEATURES,
  struckRates,
} from "../features";
import { constant, expand, type Expression } from "../expression";
import { constantIn, type Formula, formulaValue } from "../formula/formula";
import { inPeriod, typedFormula } from "../formula/leg-formula";
import { type FormulaName, namesIn } from "../formula/parser";
import { asExpression, appliedTo } from "../formula/piecewise";
import { bookedNote } from "../notes/booked-note";
import type { Leg, Product } from "../product";
import { withRecovery } from "./bond";
import type { LegCoupons } from "./cap";
import { noteProduct } from "./note";
import { lastPaymentMade } from "./swap";

/** One floating leg on its index's own schedule, or on `convention`. */
export function floatingLeg(
  timeline: Timeline,
  start: When,
  length: When,
  fixings: Fixings,
  convention = timeline.conventions.floating,
): LegCoupons {
  const from = at("start", () => timeline.fromSpot(start));
  const schedule = at("tenor", () => rollingFrom(timeline, start, length).leg(from, length, convention));
  const coupons = floatingCoupons(timeline, schedule, timeline.conventions.index, fixings);
  if (coupons.length === 0) throw lastPaymentMade();
  return { coupons, accruals: schedule.accruals };
}

export function floatingPayments(
  { coupons, accruals }: LegCoupons,
  notional: number,
  terms: StepTerms & FloatingTerms,
): Leg {
  return { coupons, notional, shares: sharesOf(terms, accruals), rate: floatingRates(terms, accruals.length) };
}

/** The leg with its notional lent at the start, if that is to come, and repaid. */
export function withExchanges(timeline: Timeline, leg: Leg): Leg {
  const [{ start, period }] = leg.coupons;
  const time = timeline.timeOf(start);
  return {
    ...leg,
    isRedeemed: true,
    lentAt: period === 0 && time > timeline.since - SAME_TIME ? { payment: start, time } : undefined,
  };
}

/** Every payment after today of its index's floating leg, and the principal. */
export const floaterKind: TradeKind = {
  name: "frn",
  synonyms: ["floater", "floating rate note"],
  sides: 1,
  start: "start",
  strike: "none",
  legs: "floating",
  takes: ["notionals", "issuer", "creditSpread", ...FLOATING_FEATURES],
  product(booking) {
    const leg = floatingLeg(booking.timeline, booking.terms.start, booking.length(), booking.fixings);
    return withRecovery({ legs: [{ ...floatingPayments(leg, 1, booking.features), isRedeemed: true }] }, booking.on);
  },
};

/** One leg of a trade. Rows that share an Id are one trade. */
export const legKind: TradeKind = {
  name: "leg",
  sides: { payer: -1, receiver: 1 },
  start: "start",
  strike: "formula",
  legs: "floating",
  joinsRows: true,
  takes: [
    "formula",
    "principal",
    "notionals",
    "strikes",
    "currentCoupon",
    "couponsPaid",
    "issuer",
    "creditSpread",
    ...FLOATING_FEATURES,
  ],
  product(booking) {
    const { features } = booking;
    const formula = typedFormula(booking.market, "Coupon", features.formula!);
    const isFixed = namesIn(formula).every(({ kind }) => kind === "N");
    const isSeasoned = (features.currentCoupon ?? features.couponsPaid) !== undefined;
    const leg = isSeasoned ? undefined : isFixed ? fixedLegOf(booking, formula) : floatingLegOf(booking, formula);
    return leg ? withPrincipal(booking, leg) : structuredLeg(booking, formula);
  },
};

function withPrincipal({ timeline, features: { principal }, on }: Booking, leg: Leg): Product {
  const legs = [principal === "both" ? withExchanges(timeline, leg) : { ...leg, isRedeemed: principal === "final" }];
  return withRecovery({ legs }, on);
}

function fixedConvention({ timeline, terms }: Booking): LegConvention {
  const { fixed } = timeline.conventions;
  return { ...fixed, months: terms.frequency ?? fixed.months, dayCount: terms.dayCount ?? fixed.dayCount };
}

/** Its coupons are a note's. It pays as its index does if it reads one, and otherwise as a fixed leg. */
function structuredLeg(booking: Booking, formula: Formula<FormulaName>): Product[] {
  const { timeline, terms, features } = booking;
  if (features.spreads) throw new BadInput("are for RATE alone. Write them into the Coupon, with N.", "Spreads");
  const floats = namesIn(formula).some(({ kind }) => kind === "RATE" || kind === "index");
  const convention = floats ? timeline.conventions.floating : fixedConvention(booking);
  const coupon = appliedTo(floatingRates(features, 1) as Expression, formula);
  const booked = bookedNote(booking, { coupon, convention, isBond: false });
  const interest = noteProduct(booked, booking, terms.side);
  if ((features.principal ?? "none") === "none") return [interest];
  const { legs, shares } = booked.note;
  const coupons = fixedCoupons(timeline, legs.fixed).map((one) => ({ ...one, accrual: 0 }));
  return [interest, withPrincipal(booking, { coupons, notional: terms.side, shares, rate: constant(0) })];
}

const FLOATING_LABELS = {
  spread: "Spread",
  spreads: "Spreads",
  gearing: "Gearing",
  cap: "Cap",
  floor: "Floor",
  lookback: "Lookback",
  observationShift: "Observation shift",
  lockout: "Lockout",
  averaging: "Averaging",
} as const;

function fixedLegOf(booking: Booking, formula: Formula<FormulaName>): Leg {
  const { timeline, terms, features } = booking;
  for (const [feature, label] of Object.entries(FLOATING_LABELS))
    if (feature in features)
      throw new BadInput("is for a floating leg, and this Coupon is fixed. Leave it out, or use RATE.", label);
  const convention = fixedConvention(booking);
  const schedule = at("tenor", () => timeline.leg(booking.start(), booking.length(), convention));
  const coupons = fixedCoupons(timeline, schedule, convention.dayCount);
  if (coupons.length === 0) throw lastPaymentMade();
  const rates = schedule.accruals.map((_, i) => at("Coupon", () => constantIn(inPeriod(formula, i))!));
  if (features.strikes && rates.some((rate) => rate !== features.strikes![0])) throw twoRates();
  const steps = { ...features, strikes: features.strikes ?? rates };
  const rate = struckRates(steps, rates.length, rates[0]);
  return { coupons, notional: terms.side, shares: sharesOf(steps, schedule.accruals), rate };
}

function twoRates(): BadInput {
  return new BadInput("and Coupon both say what the leg pays. Keep one.", "Strikes");
}

/** Undefined unless each period's rate is straight, between kinks and jumps, in the leg's own index. */
function floatingLegOf(booking: Booking, formula: Formula<FormulaName>): Leg | undefined {
  const { timeline, terms, features, index } = booking;
  if (features.strikes) throw twoRates();
  const own = index?.name ?? marketName(terms.indexName ?? "");
  const isOwn = ({ kind, name }: FormulaName): boolean => kind === "RATE" || (kind === "index" && name === own);
  if (!namesIn(formula).every((one) => one.kind === "N" || isOwn(one))) return undefined;
  const { coupons, accruals } = floatingLeg(timeline, terms.start, booking.length(), booking.fixings);
  const collars = floatingRates(features, accruals.length);
  const fixings = new Map(coupons.map(({ period, interest, accrual }) => [period, interest && interest / accrual]));
  const rate = accruals.map((_, i) => {
    const inFull = at("Coupon", () => appliedTo("kind" in collars ? collars : collars[i], inPeriod(formula, i)));
    const [expression, fixing] = [asExpression(inFull), fixings.get(i)];
    // A rate that has fixed on a jump is on the side that the formula says. The interest has been rounded once.
    if (fixing === undefined || !expression || !expand(expression, 1).kinks.some(({ isDigital }) => isDigital))
      return expression;
    return constant(at("Coupon", () => formulaValue(inFull, () => Number(fixing.toPrecision(14)))));
  });
  if (!rate.every((one) => one !== undefined)) return undefined;
  return { coupons, notional: terms.side, shares: sharesOf(features, accruals), rate };
}
