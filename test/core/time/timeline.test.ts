import fc from "fast-check";
import { time } from "../../../src/cells/times";
import { timelineOf } from "../../../src/core/market/market";
import { ROLLS } from "../../../src/core/time/calendar";
import { chooseConventions, overlayChoices, STUBS } from "../../../src/core/time/conventions";
import { dayOf, isoDate } from "../../../src/core/time/day";
import { inMonths, onDate } from "../../../src/core/time/timeline";
import { expectClose } from "../../support/sheet";
import reference from "../../reference/schedules.json";

const when = (cell) => time.read(cell);
const dated = (today, choices = {}) => timelineOf(today, chooseConventions({ convention: "EUR", ...choices }));
const legOf = (timeline, start, length) => timeline.leg(start, length, timeline.conventions.fixed);

describe("a dated timeline", () => {
  test("lays out EUR swaps and deposits as QuantLib does", () => {
    const swaps = reference.swaps.map(({ today, start, tenor }) => {
      const timeline = dated(today);
      const first = timeline.fromSpot(when(start));
      const { points, accruals } = legOf(timeline, first, when(tenor));
      const floating = timeline.leg(first, when(tenor), timeline.conventions.floating).points;
      const depositEnd = timeline.deposit(first, when("6M"), "ACT/360").points[1];
      return {
        today,
        start,
        tenor,
        fixed: points,
        floating,
        accruals,
        fixing: timeline.fixingBefore(first),
        depositEnd,
      };
    });
    expect(swaps).toEqual(reference.swaps);
  });

  test("counts starts from spot, expiries from today, and model time by ACT/365F", () => {
    const timeline = dated(dayOf(2026, 4, 1));
    const starts = [0, "1M", 1, "1D", "-1Y"].map((cell) => isoDate(timeline.fromSpot(when(cell))));
    expect(starts).toEqual(["2026-04-07", "2026-05-07", "2027-04-07", "2026-04-02", "2025-04-07"]);
    expect(isoDate(timeline.fromToday(when("1M")))).toBe("2026-05-04");
    expect(["2Y", 2, "2026-04-11"].map((cell) => timeline.time(when(cell)))).toEqual([733 / 365, 2, 10 / 365]);
    for (const past of ["2026-03-31", -0.001, "-1M"]) expect(() => timeline.time(when(past))).toThrow(/before the/);
  });

  const anyLeg = fc.record({
    start: fc.integer({ min: dayOf(2024, 1, 1), max: dayOf(2032, 1, 1) }),
    frequency: fc.constantFrom(1, 3, 6, 12),
    roll: fc.constantFrom(...ROLLS),
    stub: fc.constantFrom(...STUBS),
    endOfMonth: fc.boolean(),
  });

  test("gives rising dates that cover the whole leg", () => {
    const property = fc.property(anyLeg, fc.integer({ min: 8, max: 900 }), ({ start, ...choices }, days) => {
      const { points, accruals } = legOf(
        dated(start, { ...choices, dayCount: "ACT/360" }),
        start,
        onDate(start + days),
      );
      expect(Math.min(...accruals)).toBeGreaterThan(0);
      expect(Math.max(...accruals) * 360).toBeLessThan(
        choices.frequency * 31 * (choices.stub.includes("long") ? 2 : 1) + 9,
      );
      expect(Math.max(Math.abs(points[0] - start), Math.abs(points.at(-1) - start - days))).toBeLessThan(5);
    });
    fc.assert(property, { seed: 1, numRuns: 2000 });
  });

  test("gives a short leg the first dates of a long one", () => {
    const property = fc.property(anyLeg, ({ start, ...choices }) => {
      const [short, long] = [24, 600].map((months) => legOf(dated(start, choices), start, inMonths(months)).points);
      expect(short).toHaveLength(24 / choices.frequency + 1);
      expect(long.slice(0, short.length)).toEqual(short);
    });
    fc.assert(property, { seed: 1, numRuns: 1000 });
  });

  test("gives the same leg for a tenor and for the last date that the tenor gave", () => {
    const property = fc.property(anyLeg, fc.integer({ min: 1, max: 6 }), ({ start, ...choices }, periods) => {
      const timeline = dated(start, choices);
      const { points } = legOf(timeline, start, inMonths(periods * choices.frequency));
      expect(legOf(timeline, start, onDate(points.at(-1))).points).toEqual(points);
    });
    fc.assert(property, { seed: 1, numRuns: 2000 });
  });
});

describe("an undated timeline", () => {
  const undated = (choices = {}) => timelineOf(undefined, chooseConventions(choices));

  test.each([
    ["short first", [1, 1.5, 2.5, 3.5]],
    ["long first", [1, 2.5, 3.5]],
    ["short last", [1, 2, 3, 3.5]],
    ["long last", [1, 2, 3.5]],
  ])("puts a %s stub in its place", (stub, points) => {
    const leg = legOf(undated({ stub }), 1, when("2Y6M"));
    expect(leg.points).toEqual(points);
    expect(leg.accruals).toEqual(points.slice(1).map((end, i) => end - points[i]));
  });

  test("makes no stub of a rounding error", () => {
    for (let months = 1; months <= 120; months++)
      expectClose(legOf(undated({ frequency: 1 }), 0.1, inMonths(months)).accruals, Array(months).fill(1 / 12), 1e-12);
  });

  test("has months of 1/12 and weeks of 7/365, and no dates", () => {
    expect(["18M", "2W"].map((cell) => undated().time(when(cell)))).toEqual([1.5, 14 / 365]);
    expect(() => undated().time(when("2030-01-01"))).toThrow(/Valuation date/);
    expect(() => legOf(undated(), 0, when(0))).toThrow(/no length of time/);
  });
});

test("options override a curve's settings, and a named convention replaces all but its holidays", () => {
  const onCurve = { convention: "SOFR", frequency: 3, holidays: [46000] } as const;
  const base = chooseConventions(onCurve);
  expect(chooseConventions({ spotLag: 1 }, base)).toMatchObject({
    spotLag: 1,
    fixed: { months: 3 },
    index: "overnight",
  });
  expect(chooseConventions({ convention: "EUR" }, base)).toEqual(
    chooseConventions({ convention: "EUR", holidays: [46000] }),
  );
  for (const options of [{ dayCount: "30/360", holidays: [46001] }, { convention: "EUR" }] as const)
    expect(chooseConventions(overlayChoices(onCurve, options))).toEqual(chooseConventions(options, base));
});
