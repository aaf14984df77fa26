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
}

/** A term rate is fixed before its period. An overnight rate compounds through it. */
export const FLOATING_INDICES = ["term", "overnight"] as const;
export type FloatingIndex = (typeof FLOATING_INDICES)[number];

export interface Conventions {
  readonly calendar: readonly CalendarName[];
  readonly holidays: readonly Day[];
  readonly roll: Roll;
  readonly spotLag: number;
  readonly stub: Stub;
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
}

function leg(months: number, dayCount: DayCount, paymentLag = 0): LegConvention {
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
  fixed: leg(12, "ACT/365F"),
  floating: leg(6, "ACT/365F"),
  overnight: leg(12, "ACT/365F"),
  index: "term",
  bond: { ...leg(12, "ACT/ACT ICMA"), roll: "following", endOfMonth: true },
};

function overnightMarket(calendar: CalendarName, spotLag: number, overnight: LegConvention): Conventions {
  return {
    ...PLAIN,
    calendar: [calendar],
    spotLag,
    fixed: overnight,
    floating: overnight,
    overnight,
    index: "overnight",
  };
}

const ESTR = overnightMarket("TARGET", 2, leg(12, "ACT/360", 1));
const ISDA = { ...PLAIN, spotLag: 2, overnight: leg(12, "ACT/360") };

const MARKETS = {
  EUR: { ...ESTR, index: "term", depositEndOfMonth: true, fixed: leg(12, "30/360"), floating: leg(6, "ACT/360") },
  ESTR,
  SOFR: overnightMarket("US", 2, leg(12, "ACT/360", 2)),
  SONIA: overnightMarket("UK", 0, leg(12, "ACT/365F")),
  "ISDA-USD": { ...ISDA, fixed: leg(6, "30/360"), floating: leg(3, "ACT/360") },
  "ISDA-EUR": { ...ISDA, fixed: leg(12, "30/360"), floating: leg(6, "ACT/360") },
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
  readonly endOfMonth?: boolean;
  readonly frequency?: number;
  readonly dayCount?: DayCount;
  readonly floatFrequency?: number;
  readonly floatDayCount?: DayCount;
  readonly paymentLag?: number;
}

/** `base` as changed by `choices`. A named convention replaces all of it but the user's holidays. */
export function chooseConventions(choices: ConventionChoices, base: Conventions = PLAIN): Conventions {
  const market: Conventions = choices.convention ? MARKETS[choices.convention] : base;
  const changed = (from: LegConvention, months?: number, dayCount?: DayCount): LegConvention =>
    leg(months ?? from.months, dayCount ?? from.dayCount, choices.paymentLag ?? from.paymentLag);
  return {
    calendar: choices.calendar ?? market.calendar,
    holidays: choices.holidays ? [...base.holidays, ...choices.holidays] : base.holidays,
    roll: choices.roll ?? market.roll,
    spotLag: choices.spotLag ?? market.spotLag,
    stub: choices.stub ?? market.stub,
    endOfMonth: choices.endOfMonth ?? market.endOfMonth,
    depositEndOfMonth: choices.endOfMonth ?? market.depositEndOfMonth,
    fixed: changed(market.fixed, choices.frequency, choices.dayCount),
    floating: changed(market.floating, choices.floatFrequency, choices.floatDayCount),
    overnight: changed(market.overnight, choices.frequency, choices.dayCount),
    index: market.index,
    bond: {
      ...changed(market.bond, choices.frequency ?? market.fixed.months, choices.dayCount),
      roll: choices.roll ?? market.bond.roll,
      endOfMonth: choices.endOfMonth ?? market.bond.endOfMonth,
    },
  };
}

/** One set of choices that has the effect of `base` and then `over`. */
export function overlayChoices(base: ConventionChoices, over: ConventionChoices): ConventionChoices {
  const given = Object.fromEntries(Object.entries(over).filter(([, value]) => value !== undefined));
  const holidays =
    base.holidays && over.holidays ? [...base.holidays, ...over.holidays] : (over.holidays ?? base.holidays);
  return { ...(over.convention ? {} : base), ...given, holidays };
}
