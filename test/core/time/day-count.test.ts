import { dayOf } from "../../../src/core/time/day";
import { DAY_COUNTS, type DayCount, yearFraction } from "../../../src/core/time/day-count";
import reference from "../../reference/dates.json";
import { describeMarket, marketRecords } from "../../support/market";

const day = (iso: string) => dayOf(...(iso.split("-").map(Number) as [number, number, number]));

/**
 * From February's end to a 31st, the SIA's rules make both days the 30th. QuantLib 1.29 applies them in the wrong
 * order, and counts a day more.
 */
const US_CORRECTIONS = new Map([
  [`${day("2025-02-28")} ${day("2029-01-31")}`, 1410 / 360],
  [`${day("2028-02-29")} ${day("2029-01-31")}`, 330 / 360],
]);

test.each(reference.dayCounts)("%s is QuantLib's around month ends", (name) => {
  for (const [start, end, ...fractions] of reference.fractions) {
    const corrected = name === "30/360 US" ? US_CORRECTIONS.get(`${start} ${end}`) : undefined;
    const expected = corrected ?? fractions[reference.dayCounts.indexOf(name)];
    expect(yearFraction(name as DayCount, start, end)).toBeCloseTo(expected, 13);
  }
});

test.each(DAY_COUNTS)("%s is 0 on one day, and changes sign with the order", (name) => {
  const [start, end] = [day("2023-02-28"), day("2024-08-31")];
  expect(yearFraction(name, start, start, { termination: start })).toBe(0);
  expect(yearFraction(name, end, start)).toBe(-yearFraction(name, start, end));
});

test("30E/360 ISDA leaves February's end alone on the termination date", () => {
  const [start, end] = [day("2024-08-31"), day("2025-02-28")];
  expect(yearFraction("30E/360 ISDA", start, end)).toBe(180 / 360);
  expect(yearFraction("30E/360 ISDA", start, end, { termination: end })).toBe(178 / 360);
});

describe("ACT/ACT ICMA", () => {
  const icma = (start: string, end: string, coupon?: [number, string, string, boolean?]) =>
    yearFraction("ACT/ACT ICMA", day(start), day(end), {
      coupon: coupon && { months: coupon[0], start: day(coupon[1]), end: day(coupon[2]), endOfMonth: coupon[3] },
    });

  test("is QuantLib's on short and long stubs", () => {
    for (const [first, last, months, start, end, expected] of reference.icma)
      expect(yearFraction("ACT/ACT ICMA", first, last, { coupon: { months, start, end } })).toBeCloseTo(expected, 14);
  });

  test("keeps to month ends, as in ISDA's example of a long final period", () => {
    expect(icma("1999-11-30", "2000-04-30", [3, "1999-11-30", "2000-02-29", true])).toBeCloseTo(1 / 4 + 61 / 368, 14);
  });

  test("keeps the coupon day through February", () => {
    expect(icma("2024-02-29", "2026-08-30", [6, "2025-02-28", "2025-08-30"])).toBe(2.5);
    expect(icma("2023-08-30", "2026-08-30", [6, "2024-08-30", "2025-02-28"])).toBe(3);
  });

  test("counts years back from the end without a coupon", () => {
    expect(icma("2023-11-01", "2026-05-01")).toBeCloseTo(2 + 182 / 366, 14);
    expect(icma("2020-02-29", "2028-02-29")).toBe(8);
  });
});

describeMarket("ISDA's 30/360 examples", () => {
  type Example = { convention: string; start: string; end: string; termination: string; days: number };
  test.each(marketRecords<Example>("daycount_30_360.csv"))("$convention from $start to $end", (row) => {
    const name = row.convention.replace(" bond basis", "") as DayCount;
    const termination = row.termination ? day(row.termination) : undefined;
    expect(yearFraction(name, day(row.start), day(row.end), { termination })).toBe(row.days / 360);
  });
});
