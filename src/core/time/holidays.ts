import {
  type Day,
  dayOf,
  isWeekend,
  lastWeekday,
  MONDAY,
  nthWeekday,
  SATURDAY,
  SUNDAY,
  THURSDAY,
  weekday,
} from "./day";

/** A market's holidays in one year, in any order. They may fall on weekends. */
export type HolidayRule = (year: number) => Day[];

type Dates = readonly (readonly [year: number, month: number, dayOfMonth: number])[];

function inYear(year: number, dates: Dates): Day[] {
  return dates.filter((date) => date[0] === year).map((date) => dayOf(...date));
}

/** The Sunday after the paschal full moon, by the Gregorian epact (Knuth, TAOCP 1.3.2, exercise 14). */
function easterSunday(year: number): Day {
  const golden = (year % 19) + 1;
  const century = Math.floor(year / 100) + 1;
  const droppedLeapDays = Math.floor((3 * century) / 4) - 12;
  const moonCorrection = Math.floor((8 * century + 5) / 25) - 5;
  let epact = (11 * golden + 20 + moonCorrection - droppedLeapDays) % 30;
  if (epact === 24 || (epact === 25 && golden > 11)) epact++;
  const fullMoon = dayOf(year, 3, epact > 23 ? 74 - epact : 44 - epact);
  return fullMoon + 7 - weekday(fullMoon - SUNDAY);
}

export function targetHolidays(year: number): Day[] {
  const easter = easterSunday(year);
  const days = [dayOf(year, 1, 1), dayOf(year, 12, 25)];
  if (year >= 2000) days.push(easter - 2, easter + 1, dayOf(year, 5, 1), dayOf(year, 12, 26));
  if (year === 1998 || year === 1999 || year === 2001) days.push(dayOf(year, 12, 31));
  return days;
}

/** Zurich's banks. */
export function swissHolidays(year: number): Day[] {
  const easter = easterSunday(year);
  const on = (month: number, dayOfMonth: number): Day => dayOf(year, month, dayOfMonth);
  return [
    on(1, 1),
    on(1, 2),
    easter - 2,
    easter + 1,
    on(5, 1),
    easter + 39,
    easter + 50,
    on(8, 1),
    on(12, 25),
    on(12, 26),
  ];
}

const US_CLOSURES: Dates = [
  [1994, 4, 27], // President Nixon's funeral
  [2001, 9, 11],
  [2001, 9, 12],
  [2004, 6, 11], // President Reagan's funeral
  [2012, 10, 30], // Hurricane Sandy
  [2018, 12, 5], // President Bush's funeral
];

function mondayIfSunday(day: Day): Day {
  return weekday(day) === SUNDAY ? day + 1 : day;
}

function nearestWeekday(day: Day): Day {
  return weekday(day) === SATURDAY ? day - 1 : mondayIfSunday(day);
}

/** The days on which SIFMA recommends a full close of the government bond market. */
export function usHolidays(year: number): Day[] {
  const days = [
    mondayIfSunday(dayOf(year, 1, 1)),
    nthWeekday(3, MONDAY, year, 2),
    lastWeekday(MONDAY, year, 5),
    nearestWeekday(dayOf(year, 7, 4)),
    nthWeekday(1, MONDAY, year, 9),
    nthWeekday(2, MONDAY, year, 10),
    mondayIfSunday(dayOf(year, 11, 11)),
    nthWeekday(4, THURSDAY, year, 11),
    nearestWeekday(dayOf(year, 12, 25)),
    ...inYear(year, US_CLOSURES),
  ];
  if (year >= 1986) days.push(nthWeekday(3, MONDAY, year, 1));
  if (year >= 2022) days.push(nearestWeekday(dayOf(year, 6, 19)));
  // The employment report comes out on April's first Friday, and since 1996 the market has opened for it.
  const goodFriday = easterSunday(year) - 2;
  if (year < 1996 || goodFriday < dayOf(year, 4, 1) || goodFriday > dayOf(year, 4, 7)) days.push(goodFriday);
  return days;
}

/** SOFR is not published on any Good Friday, even one on which the bond market opens. */
export function sofrHolidays(year: number): Day[] {
  return [...usHolidays(year), easterSunday(year) - 2];
}

const UK_MOVED_MAY_DAYS: Dates = [
  [1995, 5, 8],
  [2020, 5, 8],
];
const UK_MOVED_SPRING_DAYS: Dates = [
  [2002, 6, 4],
  [2012, 6, 4],
  [2022, 6, 2],
];
const UK_SPECIAL_DAYS: Dates = [
  [1981, 7, 29], // Royal wedding
  [1999, 12, 31], // Millennium
  [2002, 6, 3], // Golden Jubilee
  [2011, 4, 29], // Royal wedding
  [2012, 6, 5], // Diamond Jubilee
  [2022, 6, 3], // Platinum Jubilee
  [2022, 9, 19], // State funeral
  [2023, 5, 8], // Coronation
];

function weekdayFrom(day: Day): Day {
  return isWeekend(day) ? weekdayFrom(day + 1) : day;
}

/** The bank holidays of England and Wales. */
export function ukHolidays(year: number): Day[] {
  const easter = easterSunday(year);
  const christmas = weekdayFrom(dayOf(year, 12, 25));
  return [
    weekdayFrom(dayOf(year, 1, 1)),
    easter - 2,
    easter + 1,
    inYear(year, UK_MOVED_MAY_DAYS).at(0) ?? nthWeekday(1, MONDAY, year, 5),
    inYear(year, UK_MOVED_SPRING_DAYS).at(0) ?? lastWeekday(MONDAY, year, 5),
    lastWeekday(MONDAY, year, 8),
    christmas,
    weekdayFrom(christmas + 1),
    ...inYear(year, UK_SPECIAL_DAYS),
  ];
}

/** Toronto's banks. */
export function canadianHolidays(year: number): Day[] {
  const observed = (month: number, dayOfMonth: number): Day => weekdayFrom(dayOf(year, month, dayOfMonth));
  const may24 = dayOf(year, 5, 24);
  return [
    observed(1, 1),
    ...(year >= 2008 ? [nthWeekday(3, MONDAY, year, 2)] : []),
    easterSunday(year) - 2,
    may24 - weekday(may24 - MONDAY),
    observed(7, 1),
    nthWeekday(1, MONDAY, year, 8),
    nthWeekday(1, MONDAY, year, 9),
    ...(year >= 2021 ? [observed(9, 30)] : []),
    nthWeekday(2, MONDAY, year, 10),
    observed(11, 11),
    observed(12, 25),
    weekdayFrom(observed(12, 25) + 1),
  ];
}

/** Sydney's banks. Anzac Day is not moved from a weekend. */
export function australianHolidays(year: number): Day[] {
  const easter = easterSunday(year);
  const christmas = weekdayFrom(dayOf(year, 12, 25));
  return [
    weekdayFrom(dayOf(year, 1, 1)),
    weekdayFrom(dayOf(year, 1, 26)),
    easter - 2,
    easter + 1,
    dayOf(year, 4, 25),
    nthWeekday(2, MONDAY, year, 6),
    nthWeekday(1, MONDAY, year, 8),
    nthWeekday(1, MONDAY, year, 10),
    christmas,
    weekdayFrom(christmas + 1),
    ...inYear(year, [[2022, 9, 22]]), // National day of mourning
  ];
}

const JAPAN_IMPERIAL_DAYS: Dates = [
  [1989, 2, 24],
  [1990, 11, 12],
  [1993, 6, 9],
  [2019, 5, 1],
  [2019, 10, 22],
];
/** Marine Day, Sports Day and Mountain Day, as moved for the Tokyo Olympics. */
const JAPAN_OLYMPIC_DAYS: Dates = [
  [2020, 7, 23],
  [2020, 7, 24],
  [2020, 8, 10],
  [2021, 7, 22],
  [2021, 7, 23],
  [2021, 8, 8],
];
const TROPICAL_YEAR = 365.242194;
/** The mean equinoxes of 1980 in Japan's time, as serials. */
const EQUINOXES_OF_1980 = [dayOf(1980, 3, 20) + 0.8431, dayOf(1980, 9, 23) + 0.2488];

function japaneseNationalDays(year: number): Day[] {
  const on = (month: number, dayOfMonth: number): Day => dayOf(year, month, dayOfMonth);
  const days = [on(1, 1), on(2, 11), on(4, 29), on(5, 3), on(5, 5), on(11, 3), on(11, 23)];
  days.push(...EQUINOXES_OF_1980.map((moment) => Math.floor(moment + TROPICAL_YEAR * (year - 1980))));
  days.push(year >= 2000 ? nthWeekday(2, MONDAY, year, 1) : on(1, 15));
  days.push(year >= 2003 ? nthWeekday(3, MONDAY, year, 9) : on(9, 15));
  if (year >= 2007) days.push(on(5, 4));
  if (year >= 2020) days.push(on(2, 23));
  if (year >= 1989 && year <= 2018) days.push(on(12, 23));
  const moved = inYear(year, JAPAN_OLYMPIC_DAYS);
  if (moved.length === 0) {
    if (year >= 1996) days.push(year >= 2003 ? nthWeekday(3, MONDAY, year, 7) : on(7, 20));
    if (year >= 2016) days.push(on(8, 11));
    days.push(year >= 2000 ? nthWeekday(2, MONDAY, year, 10) : on(10, 10));
  }
  return [...days, ...moved, ...inYear(year, JAPAN_IMPERIAL_DAYS)];
}

/** Tokyo's banks: the national days, a day in lieu of each on a Sunday, any day between two, and the New Year. */
export function japaneseHolidays(year: number): Day[] {
  const national = japaneseNationalDays(year);
  const ordinaryFrom = (day: Day): Day => (national.includes(day) ? ordinaryFrom(day + 1) : day);
  const inLieu = national.filter((day) => weekday(day) === SUNDAY).map(ordinaryFrom);
  const between = national.filter((day) => national.includes(day + 2)).map((day) => day + 1);
  return [...national, ...inLieu, ...between, dayOf(year, 1, 2), dayOf(year, 1, 3), dayOf(year, 12, 31)];
}
