import {
  addMonths,
  civil,
  dayOf,
  daysInMonth,
  FIRST_DAY,
  isoDate,
  LAST_DAY,
  monthEnd,
} from "../../../src/core/time/day";

test("serials are Excel's", () => {
  expect([FIRST_DAY, dayOf(1970, 1, 1), dayOf(2008, 1, 1)]).toEqual([367, 25569, 39448]);
  expect(isoDate(LAST_DAY)).toBe("2299-12-31");
});

test("every day agrees with JavaScript's Date", () => {
  const wrong = [];
  for (let day = FIRST_DAY; day <= LAST_DAY; day++) {
    const date = new Date((day - 25569) * 86_400_000);
    const { year, month, dayOfMonth } = civil(day);
    const length = new Date(Date.UTC(year, month, 0)).getUTCDate();
    const right =
      isoDate(day) === date.toISOString().slice(0, 10) &&
      dayOf(year, month, dayOfMonth) === day &&
      daysInMonth(year, month) === length &&
      monthEnd(day) === day - dayOfMonth + length;
    if (!right) wrong.push(day);
  }
  expect(wrong).toEqual([]);
});

test.each([
  [dayOf(2024, 1, 31), 1, "2024-02-29"],
  [dayOf(2024, 2, 29), 12, "2025-02-28"],
  [dayOf(2024, 2, 29), 1, "2024-03-29"],
  [dayOf(2024, 1, 31), -2, "2023-11-30"],
  [dayOf(2096, 2, 29), 48, "2100-02-28"],
])("serial %d plus %d months is %s", (day, months, expected) => {
  expect(isoDate(addMonths(day, months))).toBe(expected);
});
