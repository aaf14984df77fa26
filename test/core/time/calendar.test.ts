import { BadInput } from "../../../src/core/errors";
import { CALENDAR_NAMES, calendarOf, type Roll } from "../../../src/core/time/calendar";
import { dayOf, FIRST_DAY, isoDate, isWeekend, LAST_DAY } from "../../../src/core/time/day";
import { describeMarket, marketCells } from "../../support/market";
import reference from "../../reference/dates.json";

/** The weekdays on which QuantLib 1.29 is wrong or out of date. */
const CORRECTIONS: Record<string, string[]> = {
  US: [
    // Open: SIFMA only closes early on a Good Friday with an employment report. QuantLib knows of 2015 alone.
    "1996-04-05 1999-04-02 2007-04-06 2010-04-02 2012-04-06 2021-04-02 2023-04-07 2026-04-03 2034-04-07 2037-04-03",
    "2042-04-04 2045-04-07 2048-04-03 2053-04-04 2064-04-04 2067-04-01 2075-04-05 2078-04-01 2080-04-05 2083-04-02",
    "2089-04-01 2091-04-06 2094-04-02",
    // Closed: President Nixon's funeral, and the attacks of September 2001.
    "1994-04-27 2001-09-11 2001-09-12",
  ],
  JP: [
    // Before 2000 QuantLib's equinoxes come a day early. These were open,
    "1990-03-20 1991-03-20 1993-03-19 1993-09-22 1994-09-22 1995-03-20 1995-09-22 1997-03-19 1997-09-22 1998-03-20",
    "1998-09-22 1999-09-22",
    // and these closed.
    "1990-03-21 1990-09-24 1991-03-21 1993-09-23 1994-09-23 1995-03-21 1997-03-20 1997-09-23 1998-09-23 1999-03-22",
    "1999-09-23",
    // Open: until 2007, 4 May was not a national day, so a Sunday on 3 or 4 May earned no holiday on the 6th.
    "1992-05-06 1997-05-06 1998-05-06 2003-05-06",
  ],
};

// The tests of the market check the others.
test.each(CALENDAR_NAMES.filter((name) => name in reference.holidays))(
  "%s is QuantLib's from 1990 to 2099, but for the corrections",
  (name) => {
    const [calendar, holidays] = [calendarOf([name]), new Set<number>(reference.holidays[name])];
    const differences = [];
    for (let day = dayOf(1990, 1, 1); day < dayOf(2100, 1, 1); day++)
      if (calendar.isBusinessDay(day) === (isWeekend(day) || holidays.has(day))) differences.push(isoDate(day));
    expect(differences).toEqual((CORRECTIONS[name] ?? []).flatMap((dates) => dates.split(" ")).sort());
  },
);

test("rolls and steps on a joint calendar are QuantLib's", () => {
  const calendar = calendarOf(["TARGET", "CH"]);
  const moves = reference.moves.map(({ day, count }) => ({
    day,
    count,
    added: calendar.addBusinessDays(day, count),
    last: calendar.lastBusinessDayOfMonth(day),
    rolled: reference.rolls.map((roll) => calendar.adjust(day, roll as Roll)),
  }));
  expect(moves).toEqual(reference.moves);
});

test("the user's holidays close only the user's calendar", () => {
  const friday = dayOf(2026, 3, 6);
  expect(calendarOf(["UK"], [friday]).adjust(friday, "following")).toBe(friday + 3);
  expect(calendarOf(["UK"]).isBusinessDay(friday)).toBe(true);
});

test("refuses to leave its range", () => {
  const calendar = calendarOf(["TARGET"]);
  expect(() => calendar.isBusinessDay(FIRST_DAY - 1)).toThrow(/1900-12-31 is outside .* 1901-01-01 to 2299-12-31/);
  expect(() => calendar.addBusinessDays(LAST_DAY - 10, 1e12)).toThrow(BadInput);
  expect(() => calendar.adjust(NaN, "following")).toThrow(BadInput);
});

describeMarket("the US calendar", () => {
  test("is open on just the days for which the Treasury published yields", () => {
    const published = new Set(marketCells("ust_par_daily_2007_2024.csv").map(([date]) => date));
    const calendar = calendarOf(["US"]);
    const differences = [];
    for (let day = dayOf(2007, 1, 1); day < dayOf(2024, 12, 1); day++)
      if (calendar.isBusinessDay(day) !== published.has(isoDate(day))) differences.push(isoDate(day));
    expect(differences).toEqual([]);
  });
});
