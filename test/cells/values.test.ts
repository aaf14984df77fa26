import { parseAmount } from "../../src/cells/number-text";
import { correlation, marketNormalVol, rate, readable, recovery, spread } from "../../src/cells/quantities";
import { strike } from "../../src/worksheet/shared/strike";
import { date, frequency, time } from "../../src/cells/times";

describe("numbers as text", () => {
  test.each([
    ["1.25%", 0.0125],
    ["125bp", 0.0125],
    ["125 BPS", 0.0125],
    ["1,25 %", 0.0125],
    ["1,25\u00a0%", 0.0125],
    ["\u200b1.1\u202f%", 0.011],
    ["\u22120.5%", -0.005],
    ["- 25 bp", -0.0025],
    ["0,125", 0.125],
    [".5", 0.5],
    ["1e6", 1e6],
    ["2.5E-1%", 0.0025],
    ["1,000,000", 1e6],
    ["1.000.000", 1e6],
    ["1 000 000", 1e6],
    ["1'000.5", 1000.5],
    ["1,250.50", 1250.5],
    ["1.250,50", 1250.5],
  ])("%j is %d", (text, value) => expect(parseAmount(text).value).toBe(value));

  test.each(["", "%", "1 5", "1.2.3", "1,2,3", "5x", "0x10", "Infinity", "1e999", "--1", "1%%"])(
    "%j is no number",
    (text) => expect(parseAmount(text)).toBeUndefined(),
  );

  test.each(["1,250", "1,250%", "-12,500bp"])("%j is ambiguous", (text) =>
    expect(() => parseAmount(text)).toThrow(/ambiguous/),
  );
});

describe("units", () => {
  test.each([
    [rate, 3, "Did you mean 3% (0.03)?"],
    [rate, "-2.5", "Did you mean -2.5% (-0.025)?"],
    [spread, 60, "Did you mean 60bp (0.006)?"],
    [marketNormalVol, 0.65, "Did you mean 0.65% (0.0065)?"],
    [correlation, 30, "Did you mean 30% (0.3)?"],
    [correlation, 300, "Enter a decimal"],
    [correlation, "130%", "from 0 to 1"],
    [recovery, 40, "Did you mean 40% (0.4)?"],
    [recovery, 0, "likely an empty cell"],
    [marketNormalVol, 0, "is empty"],
    [rate, null, "is empty"],
    [rate, true, "cannot read TRUE"],
  ])("case %# is refused with the remedy", (reader, cell, advice) => expect(() => reader.read(cell)).toThrow(advice));

  test("an explicit unit insists", () => {
    expect([spread.read("27100bp"), spread.read(27100, "bp"), recovery.read("0%"), rate.read("2%", "bp")]).toEqual([
      2.71, 2.71, 0, 0.02,
    ]);
  });

  test("whatever is spilled reads back exactly", () => {
    for (const value of [0.02, 1.2345678901234567, -3.3])
      expect(rate.read(readable(value, rate))).toBeCloseTo(value, 15);
    expect([readable(0.02, rate), readable(0, recovery)]).toEqual([0.02, "0%"]);
  });
});

describe("times", () => {
  const tenor = (months, weeks = 0, days = 0) => ({ kind: "tenor", months, weeks, days });
  test.each([
    [2.5, { kind: "years", years: 2.5 }],
    ["2,5", { kind: "years", years: 2.5 }],
    ["0.3Y", { kind: "years", years: 0.3 }],
    ["1Y6M", tenor(18)],
    ["1.5 years", tenor(18)],
    ["10y", tenor(120)],
    ["2W", tenor(0, 2)],
    ["-3D", tenor(0, 0, -3)],
    [42405.75, { kind: "date", day: 42405 }],
    ["2016-02-05", { kind: "date", day: 42405 }],
    ["2016/2/5 00:00:00", { kind: "date", day: 42405 }],
  ])("%j", (cell, when) => expect(time.read(cell)).toEqual(when));

  test.each([
    ["05/02/2016", /never guessed/],
    ["2023-02-29", /no such day/],
    [2016020, /past the limits/],
    ["5000Y", /limit/],
    ["5%", /cannot read/],
    ["Y", /cannot read/],
  ])("%j is refused", (cell, message) => expect(() => time.read(cell)).toThrow(message));

  test("a date is no tenor, and a zero is no date", () => {
    expect(() => date.read("5Y")).toThrow(/Enter a date/);
    expect(() => date.read(0)).toThrow(/is empty/);
  });

  test("a frequency is a word, a count or a period", () => {
    expect(["Semi-annual", 2, "2", "6M", "Q", "1Y"].map((cell) => frequency.read(cell))).toEqual([6, 6, 6, 6, 3, 12]);
    for (const cell of [5, "1W", -2]) expect(() => frequency.read(cell)).toThrow(/whole number of months/);
  });
});

test("a strike is a rate or a distance from the money", () => {
  expect([0, "3%", "atm", "ATM+25bp", "ATM \u2212 0,5 %"].map((cell) => strike.read(cell))).toEqual([
    { rate: 0, fromForward: false },
    { rate: 0.03, fromForward: false },
    { rate: 0, fromForward: true },
    { rate: 0.0025, fromForward: true },
    { rate: -0.005, fromForward: true },
  ]);
  expect(() => strike.read("ATM+25")).toThrow("Did you mean ATM+25bp?");
  expect(() => strike.read("ITM")).toThrow(/ATM\+25bp/);
});
