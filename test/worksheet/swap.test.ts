import { dayOf } from "../../src/core/time/day";
import reference from "../reference/swaps.json";
import { beside, down, expectClose, number, numbers, refusal, spill, under } from "../support/sheet";
import { fixingOptions, referenceCurve } from "./swap-market";

const TODAY = dayOf(2026, 3, 2);
const EUR = referenceCurve(TODAY);
const sum = (values) => values.reduce((a, b) => a + b, 0);
const optionsOf = ({ spread, eom, backward, fixings }) =>
  `spread=${spread}; endOfMonth=${eom}; stub=short ${backward ? "first" : "last"}; ${fixingOptions(fixings)}`;
const argumentsOf = (swap) => [referenceCurve(swap.today), swap.start, swap.end, swap.strike, optionsOf(swap)];

describe("against QuantLib, on two curves", () => {
  test("the cases have no fixing, one and two", () => {
    for (const cases of [reference.swaps, reference.overnight])
      expect(new Set(cases.map(({ fixings }) => fixings.length))).toEqual(new Set([0, 1, 2]));
  });

  test.each(reference.swaps)("term swap %#", async (swap) => {
    expectClose(await number("SWAP.PV", ...argumentsOf(swap)), swap.pv, 0, 1e-14);
    expectClose(await number("SWAP.RATE", ...argumentsOf(swap).toSpliced(3, 1)), swap.rate, 0, 1e-14);
  });

  test.each(reference.swaps.filter((swap) => swap.payments))("cash flows and bucketed deltas %#", async (swap) => {
    const flows = await spill("SWAP.CASHFLOWS", ...argumentsOf(swap));
    expect(under(flows, "Payment")).toEqual(swap.payments);
    expect(under(flows, "Fixing date").filter(Boolean)).toEqual(swap.fixingDates);
    expectClose(under(flows, "Amount"), swap.amounts, 0, 1e-14);
    expectClose([sum(under(flows, "PV")), beside(flows, "Total") as number], [swap.pv, swap.pv], 0, 1e-14);

    const deltas = await spill("SWAP.DELTA", ...argumentsOf(swap));
    expect(under(deltas, "Maturity")).toEqual(reference.days.map((days) => swap.today + days));
    expectClose(under(deltas, "Discount delta"), swap.discountDelta, 0, 1e-12);
    expectClose(under(deltas, "Projection delta"), swap.projectionDelta, 0, 1e-12);
  });

  test.each(reference.overnight)("overnight swap %#", async ({ today, start, fixings, pv, rate }) => {
    const [curve, options] = [referenceCurve(today, "ESTR"), `paymentLag=2; spread=10bp; ${fixingOptions(fixings)}`];
    expectClose(await number("SWAP.PV", curve, start, "5Y", 0.025, options), pv, 0, 1e-13);
    expectClose(await number("SWAP.RATE", curve, start, "5Y", options), rate, 0, 1e-13);
  });

  test.each(reference.fras)("FRA %#", async ({ today, start, fixings, pv }) => {
    expectClose(await number("FRA.PV", referenceCurve(today), start, "6M", 0.02, fixingOptions(fixings)), pv, 0, 1e-15);
  });
});

describe("on a flat undated curve", () => {
  const P = (t) => Math.exp(-0.03 * t);

  test("the par rate is the annual rate, plus a spread paid as often", async () => {
    expectClose(await numbers("SWAP.RATE", 0.03, [[0, 2]], down(1, "30Y")), Array(4).fill(Math.expm1(0.03)), 1e-13);
    expectClose(
      await number("SWAP.RATE", 0.03, 0, 5, "floatFrequency=1; spread=-20bp"),
      Math.expm1(0.03) - 0.002,
      1e-13,
    );
    expectClose(await number("SWAP.RATE", 0.03, 1, 1.5, "annuity"), 0.5 * P(1.5) + P(2.5), 1e-14);
  });

  test("a seasoned swap pays its fixing, then floats", async () => {
    const fixed = 0.02 * (P(0.2) + P(1.2));
    const term = (1 + 0.04 * 0.5) * P(0.2) - P(1.2);
    expectClose(await number("SWAP.PV", 0.03, -1.8, 3, 0.02, "fixing=4%"), term - fixed, 1e-13);
    const overnight = 1 + 0.04 * 0.3 - P(1.2);
    expectClose(await number("SWAP.PV", 0.03, -1.8, 3, 0.02, "fixing=4%; overnight"), overnight - fixed, 1e-13);
  });

  test("a swap seen on a payment date is a new one, whatever the rounding", async () => {
    for (let months = 1; months < 24; months++) {
      const options = "frequency=monthly; floatFrequency=monthly";
      const seasoned = await number("SWAP.PV", 0.03, `-${months}M`, `${months + 7}M`, 0.02, options);
      expectClose(seasoned, await number("SWAP.PV", 0.03, 0, "7M", 0.02, options), 1e-12);
    }
  });

  test("a FRA is worth τ·P(end)·(F − K), and nothing at the money", async () => {
    const value = P(1) - P(1.5) * (1 + 0.5 * 0.02);
    expectClose(await number("FRA.PV", 0.03, 1, "6M", 0.02, "receiver; notional=1e6"), -1e6 * value, 1e-12);
    expectClose(await number("FRA.PV", EUR, "3M", "6M", "ATM"), 0, 0, 1e-16);
  });
});

describe.each([
  ["SWAP.PV", "EUR", "2024-06-17", "12Y", "fixing=2%; spread=15bp"],
  ["SWAP.PV", "SOFR", "2024-06-17", "12Y", "fixing=2%; receiver"],
  ["FRA.PV", "EUR", "9M", "6M", "notional=-3"],
])("the sensitivities of %s under %s", (name, convention, start, tenor, options) => {
  const at = (shift, output = "price") =>
    number(name, referenceCurve(TODAY, convention, shift), start, tenor, 0.01, `${options}; output=${output}`);

  test("are the differences of its value", async () => {
    const [down, level, up] = [await at(-1e-4), await at(0), await at(1e-4)];
    expectClose([await at(0, "delta"), await at(0, "gamma")], [(up - down) / 2, up - 2 * level + down], 1e-6);
  });
});

test("theta is a day's change in value", async () => {
  const [now, later] = await numbers("SWAP.PV", 0.03, down(2, 2 - 1 / 365), 10, 0.01);
  expectClose(await number("SWAP.PV", 0.03, 2, 10, 0.01, "theta"), later - now, 1e-4);
});

test("buckets add up to the parallel delta, past the last pillar too", async () => {
  for (const curve of [0.03, EUR]) {
    const trade = [curve, "1Y", "60Y", "ATM+25bp"];
    const table = await spill("SWAP.DELTA", ...trade, "notional=1e6");
    const parallel = await number("SWAP.PV", ...trade, "notional=1e6; delta");
    expectClose([sum(under(table, "Delta")), beside(table, "Total") as number], [parallel, parallel], 1e-11);
  }
});

test("schedules do not drift: a 2-year and a 50-year swap share their early dates", async () => {
  for (let day = dayOf(2027, 1, 24); day < dayOf(2027, 3, 4); day++) {
    const ends = async (tenor) => {
      const table = await spill("SWAP.CASHFLOWS", EUR, day, tenor, 0.02, "frequency=quarterly");
      return under(table, "End");
    };
    const [short, long] = [await ends("2Y"), await ends("50Y")];
    expect(long.slice(0, 8)).toEqual(short.slice(0, 8));
    expect(long[199]).toBe(await number("DATES.ADD", day, "50Y", "convention=EUR"));
  }
});

test("a spot swap needs no fixing, even on a Saturday, but takes today's", async () => {
  expectClose(await number("SWAP.PV", referenceCurve(dayOf(2026, 2, 28)), 0, "5Y", "ATM"), 0, 0, 1e-16);
  expect(under(await spill("SWAP.CASHFLOWS", EUR, 0, "1Y", 0.02, "fixing=5%"), "Rate")[1]).toBeCloseTo(0.05, 15);
});

test.each([
  [["SWAP.PV", EUR, "2025-01-15", "5Y", 0.02], /start: .*2026-01-15 to 2026-07-15 was fixed on 2026-01-13.*fixing=/],
  [["SWAP.PV", EUR, "2025-03-03", "5Y", 0.02, "fixing=2%"], /start: .*from 2026-03-03 .*nextFixing=/],
  [["SWAP.RATE", referenceCurve(TODAY, "SOFR"), "2025-01-15", 5], /compounded from 2026-01-15 to 2026-03-02.*fixing=/],
  [["SWAP.DELTA", 0.03, -0.25, 5, 0.02], /start: .*was fixed in the past/],
  [["SWAP.PV", EUR, "1Y", "5Y", 0.02, "fixing=2%"], /options, fixing: .*yet to fix/],
  [["SWAP.PV", EUR, "2025-01-15", "5Y", 0.02, "fixing=2%; nextFixing=2%"], /nextFixing: .*yet to fix/],
  [["SWAP.PV", EUR, "2025-01-15", "5Y", 0.02, [["fixing", 0]]], /fixing: is 0, which is likely an empty cell/],
  [["SWAP.PV", EUR, "2020-01-15", "5Y", 0.02], /tenor: the swap has made its last payment/],
  [["SWAP.PV", 0.03, 0, 5, 0.02, "spread=25"], /Did you mean 25bp/],
  [["SWAP.CASHFLOWS", 0.03, 0, 900, 0.02, "monthly"], /tenor: .*limit of 10,000/],
  [["FRA.PV", EUR, "2026-03-03", "6M", 0.02], /start: .*was fixed on 2026-02-27/],
  [["FRA.PV", EUR, "2026-02-03", "6M", 0.02, "fixing=2%"], /start: a FRA settles at its start/],
  [["FRA.PV", EUR, "3M", "6M", 0.02, "fixing=2%"], /fixing: .*yet to fix/],
  [["FRA.PV", 0.03, "3M", "6M", 0.02, "ACT/360"], /options, dayCount: means nothing without dates/],
])("refusal %#", async ([name, ...args], message) => {
  expect(await refusal(name as string, ...args)).toMatch(message);
});
