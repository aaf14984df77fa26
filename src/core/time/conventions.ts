import type { CalendarName, Roll } from "./calendar";
import type { Day } from "./day";
import type { DayCount } from "./day-count";

export const STUBS = ["short first", "long first", "short last", "long last"] as const;
export type Stub = (typeof STUBS)[number];

export interface LegConvention {
  readonly months: number;
  readonly dayCount: DayCount;
  /** Business days from a period's end to its payment. */
  readonly paymentLag: number;
}

/** A bond's coupon dates are never adjusted: `roll` moves only its payments. */
export interface BondConvention extends LegConvention {
  readonly roll: Roll;
  readonly endOfMonth: boolean;
  /** A buyer who settles after this many business days before a coupon does not get it. */
  readonly exDividendDays?: number;
  /** Whether the yield in the last period is simple interest. */
  readonly endsSimple?: boolean;
}

/** The day of the month on which periods end, or the third Wednesday. */
export type RollDay = number | "IMM";

/** A term rate is fixed before its period. An overnight rate compounds through it. */
export const FLOATING_INDICES = ["term", "overnight"] as const;
export type FloatingIndex = (typeof FLOATING_INDICES)[number];

export interface Conventions {
  /** Unset where no market is named. */
  readonly currency?: string;
  readonly calendar: readonly CalendarName[];
  readonly holidays: readonly Day[];
  readonly roll: Roll;
  readonly spotLag: number;
  /** Business days from a term rate's fixing to its start, where that is not the spot lag. */
  readonly fixingLag?: number;
  readonly stub: Stub;
  readonly rollDay?: RollDay;
  /** Whether a schedule that starts at a month's end stays on month ends. */
  readonly endOfMonth: boolean;
  /** The same for deposits and FRAs. */
  readonly depositEndOfMonth: boolean;
  readonly fixed: LegConvention;
  /** Deposits, FRAs and caps use its day count too. */
  readonly floating: LegConvention;
  /** Both legs of an overnight-index swap in this currency. */
  readonly overnight: LegConvention;
  /** What the floating leg pays. */
  readonly index: FloatingIndex;
  readonly bond: BondConvention;
  /** The months in a period of a cap on an overnight rate. */
  readonly capMonths: number;
}

export function legConvention(months: number, dayCount: DayCount, paymentLag = 0): LegConvention {
  return { months, dayCount, paymentLag };
}

const PLAIN: Conventions = {
  calendar: ["weekends"],
  holidays: [],
  roll: "modified following",
  spotLag: 0,
  stub: "short first",
  endOfMonth: false,
  depositEndOfMonth: false,
  fixed: legConvention(12, "ACT/365F"),
  floating: legConvention(6, "ACT/365F"),
  overnight: legConvention(12, "ACT/365F"),
  index: "term",
  capMonths: 3,
  bond: { ...legConvention(12, "ACT/ACT ICMA"), roll: "following", endOfMonth: true },
};

export function overnightMarket(
  currency: string,
  calendar: CalendarName,
  spotLag: number,
  overnight: LegConvention,
): Conventions {
  return {
    ...PLAIN,
    currency,
    calendar: [calendar],
    spotLag,
    fixed: overnight,
    floating: overnight,
    overnight,
    index: "overnight",
  };
}

const ESTR = overnightMarket("EUR", "TARGET", 2, legConvention(12, "ACT/360", 1));
const ISDA = { ...PLAIN, spotLag: 2, overnight: legConvention(12, "ACT/360") };

function bondMarket(
  currency: string,
  calendar: CalendarName,
  spotLag: number,
  coupons: LegConvention,
  rules: Partial<BondConvention> = {},
): Conventions {
  return {
    ...PLAIN,
    currency,
    calendar: [calendar],
    spotLag,
    fixed: coupons,
    bond: { ...PLAIN.bond, ...coupons, ...rules },
  };
}

const BOND_MARKETS = {
  UST: bondMarket("USD", "US", 1, legConvention(6, "ACT/ACT ICMA"), { endsSimple: true }),
  GILT: bondMarket("GBP", "UK", 1, legConvention(6, "ACT/ACT ICMA"), { exDividendDays: 7 }),
  BUND: bondMarket("EUR", "TARGET", 2, legConvention(12, "ACT/ACT ICMA")),
  OAT: bondMarket("EUR", "TARGET", 2, legConvention(12, "ACT/ACT ICMA")),
  "US-CORP": bondMarket("USD", "US", 1, legConvention(6, "30/360 US"), { endsSimple: true }),
};
export type BondMarket = keyof typeof BOND_MARKETS;
export const BOND_MARKET_NAMES = Object.keys(BOND_MARKETS) as BondMarket[];

const MARKETS = {
  EUR: {
    ...ESTR,
    index: "term",
    depositEndOfMonth: true,
    fixed: legConvention(12, "30/360"),
    floating: legConvention(6, "ACT/360"),
  },
  ESTR,
  SOFR: overnightMarket("USD", "US", 2, legConvention(12, "ACT/360", 2)),
  SONIA: overnightMarket("GBP", "UK", 0, legConvention(12, "ACT/365F")),
  "ISDA-USD": { ...ISDA, currency: "USD", fixed: legConvention(6, "30/360"), floating: legConvention(3, "ACT/360") },
  "ISDA-EUR": { ...ISDA, currency: "EUR", fixed: legConvention(12, "30/360"), floating: legConvention(6, "ACT/360") },
  ...BOND_MARKETS,
} satisfies Record<string, Conventions>;

export type ConventionName = keyof typeof MARKETS;
export const CONVENTION_NAMES = Object.keys(MARKETS) as ConventionName[];

/** What a user said, on a curve or in options. Frequencies are months per period. */
export interface ConventionChoices {
  readonly convention?: ConventionName;
  readonly calendar?: readonly CalendarName[];
  readonly holidays?: readonly Day[];
  readonly roll?: Roll;
  readonly spotLag?: number;
  readonly stub?: Stub;
  readonly rollDay?: RollDay;
  readonly endOfMonth?: boolean;
  readonly frequency?: number;
  readonly dayCount?: DayCount;
  readonly floatFrequency?: number;
  readonly floatDayCount?: DayCount;
  readonly paymentLag?: number;
  readonly index?: FloatingIndex;
}

/** `base` as changed by `choices`. A named convention replaces all of it but the user's holidays. */
export function chooseConventions(choices: ConventionChoices, base: Conventions = PLAIN): Conventions {
  const market: Conventions = choices.convention ? MARKETS[choices.convention] : base;
  const changed = (from: LegConvention, months?: number, dayCount?: DayCount): LegConvention =>
    legConvention(months ?? from.months, dayCount ?? from.dayCount, choices.paymentLag ?? from.paymentLag);
  return {
    currency: market.currency,
    calendar: choices.calendar ?? market.calendar,
    holidays: choices.holidays ? [...base.holidays, ...choices.holidays] : base.holidays,
    roll: choices.roll ?? market.roll,
    spotLag: choices.spotLag ?? market.spotLag,
    fixingLag: choices.spotLag === undefined ? market.fixingLag : undefined,
    stub: choices.stub ?? market.stub,
    rollDay: choices.rollDay ?? market.rollDay,
    endOfMonth: choices.endOfMonth ?? market.endOfMonth,
    depositEndOfMonth: choices.endOfMonth ?? market.depositEndOfMonth,
    fixed: changed(market.fixed, choices.frequency, choices.dayCount),
    floating: changed(market.floating, choices.floatFrequency, choices.floatDayCount),
    overnight: changed(market.overnight, choices.frequency, choices.dayCount),
    index: choices.index ?? market.index,
    capMonths: choices.floatFrequency ?? market.capMonths,
    bond: {
      ...market.bond,
      ...changed(market.bond, choices.frequency ?? market.fixed.months, choices.dayCount),
      roll: choices.roll ?? market.bond.roll,
      endOfMonth: choices.endOfMonth ?? market.bond.endOfMonth,
    },
  };
}

/** The leg of a cap. One on an overnight rate is quarterly unless told otherwise, though that rate's swaps are annual. */
export function capLeg({ index, floating, capMonths }: Conventions): LegConvention {
  return index === "term" ? floating : { ...floating, months: capMonths };
}

/** One set of choices that has the effect of `base` and then `over`. */
export function overlayChoices(base: ConventionChoices, over: ConventionChoices): ConventionChoices {
  const given = Object.fromEntries(Object.entries(over).filter(([, value]) => value !== undefined));
  const holidays =
    base.holidays && over.holidays ? [...base.holidays, ...over.holidays] : (over.holidays ?? base.holidays);
  return { ...(over.convention ? {} : base), ...given, holidays };
}

/** What the name of a floating rate says of it. */
export interface RateIndex {
  /** As the user wrote it. */
  readonly name?: string;
  /** What tells it from other rates of its kind and currency, as SOFR from Fed funds. */
  readonly family?: string;
  readonly index: FloatingIndex;
  /** Of a term rate, if the name has it. */
  readonly months?: number;
  readonly currency?: string;
}

export function isIndexOf({ index, floating, currency }: Conventions, named: RateIndex): boolean {
  return (
    named.index === index &&
    (named.months ?? floating.months) === floating.months &&
    isSameCurrency(named.currency, currency)
  );
}

export function isSameCurrency(first: string | undefined, second: string | undefined): boolean {
  return first === undefined || second === undefined || first === second;
}

/** "a 6M term rate in EUR". */
export function describeIndex({ index, floating, currency }: Conventions): string {
  return (
    (index === "term" ? `a ${floating.months}M term rate` : "an overnight rate") + (currency ? ` in ${currency}` : "")
  );
}
