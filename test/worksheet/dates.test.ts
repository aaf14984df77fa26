import { isoDate } from "../../src/core/time/day";
import reference from "../reference/schedules.json";
import { down, expectClose, number, numbers, refusal, spill, under } from "../support/sheet";

const dates = async (name, ...args) => (await numbers(name, ...args)).map(isoDate).join(" ");

describe("DATES.ADD", () => {
  test("is QuantLib's advance", async () => {
    const added = [];
    for (const [day, tenor, options] of reference.added)
      added.push([day, tenor, options, await number("DATES.ADD", day, tenor, `TARGET; ${options}`)]);
    expect(added).toEqual(reference.added);
  });

  test.each([
    ["2026-04-03", 0, "TARGET", "2026-04-07"],
    ["2026-05-31", "0D", "", "2026-05-29"],
    ["2026-01-15", 1.5, "", "2027-07-15"],
    ["2026-04-02", "1D", "calendar=TARGET+US; holidays=2026-04-07, 2026-04-08", "2026-04-09"],
    ["2026-02-28", "3M", "unadjusted; endOfMonth", "2026-05-31"],
    ["2026-02-27", "3M", "unadjusted; endOfMonth", "2026-05-27"],
    ["2026-01-30", "1M2D", "", "2026-03-03"],
  ])("%s and %s with %j is %s", async (day, tenor, options, expected) => {
    expect(await dates("DATES.ADD", day, tenor, options)).toBe(expected);
  });

  test("spills a column against a row", async () => {
    expect(await dates("DATES.ADD", down("2026-03-02", "2026-03-06"), [["1D", "-1W"]])).toBe(
      "2026-03-03 2026-02-23 2026-03-09 2026-02-27",
    );
  });
});

describe("DATES.SCHEDULE", () => {
  test("is QuantLib's for every roll and stub", async () => {
    const schedules = [];
    for (const [start, end, frequency, options] of reference.schedules) {
      const days = await numbers("DATES.SCHEDULE", start, end, frequency, `TARGET; ${options}`);
      schedules.push([start, end, frequency, options, days]);
    }
    expect(schedules).toEqual(reference.schedules);
  });

  test("accrues stubs by ACT/ACT ICMA as QuantLib does", async () => {
    for (const [start, end, frequency, stub, expected] of reference.icma) {
      const table = await spill("DATES.SCHEDULE", start, end, frequency, `periods; unadjusted; ACT/ACT ICMA; ${stub}`);
      const accruals = under(table, "Accrual");
      expectClose([accruals[0], accruals.at(-1)], expected as number[], 1e-14);
    }
  });

  test.each([
    // A tenor keeps the start's day of the month, though the end is cut short by February.
    ["2025-08-30", "18M", "6M", "unadjusted", "2025-08-30 2026-02-28 2026-08-30 2027-02-28"],
    // So does a last date that is whole periods away.
    ["2025-08-30", "2027-02-28", "6M", "unadjusted", "2025-08-30 2026-02-28 2026-08-30 2027-02-28"],
    ["2026-01-15", "8M", "3M", "unadjusted", "2026-01-15 2026-03-15 2026-06-15 2026-09-15"],
    ["2026-01-15", "8M", "3M", "unadjusted; long last", "2026-01-15 2026-04-15 2026-09-15"],
    ["2026-01-15", "1W", "1Y", "long first", "2026-01-15 2026-01-22"],
    ["2026-02-27", "6M", "3M", "endOfMonth", "2026-02-27 2026-05-29 2026-08-31"],
  ])("from %s to %s by %s with %j", async (start, end, frequency, options, expected) => {
    expect(await dates("DATES.SCHEDULE", start, end, frequency, options)).toBe(expected);
  });

  test("takes a convention's day count and payment lag", async () => {
    const table = await spill("DATES.SCHEDULE", "2026-07-01", "1Y", "annual", "periods; SOFR");
    expect(under(table, "Payment").map(isoDate)).toEqual(["2027-07-06"]);
    expect(under(table, "Accrual")).toEqual([365 / 360]);
  });
});

describe("DATES.YEARFRAC", () => {
  test.each([
    ["2026-01-01", "2026-07-01", "ACT/360", "", 181 / 360],
    ["2026-07-01", "2026-01-01", "ACT/365", "", -181 / 365],
    ["2027-11-01", "2028-05-01", "ACT/ACT", "", 61 / 365 + 121 / 366],
    ["2027-11-01", "2028-05-01", "ACT/ACT ICMA", "semiannual", 0.5],
    ["2026-02-15", "2026-03-04", "ACT/ACT ICMA", "semiannual; couponDate=2036-08-15", 17 / 181 / 2],
    ["2025-12-31", "2026-06-30", "ACT/ACT ICMA", "semiannual", 0.5],
    ["2025-12-30", "2026-06-30", "ACT/ACT ICMA", "semiannual", 0.5],
    // Coupons at a month's end stay on month ends: the period is 31 December to 30 June.
    ["2025-12-31", "2026-03-04", "ACT/ACT ICMA", "semiannual; couponDate=2030-06-30", 63 / 181 / 2],
    ["2025-12-30", "2026-03-04", "ACT/ACT ICMA", "semiannual; couponDate=2030-06-30; endOfMonth=false", 64 / 182 / 2],
    ["2026-08-31", "2027-02-28", "30E/360 ISDA", "", 0.5],
    ["2026-08-31", "2027-02-28", "30E/360 ISDA", "termination=2027-02-28", 178 / 360],
  ])("%s to %s by %s with %j", async (start, end, dayCount, options, expected) => {
    expectClose(await number("DATES.YEARFRAC", start, end, dayCount, options), expected, 1e-14);
  });
});

test.each([
  [["DATES.ADD", "03/04/2026", "1D"], /date: .*never guessed/],
  [["DATES.ADD", "2026-02-30", "1D"], /date: there is no such day/],
  [["DATES.ADD", 0, "1D"], /date: is empty/],
  [["DATES.ADD", "2026-03-02", "2027-03-02"], /tenor: .*is a date/],
  [["DATES.ADD", "2026-03-02", "400Y"], /tenor: .*outside the calendars/],
  [["DATES.ADD", "2026-03-02", "1D", "calendar=TARGT"], /Did you mean TARGET/],
  [["DATES.SCHEDULE", "2026-03-02", "2026-01-02", "3M"], /end: .*not after its start/],
  [["DATES.SCHEDULE", "2026-03-02", "1Y", 5], /frequency: .*no whole number of months/],
  [["DATES.SCHEDULE", "2026-03-02", "1Y", "3M", "paymentLag=2"], /paymentLag: .*output=periods/],
  [["DATES.YEARFRAC", "2026-03-02", "2027-03-02", "ACT/360", "quarterly"], /frequency: .*only.*ACT\/ACT ICMA/],
  [["DATES.YEARFRAC", "2026-03-02", "2027-03-02", "30/360", "termination=2027-03-02"], /termination: .*30E\/360 ISDA/],
])("refusal %#", async ([name, ...args], message) => {
  expect(await refusal(name as string, ...args)).toMatch(message);
});
