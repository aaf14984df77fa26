import { BadInput } from "../errors";
import { civil, type Day, dayOf, FIRST_DAY, isoDate, isWeekend, LAST_DAY, monthEnd } from "./day";
import {
  australianHolidays,
  canadianHolidays,
  type HolidayRule,
  japaneseHolidays,
  sofrHolidays,
  swissHolidays,
  targetHolidays,
  ukHolidays,
  usHolidays,
} from "./holidays";

export const ROLLS = ["modified following", "following", "preceding", "modified preceding", "unadjusted"] as const;
export type Roll = (typeof ROLLS)[number];

export const CALENDAR_NAMES = ["TARGET", "US", "UK", "JP", "CH", "CA", "AU", "SOFR", "weekends"] as const;
export type CalendarName = (typeof CALENDAR_NAMES)[number];

export interface Calendar {
  isBusinessDay(day: Day): boolean;
  adjust(day: Day, roll: Roll): Day;
  /** A negative count goes back. 0 gives the day itself if it is a business day, else the next. */
  addBusinessDays(day: Day, count: number): Day;
  lastBusinessDayOfMonth(day: Day): Day;
}

const [UNKNOWN, ORDINARY, HOLIDAY] = [0, 1, 2];

/** One market's holidays, worked out a year at a time and kept. */
class Market {
  private states: Uint8Array | undefined;

  constructor(private readonly rule: HolidayRule) {}

  isHoliday(day: Day): boolean {
    const states = (this.states ??= new Uint8Array(LAST_DAY + 1));
    if (states[day] === UNKNOWN) {
      const { year } = civil(day);
      states.fill(ORDINARY, dayOf(year, 1, 1), dayOf(year + 1, 1, 1));
      for (const holiday of this.rule(year)) states[holiday] = HOLIDAY;
    }
    return states[day] === HOLIDAY;
  }
}

const MARKETS: Record<CalendarName, Market> = {
  TARGET: new Market(targetHolidays),
  US: new Market(usHolidays),
  UK: new Market(ukHolidays),
  JP: new Market(japaneseHolidays),
  CH: new Market(swissHolidays),
  CA: new Market(canadianHolidays),
  AU: new Market(australianHolidays),
  SOFR: new Market(sofrHolidays),
  weekends: new Market(() => []),
};

function checked(day: Day): Day {
  if (day >= FIRST_DAY && day <= LAST_DAY) return day;
  const found = Math.abs(day) < 1e6 ? isoDate(day) : "the date";
  throw new BadInput(
    `${found} is outside the calendars, which run from ${isoDate(FIRST_DAY)} to ${isoDate(LAST_DAY)}. Use a date in that range.`,
  );
}

class JointCalendar implements Calendar {
  constructor(
    private readonly markets: readonly Market[],
    private readonly ownHolidays: ReadonlySet<Day> | undefined,
  ) {}

  isBusinessDay(day: Day): boolean {
    if (isWeekend(checked(day))) return false;
    for (const market of this.markets) if (market.isHoliday(day)) return false;
    return !this.ownHolidays?.has(day);
  }

  adjust(day: Day, roll: Roll): Day {
    if (this.isBusinessDay(day) || roll === "unadjusted") return day;
    const direction = roll === "following" || roll === "modified following" ? 1 : -1;
    if (roll === "following" || roll === "preceding") return this.seek(day, direction);
    const pastMonth = direction > 0 ? monthEnd(day) + 1 : day - civil(day).dayOfMonth;
    for (let next = day + direction; next !== pastMonth; next += direction) if (this.isBusinessDay(next)) return next;
    return this.seek(day, -direction);
  }

  addBusinessDays(day: Day, count: number): Day {
    if (count === 0) return this.seek(day, 1);
    const direction = Math.sign(count);
    let reached = checked(day);
    for (let left = Math.abs(count); left > 0; left--) reached = this.seek(reached + direction, direction);
    return reached;
  }

  lastBusinessDayOfMonth(day: Day): Day {
    return this.seek(monthEnd(checked(day)), -1);
  }

  /** The first business day met from `day` on, in steps of `direction`. */
  private seek(day: Day, direction: number): Day {
    let reached = day;
    while (!this.isBusinessDay(reached)) reached += direction;
    return reached;
  }
}

/** The calendar that is closed on weekends, whenever one of `names` is, and on the user's own `holidays`. */
export function calendarOf(names: readonly CalendarName[], holidays: readonly Day[] = []): Calendar {
  return new JointCalendar(
    names.map((name) => MARKETS[name]),
    holidays.length > 0 ? new Set(holidays) : undefined,
  );
}
