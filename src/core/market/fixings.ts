import { BadInput } from "../errors";
import type { Calendar } from "../time/calendar";
import { type Day, isoDate } from "../time/day";
import type { DayCount } from "../time/day-count";

/** The published values of one name: a rate on each business day, a price index on the first of each month, or a spot. */
export interface FixingHistory {
  readonly name: string;
  /** The days on which it is published. */
  readonly calendar: Calendar;
  /** Of a rate. */
  readonly dayCount: DayCount;
  on(day: Day): number | undefined;
}

export function publishedOn(history: FixingHistory, day: Day): number {
  const value = history.on(day);
  if (value !== undefined) return value;
  throw new BadInput(
    `needs the ${history.name} fixing of ${isoDate(day)}, which the market has not. Add it as a row of Type fixing.`,
  );
}
