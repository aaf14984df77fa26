import { COMPOUNDINGS } from "../../core/market/curves/curve";
import { claim, declareTopic, OR_A_NOTE } from "../../cells/call-record";
import { type Cell, quoted, type Spill } from "../../cells/cell";
import { labelKey, listed } from "../../cells/labels";
import { enforce, GUARDS } from "../../cells/limits";
import { integer } from "../../cells/quantities";
import { choice, flag, listField, optionalField, type Reader, text, type ValuesOf } from "../../cells/reader";
import { date, frequency } from "../../cells/times";
import { type AuditValue, defaulted, isAudited } from "../../core/audit";
import { BadInput } from "../../core/errors";
import { type Market, timelineOf, withPart } from "../../core/market/market";
import { MARKET_INDEX, CHOICES } from "../../core/market/market-data";
import { checkIndex } from "../../core/products/placement";
import { CALENDAR_NAMES, type CalendarName, ROLLS } from "../../core/time/calendar";
import {
  chooseConventions,
  CONVENTION_NAMES,
  type ConventionChoices,
  type ConventionName,
  type Conventions,
  describeIndex,
  isIndexOf,
  type LegConvention,
  overlayChoices,
  type RollDay,
  STUBS,
} from "../../core/time/conventions";
import { type Day, isoDate } from "../../core/time/day";
import { DAY_COUNTS } from "../../core/time/day-count";
import type { Timeline } from "../../core/time/timeline";
import { parseRateIndex } from "./rate-index";

export const dayCount = choice(DAY_COUNTS, {
  "ACT/360": ["Actual/360", "A/360"],
  "ACT/365F": ["ACT/365", "Actual/365", "ACT/365 Fixed", "Actual/365 Fixed", "A/365F", "A/365"],
  "ACT/ACT ISDA": ["ACT/ACT", "Actual/Actual", "Actual/Actual ISDA"],
  "ACT/ACT ICMA": ["ACT/ACT ISMA", "Actual/Actual ICMA"],
  "30/360": ["30/360 bond basis", "bond basis"],
  "30/360 US": ["30U/360"],
  "30E/360": ["Eurobond basis", "30E/360 Eurobond basis"],
});

export const compounding = choice(COMPOUNDINGS, {
  continuous: ["continuously", "cont"],
  annual: ["annually", "yearly"],
  semiannual: ["semi", "semiannually"],
});

const oneCalendar = choice(CALENDAR_NAMES, {
  TARGET: ["TARGET2"],
  US: ["USGS", "SIFMA"],
  UK: ["London"],
  JP: ["Tokyo"],
  CH: ["Zurich"],
  CA: ["Toronto"],
  AU: ["Sydney"],
  SOFR: ["SOFR publication"],
  weekends: ["weekend", "weekends only"],
});

const calendar: Reader<readonly CalendarName[]> = {
  accepts: `${listed(CALENDAR_NAMES)}, or several joined with +`,
  choices: CALENDAR_NAMES,
  // Alone, SOFR is the convention.
  recognises: (word) => labelKey(word) !== "sofr" && word.split("+").every((name) => oneCalendar.recognises!(name)),
  read: (cell) => (typeof cell === "string" ? cell.split("+") : [cell]).map((name) => oneCalendar.read(name)),
};

const roll = choice(ROLLS, {
  "modified following": ["MF", "mod following"],
  "modified preceding": ["MP"],
  unadjusted: ["no adjustment"],
});

const convention = choice(CONVENTION_NAMES, { ESTR: ["€STR", "ESTER", "EONIA"], UST: ["Treasury"], GILT: ["gilts"] });

const dayOfMonth = integer(1, 31);
const rollDay: Reader<RollDay> = {
  accepts: "a day of the month, or IMM",
  read: (cell) => (labelKey(cell) === "imm" ? "IMM" : labelKey(cell) === "eom" ? 31 : dayOfMonth.read(cell)),
};
const stub = choice(STUBS, { "short first": ["first", "front"], "short last": ["last", "back"] });

/** What it takes to roll a date. */
export const calendarFields = {
  convention: optionalField(convention, "Sets all of a market's conventions at once. The other options override it."),
  calendar: optionalField(calendar, "The business days."),
  holidays: listField(date, "Holidays of your own, on top of the calendar's.", ["holiday"]),
  roll: optionalField(roll, "Where a date that is no business day moves to.", ["business day convention"]),
  endOfMonth: optionalField(flag, "Whether dates rolled from a month's end stay on month ends.", ["EOM"]),
};

export const scheduleFields = {
  ...calendarFields,
  stub: optionalField(stub, "Where an odd period goes, and whether it is short or long."),
  rollDay: optionalField(rollDay, "The day of the month on which periods end, or IMM for the third Wednesday."),
  dayCount: optionalField(dayCount, "The day count of the fixed leg, or of the only leg.", ["fixed day count"]),
  paymentLag: optionalField(integer(0, 30), "Business days from the end of a period to its payment."),
};

/** The options of anything with legs, and the settings of a curve. */
export const conventionFields = {
  ...scheduleFields,
  spotLag: optionalField(integer(0, 30), "Business days from a trade or a fixing to its start."),
  frequency: optionalField(frequency, "How often the fixed leg, or the only leg, pays.", ["fixed frequency"]),
  // A bare word such as "quarterly" means the fixed leg.
  floatFrequency: optionalField({ ...frequency, recognises: undefined }, "How often the floating leg pays.", [
    "floating frequency",
  ]),
  floatDayCount: optionalField({ ...dayCount, recognises: undefined }, "The day count of the floating leg.", [
    "floating day count",
  ]),
};

export const valuationDateField = optionalField(date, "Today's date. With it, tenors follow real calendars.", [
  "as of",
  "as of date",
  "curve date",
  "reference date",
  "today",
]);

/** What a curve may say that it is. */
export const curveNameFields = {
  currency: optionalField(text, "The currency of everything that is priced on it.", ["ccy"]),
  rateIndex: optionalField(text, "The floating rate, such as SOFR or EURIBOR3M.", [
    "index",
    "float index",
    "floating index",
  ]),
};

const CONVENTION_OPTIONS = [...Object.keys(conventionFields), "index"] as (keyof ConventionChoices)[];

const NEED_DATES = [
  "calendar",
  "holidays",
  "roll",
  "rollDay",
  "endOfMonth",
  "dayCount",
  "floatDayCount",
  "paymentLag",
  "spotLag",
] as const;

/** The timeline that `choices` make of the `base` conventions. */
export function chooseTimeline(
  valuationDate: Day | undefined,
  choices: ConventionChoices,
  base?: Conventions,
): Timeline {
  enforce(GUARDS.holidays, choices.holidays?.length ?? 0, "holidays");
  if (valuationDate === undefined)
    for (const name of NEED_DATES)
      if (choices[name] !== undefined)
        throw new BadInput("means nothing without dates. Give the curve a Valuation date, or leave it out.", name);
  return timelineOf(valuationDate, chooseConventions(choices, base));
}

type CurveSettings = ConventionChoices & ValuesOf<typeof curveNameFields> & { readonly valuationDate?: Day };

/** The timeline of a curve's settings. The call's other tables must then agree with them. */
export function curveTimeline(settings: CurveSettings): Timeline {
  const named = parseRateIndex(settings.rateIndex ?? null);
  const implied = named && {
    floatFrequency: settings.floatFrequency ?? named.months,
    index: settings.convention ? undefined : named.index,
  };
  const timeline = chooseTimeline(settings.valuationDate, implied ? { ...settings, ...implied } : settings);
  const { valuationDate: today, conventions } = timeline;
  if (named && !isIndexOf(conventions, named))
    throw new BadInput(
      `${quoted(settings.rateIndex!)} is not the rate of its other settings, ${describeIndex(conventions)}. Make them agree, ${OR_A_NOTE}`,
      "Index",
    );
  if (today !== undefined) declareValuationDate(today);
  declareCurrency(conventions.currency ?? named?.currency);
  if (settings.currency) claim("currency", "Currency", settings.currency);
  declareCurrency(settings.currency?.toUpperCase().match(CURRENCY_CODE)?.[0]);
  return timeline;
}

export function declareValuationDate(today: Day): void {
  declareTopic(
    "valuation date",
    () => `the curve's valuation date, ${isoDate(today)}`,
    (cell) => date.read(cell) === today,
  );
}

const CURRENCY_CODE = /\b[A-Z]{3}\b|^[A-Z]{6}$/;

function declareCurrency(code: string | undefined): void {
  const agrees = (cell: Cell): boolean => {
    const stated = String(cell).toUpperCase();
    return stated.includes(code!) || !CURRENCY_CODE.test(stated);
  };
  if (code !== undefined) declareTopic("currency", () => `the curve's currency, ${code}`, agrees);
}

/** Says on what terms trades are priced, so that a table which names others is refused. */
export function declareConventions({ conventions, valuationDate }: Timeline): void {
  const { currency, index, calendar: centres } = conventions;
  declareCurrency(currency);
  declareTopic(
    "index",
    () => `the floating rate that is priced, ${describeIndex(conventions)}`,
    (cell) => {
      const named = parseRateIndex(cell);
      return !named || isIndexOf(conventions, named);
    },
  );
  declareTopic(
    "convention",
    () => "the curve's or the options' convention",
    (cell) => {
      const named = chooseConventions({ convention: convention.read(cell) });
      return named.currency === currency && named.index === index;
    },
  );
  if (valuationDate !== undefined)
    declareTopic(
      "calendar",
      () => `the calendar in use, ${centres.join("+")}`,
      (cell) => calendar.read(cell).toSorted().join() === centres.toSorted().join(),
    );
}

/** A function's options. Its `index` may be a name, which a market has already taken. */
export type ConventionOptions = Omit<ConventionChoices, "index"> & { readonly index?: string };

/** The market with a function's options laid over its curve's settings. */
export function withConventions(
  market: Market & { readonly choices?: ConventionChoices },
  given: ConventionOptions,
): Market {
  const named = market.part?.(MARKET_INDEX);
  const { index: word } = given;
  const isKind = word === undefined || word === "term" || word === "overnight";
  const options = (
    isKind ? given : named ? { ...given, index: undefined } : withNamedIndex(market, given)
  ) as ConventionChoices;
  const isChanged = CONVENTION_OPTIONS.some((name) => options[name] !== undefined);
  const { curves, timeline: own } = market;
  const timeline = isChanged ? chooseTimeline(own.valuationDate, options, own.conventions) : own;
  const { index, currency } = own.conventions;
  // A table with no convention of its own does not say which rate it projects, so a convention may.
  const isSameMarket =
    options.index !== undefined ||
    (currency !== undefined && currency === timeline.conventions.currency) ||
    (options.convention === "ESTR" && own.conventions.calendar.includes("TARGET"));
  const projectsTermRate = !named && curves.projection !== curves.discount && index === "term" && isSameMarket;
  if (projectsTermRate && timeline.conventions.index === "overnight")
    throw new BadInput(
      "is for an overnight rate, but the curve's Projection is of a term rate. Leave that column out of the selection, " +
        "or give the curve the setting Index, overnight.",
      options.index ? "index" : "convention",
    );
  if (!isChanged && !isAudited()) return market;
  const changed = withPart(market, CHOICES, options);
  return { ...changed, timeline: isAudited() ? auditedTimeline(timeline, market.choices ?? {}, options) : timeline };
}

/** The options with what an index's name says of a plain curve's floating leg. The curve must be able to project it. */
function withNamedIndex(market: Market, options: ConventionOptions): ConventionChoices {
  const named = parseRateIndex(options.index!);
  if (!named) throw new BadInput(`${quoted(options.index!)} is no rate. Enter one such as SOFR or EURIBOR6M.`, "index");
  if (named.months && options.floatFrequency && named.months !== options.floatFrequency)
    throw new BadInput(
      `is a ${named.months}M rate, but the floating leg pays every ${options.floatFrequency}M. Make them agree.`,
      "index",
    );
  const { valuationDate, conventions } = market.timeline;
  const before = {
    ...market,
    timeline: chooseTimeline(valuationDate, { convention: options.convention }, conventions),
  };
  const choices = { ...options, index: named.index, floatFrequency: options.floatFrequency ?? named.months };
  const { overnight, index } = before.timeline.conventions;
  const own =
    named.index === "overnight" && index === "term"
      ? { ...choices, floatFrequency: choices.floatFrequency ?? overnight.months }
      : choices;
  checkIndex(before, named, chooseTimeline(valuationDate, own, conventions));
  return own;
}

/** The timeline again, with conventions that note each default as a schedule asks for it. */
function auditedTimeline(
  { valuationDate, conventions }: Timeline,
  settings: ConventionChoices,
  options: ConventionChoices,
): Timeline {
  const given = overlayChoices(settings, options);
  const months = (leg: LegConvention): string => `${leg.months}M`;
  const { fixed, floating, bond } = conventions;
  const optionsBehind: Partial<Record<keyof Conventions, Partial<Record<keyof ConventionChoices, AuditValue>>>> = {
    calendar: { calendar: conventions.calendar.join("+") },
    roll: { roll: conventions.roll },
    spotLag: { spotLag: conventions.spotLag },
    fixed: { frequency: months(fixed), dayCount: fixed.dayCount },
    floating: { floatFrequency: months(floating), floatDayCount: floating.dayCount },
    bond: { frequency: months(bond), dayCount: bond.dayCount },
  };
  const get = (_: Conventions, part: keyof Conventions): unknown => {
    for (const [name, value] of Object.entries(given.convention ? {} : (optionsBehind[part] ?? {})))
      if (
        given[name as keyof ConventionChoices] === undefined &&
        (valuationDate !== undefined || /frequency/i.test(name))
      )
        defaulted(name, value);
    return conventions[part];
  };
  return timelineOf(valuationDate, new Proxy(conventions, { get }));
}

/** The settings rows that give a spilled curve these choices. */
export function conventionRows(valuationDate: Day | undefined, choices: ConventionChoices): Spill {
  const period = (months?: number): string | undefined => (months === undefined ? undefined : `${months}M`);
  const rows = {
    "Valuation date": valuationDate === undefined ? undefined : isoDate(valuationDate),
    Convention: choices.convention,
    Calendar: choices.calendar?.join("+"),
    Roll: choices.roll,
    "End of month": choices.endOfMonth,
    "Spot lag": choices.spotLag,
    Stub: choices.stub,
    "Roll day": choices.rollDay,
    Frequency: period(choices.frequency),
    "Day count": choices.dayCount,
    "Float frequency": period(choices.floatFrequency),
    "Float day count": choices.floatDayCount,
    "Payment lag": choices.paymentLag,
  };
  const spill: Spill = Object.entries(rows).filter(
    (row): row is [string, string | number | boolean] => row[1] !== undefined,
  );
  const holidays = (choices.holidays ?? []).map(isoDate);
  // A thousand dates stay well inside the length that a cell can hold.
  for (let i = 0; i < holidays.length; i += 1000) spill.push(["Holidays", holidays.slice(i, i + 1000).join(", ")]);
  return spill;
}

/** The choices that give these conventions: a named convention where one is near, and whatever differs from it. */
export function choicesOf(conventions: Conventions): ConventionChoices {
  const isNear = (convention: ConventionName): boolean => {
    const { currency, index, calendar } = chooseConventions({ convention });
    return (
      currency === conventions.currency &&
      index === conventions.index &&
      calendar.join() === conventions.calendar.join()
    );
  };
  const near = CONVENTION_NAMES.filter(isNear);
  const convention =
    near.find((name) => chooseConventions({ convention: name }).fixed.dayCount === conventions.fixed.dayCount) ??
    near.at(0);
  const termsOf = ({ calendar, spotLag, fixed, floating }: Conventions): ConventionChoices => ({
    calendar,
    spotLag,
    frequency: fixed.months,
    dayCount: fixed.dayCount,
    floatFrequency: floating.months,
    floatDayCount: floating.dayCount,
    paymentLag: fixed.paymentLag,
  });
  const usual = termsOf(chooseConventions({ convention }));
  const own = Object.entries(termsOf(conventions)).filter(
    ([name, value]) => String(value) !== String(usual[name as keyof ConventionChoices]),
  );
  return {
    convention,
    ...Object.fromEntries(own),
    holidays: conventions.holidays.length > 0 ? conventions.holidays : undefined,
  };
}
