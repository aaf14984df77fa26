import { BadInput } from "../core/errors";
import { type Market, timelineOf } from "../core/market";
import { CALENDAR_NAMES, type CalendarName, ROLLS } from "../core/time/calendar";
import {
  chooseConventions,
  CONVENTION_NAMES,
  type ConventionChoices,
  type Conventions,
  STUBS,
} from "../core/time/conventions";
import { type Day, isoDate } from "../core/time/day";
import { DAY_COUNTS } from "../core/time/day-count";
import type { Timeline } from "../core/time/timeline";
import type { Spill } from "./cell";
import { listField, optionalField } from "./fields";
import { listed } from "./labels";
import { enforce, LIMITS } from "./limits";
import { integer } from "./quantities";
import { choice, flag, type Reader } from "./reader";
import { date, frequency } from "./times";

export const dayCount = choice(DAY_COUNTS, {
  "ACT/360": ["Actual/360", "A/360"],
  "ACT/365F": ["ACT/365", "Actual/365", "ACT/365 Fixed", "Actual/365 Fixed", "A/365F", "A/365"],
  "ACT/ACT ISDA": ["ACT/ACT", "Actual/Actual", "Actual/Actual ISDA"],
  "ACT/ACT ICMA": ["ACT/ACT ISMA", "Actual/Actual ICMA"],
  "30/360": ["30/360 bond basis", "bond basis"],
  "30/360 US": ["30U/360"],
  "30E/360": ["Eurobond basis", "30E/360 Eurobond basis"],
});

const oneCalendar = choice(CALENDAR_NAMES, {
  TARGET: ["TARGET2"],
  US: ["USGS", "SIFMA"],
  UK: ["London"],
  JP: ["Tokyo"],
  CH: ["Zurich"],
  weekends: ["weekend", "weekends only"],
});

const calendar: Reader<readonly CalendarName[]> = {
  accepts: `${listed(CALENDAR_NAMES)}, or several joined with +`,
  choices: CALENDAR_NAMES,
  recognises: (word) => word.split("+").every((name) => oneCalendar.recognises!(name)),
  read: (cell) => (typeof cell === "string" ? cell.split("+") : [cell]).map((name) => oneCalendar.read(name)),
};

const roll = choice(ROLLS, {
  "modified following": ["MF", "mod following"],
  "modified preceding": ["MP"],
  unadjusted: ["no adjustment"],
});

const convention = choice(CONVENTION_NAMES, { ESTR: ["€STR", "ESTER", "EONIA"] });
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

const CONVENTION_OPTIONS = Object.keys(conventionFields) as (keyof ConventionChoices)[];

const NEED_DATES = [
  "calendar",
  "holidays",
  "roll",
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
  enforce(LIMITS.holidays, choices.holidays?.length ?? 0, "holidays");
  if (valuationDate === undefined)
    for (const name of NEED_DATES)
      if (choices[name] !== undefined)
        throw new BadInput("means nothing without dates. Give the curve a Valuation date, or leave it out.", name);
  return timelineOf(valuationDate, chooseConventions(choices, base));
}

/** The market with a function's options laid over its curve's settings. */
export function withConventions(market: Market, options: ConventionChoices): Market {
  if (CONVENTION_OPTIONS.every((name) => options[name] === undefined)) return market;
  const { curves, timeline, lastRow } = market;
  const { index, calendar } = timeline.conventions;
  const projectsEuribor = curves.projection !== curves.discount && index === "term" && calendar.includes("TARGET");
  if (projectsEuribor && options.convention === "ESTR")
    throw new BadInput(
      "is ESTR, but the curve projects Euribor. Leave its Projection column out of the selection.",
      "convention",
    );
  return { curves, lastRow, timeline: chooseTimeline(timeline.valuationDate, options, timeline.conventions) };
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
    Frequency: period(choices.frequency),
    "Day count": choices.dayCount,
    "Float frequency": period(choices.floatFrequency),
    "Float day count": choices.floatDayCount,
    "Payment lag": choices.paymentLag,
  };
  const spill: Spill = Object.entries(rows).flatMap(([label, value]) => (value === undefined ? [] : [[label, value]]));
  const holidays = (choices.holidays ?? []).map(isoDate);
  // A thousand dates stay well inside the length that a cell can hold.
  for (let i = 0; i < holidays.length; i += 1000) spill.push(["Holidays", holidays.slice(i, i + 1000).join(", ")]);
  return spill;
}
