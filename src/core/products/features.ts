// The terms that make a trade more than plain. A row of trades and a function's options give them under the same names.

import { BadInput } from "../errors";
import { plural, asPercent } from "../format";
import type { Knock } from "../market/assets/barrier";
import type { VolType } from "../market/quoting/option";
import type { Strike } from "../market/quoting/strike";
import type { BondMarket } from "../time/conventions";
import type { When, Tenor } from "../time/timeline";
import { constant, type LegRate, type Expression, plus, times, INDEX, positivePart } from "./expression";
import type { SwapSteps } from "./flow-options";
import type { OvernightTerms } from "./overnight";

export const AMORTISATIONS = ["linear", "annuity"] as const;
export type Amortisation = (typeof AMORTISATIONS)[number];

/** What makes a floating coupon's rate of its index: min(max(gearing × index + spread, floor), cap). */
export interface FloatingTerms extends OvernightTerms {
  readonly spread?: number;
  readonly spreads?: readonly number[];
  readonly gearing?: number;
  readonly cap?: number;
  readonly floor?: number;
}

export interface StepTerms {
  /** A share of the notional for each period, or the one word that says how it falls. */
  readonly notionals?: readonly (number | Amortisation)[];
  readonly strikes?: readonly number[];
}

export interface CallTerms {
  /** Counted from a cancellable swap's start, and otherwise from today. */
  readonly firstCall?: When;
  /** Counted from today. */
  readonly exercises?: readonly When[];
  /** How long before a period starts the holder decides. By default it is as the period's rate is fixed. */
  readonly notice?: Tenor;
}

export interface DiscountTerms {
  /** A currency, or one of its indices. */
  readonly collateral?: string;
  readonly issuer?: string;
  readonly creditSpread?: number;
}

/** What only a note has. */
export interface NoteTerms {
  /** The formula that its holder pays. */
  readonly funding?: string;
  readonly observed?: "arrears";
  readonly calledBy?: "issuer" | "holder";
  readonly callPrice?: number;
  readonly target?: number;
  /** The rate of the first unpaid period, once it is known. */
  readonly currentCoupon?: number;
  /** Rate × accrual, over the periods that have been paid. */
  readonly couponsPaid?: number;
  /** The X that a solver is trying. */
  readonly unknown?: number;
}

/** A barrier's level, which may be given as a share of the spot. */
export interface BarrierLevel {
  levelAt(spot: number): number;
}

export interface BarrierTerms {
  readonly barrier?: BarrierLevel;
  readonly knock?: Knock;
  /** Whether an earlier market showed that it has knocked. */
  readonly hasKnocked?: boolean;
}

export interface Features extends FloatingTerms, StepTerms, CallTerms, DiscountTerms, NoteTerms, BarrierTerms {
  readonly settlement?: "physical" | "cash";
  /** The trade's own volatility. */
  readonly vol?: number;
  readonly volType?: VolType;
  readonly underlying?: string;
  /** The other index of a basis or a cross-currency swap. */
  readonly against?: string;
  /** When a leg exchanges its notional. */
  readonly principal?: "none" | "final" | "both";
  /** The level of the price index that a linker or an inflation swap counts from. */
  readonly baseIndex?: number;
  /** A leg's rate, as it was typed. */
  readonly formula?: string | number;
  /** The coupon of the bond that an option is on. */
  readonly coupon?: number;
  readonly isZeroCoupon?: boolean;
  readonly bondMarket?: BondMarket;
}

export type Feature = keyof Features;

export const OVERNIGHT_FEATURES = ["lookback", "observationShift", "lockout", "averaging"] as const;
export const FLOATING_FEATURES = [
  "spread",
  "spreads",
  "gearing",
  "cap",
  "floor",
  "vol",
  "volType",
  ...OVERNIGHT_FEATURES,
] as const;
export const CALL_FEATURES = ["firstCall", "exercises", "notice"] as const;
/** Those of an option on a swap. */
export const SWAPTION_FEATURES = ["notionals", "strikes", "spread", "spreads", "vol", "volType", "notice"] as const;

function checkLength<List extends readonly unknown[] | undefined>(list: List, periods: number, name: string): List {
  if (!list || list.length === periods) return list;
  throw new BadInput(
    `has ${plural(list.length, "value")}, but there are ${plural(periods, "fixed period")} from the start. Give one for each.`,
    name,
  );
}

/** The notional of each period, as a share. An annuity's interest at `strike` and repayment add up to the same in each. */
export function sharesOf(
  { notionals, strikes }: StepTerms,
  accruals: readonly number[],
  strike?: number,
): readonly number[] | undefined {
  if (!notionals) return undefined;
  const size = accruals.length;
  const word = notionals.find((value) => typeof value === "string");
  if (word === undefined) return checkLength(notionals as readonly number[], size, "notionals");
  if (notionals.length > 1)
    throw new BadInput(`has ${word} among other values. Give the word alone, or only numbers.`, "notionals");
  if (word === "linear") return accruals.map((_, i) => 1 - i / size);
  const rates =
    checkLength(strikes, size, "strikes") ?? (strike === undefined ? undefined : accruals.map(() => strike));
  if (!rates)
    throw new BadInput("an annuity needs a fixed rate, and this trade has none. List its Notionals.", "amortisation");
  const owed = [...accruals, 0];
  for (let i = size - 1; i >= 0; i--) owed[i] = (owed[i + 1] + 1) / (1 + rates[i] * accruals[i]);
  return accruals.map((_, i) => owed[i] / owed[0]);
}

function spreadsOf({ spread, spreads }: FloatingTerms, periods: number): readonly number[] | undefined {
  if (spreads && spread && spread !== spreads[0])
    throw new BadInput("differ from its Spread. Keep one of the two.", "spreads");
  return checkLength(spreads, periods, "spreads");
}

/** The steps of a swap that an option is on. */
export function swapSteps(terms: StepTerms & FloatingTerms, accruals: readonly number[], strike: number): SwapSteps {
  return {
    notionals: sharesOf(terms, accruals, strike),
    strikes: checkLength(terms.strikes, accruals.length, "strikes"),
    spreads: spreadsOf(terms, accruals.length) ?? (terms.spread ? accruals.map(() => terms.spread!) : undefined),
  };
}

/** The expression for the one strike, or for each period's. */
export function struckRates({ strikes }: StepTerms, periods: number, strike: number, of = constant): LegRate {
  return checkLength(strikes, periods, "strikes")?.map((rate) => of(rate)) ?? of(strike);
}

export function floatingRates(terms: FloatingTerms, periods: number): LegRate {
  const { gearing = 1, cap, floor, spread = 0 } = terms;
  if (cap !== undefined && floor !== undefined && cap < floor)
    throw new BadInput(`${asPercent(cap)} is below the floor, ${asPercent(floor)}. Swap them.`, "cap");
  const withSpread = (margin: number): Expression => {
    const plain = plus(times(gearing, INDEX), constant(margin));
    const floored = floor === undefined ? plain : plus(plain, positivePart(plus(constant(floor), times(-1, plain))));
    return cap === undefined ? floored : plus(floored, times(-1, positivePart(plus(plain, constant(-cap)))));
  };
  return spreadsOf(terms, periods)?.map(withSpread) ?? withSpread(spread);
}

const ANNUITY_ROUNDS = 20;

/** The par rate, where the notionals may themselves follow from the fixed rate. */
export function settledParRate({ notionals }: StepTerms, parAt: (strike: number) => number): number {
  let rate = parAt(0);
  if (notionals?.[0] === "annuity") for (let round = 0; round < ANNUITY_ROUNDS; round++) rate = parAt(rate);
  return rate;
}

/** A strike beside a list of them must be its first, or blank. */
export function checkStrikes({ strikes }: StepTerms, { rate, fromForward }: Strike): void {
  if (strikes && (fromForward || (rate !== 0 && rate !== strikes[0])))
    throw new BadInput("start at another rate than the strike. Make the strike their first, or 0.", "strikes");
}
