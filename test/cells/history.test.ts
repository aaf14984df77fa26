import { toGrid } from "../../src/cells/cell";
import { readHistory, readRateHistory } from "../../src/worksheet/shared/history";
import { describeMarket, marketCells } from "../support/market";
import { expectClose, onEveryPlatform } from "../support/sheet";

const rates = (table) => readRateHistory(toGrid(table));
const series = (table) => readHistory(toGrid(table));
const turned = (table) => table[0].map((_, c) => table.map((row) => row[c]));
const TABLE = [
  ["Date", "10Y", "6M", "2Y"],
  [46002, 0.03, 0.02, 0.025],
  [46001, 0.031, "", 0.026],
  [46000, 0.032, 0.022, 0.027],
];
const EXPECTED = {
  dates: [46000, 46001, 46002],
  tenors: [0.5, 2, 10],
  rows: [
    [0.022, 0.027, 0.032],
    [NaN, 0.026, 0.031],
    [0.02, 0.025, 0.03],
  ],
};

test.each([
  ["plain", TABLE],
  ["across", turned(TABLE)],
  ["with no label over the dates", TABLE.with(0, ["", "10Y", "6M", "2Y"])],
  [
    "with a title, a holiday, notes and a footer",
    [
      ["Rates", "", "", "", ""],
      [...TABLE[0], "Remark"],
      [46003, "", "", "", "closed"],
      ...TABLE.slice(1).map((row) => [...row, ""]),
      ["Source: ours", "", "", "", ""],
    ],
  ],
  ["with a vendor's mark for a gap", TABLE.with(2, [46001, 0.031, "ND", 0.026])],
])("a history %s is sorted both ways, with its gap, on every platform", (_, table) => {
  for (const sent of onEveryPlatform(table)) expect(rates(sent)).toMatchObject(EXPECTED);
});

test("tenors may be years, and units come from a setting or a label", () => {
  const expected = { tenors: [0.25, 1, 5], rows: [[0.01, 0.02, 0.03]] };
  expect(
    rates([
      ["Unit", "%"],
      [0.25, 1, 5],
      [1, 2, 3],
    ]),
  ).toMatchObject(expected);
  expect(
    rates([
      ["Date", 0.25, 1, 5],
      ["2026-01-05", "1%", "2%", "3%"],
    ]),
  ).toMatchObject(expected);
  expect(
    rates([
      ["3 Mo (bp)", "1 Yr (%)", "5Y"],
      [100, 2, 0.03],
    ]),
  ).toMatchObject(expected);
  expectClose(
    rates([
      ["Compounding", "annual"],
      ["1Y", "2Y"],
      [0.05, 0.05],
    ]).rows[0],
    [Math.log(1.05), Math.log(1.05)],
    1e-15,
  );
});

test("a zero among low rates is real", () => {
  expect(
    rates([
      ["1M", "1Y"],
      [0.001, 0.01],
      [0, 0.01],
      [0.0005, 0.01],
    ]).rows[1],
  ).toEqual([0, 0.01]);
});

test("named series keep their order, beside labels of their periods", () => {
  const history = series([
    ["Quarter", "Index", "Sales"],
    ["2020Q1", 41000, 2],
    ["2020Q2", 40000, 3],
  ]);
  expect(history).toMatchObject({
    names: ["Index", "Sales"],
    rows: [
      [41000, 2],
      [40000, 3],
    ],
    dates: undefined,
  });
  expect(history.place(1)).toBe("row 3");
});

test.each([
  [
    () =>
      rates([
        ["1Y", "2Y"],
        [2.1, 2.2],
      ]),
    /row 2, 1Y: 2.1 is too large.*2.1%/,
  ],
  [
    () =>
      rates([
        ["1Y", "Gold"],
        [0.01, 0.02],
      ]),
    /"Gold" is no tenor/,
  ],
  [
    () =>
      rates([
        ["1Y", "12M"],
        [0.01, 0.02],
      ]),
    /same tenor/,
  ],
  [() => rates([...TABLE, [46000, 0.03, 0.022, 0.027]]), /contradicts row 4, which has the same date/],
  [
    () =>
      rates([
        [0.01, 0.02, 0.03],
        [0.01, 0.02, 0.03],
      ]),
    /has no header/,
  ],
  [
    () =>
      series([
        ["A", "B"],
        [5, 1],
        [0, 2],
        [6, 3],
      ]),
    /row 3, A: is 0, which is likely an empty cell/,
  ],
  [
    () =>
      series([
        ["A", "a"],
        [5, 1],
      ]),
    /two series named/,
  ],
])("refuses %#", (read, message) => expect(read).toThrow(message));

describeMarket("the Treasury's history", () => {
  test("keeps its true zeros and its gaps", () => {
    const cells = marketCells("ust_par_daily_2007_2024.csv");
    const filled = cells.slice(1).filter((row) => row.slice(1).some((cell) => cell !== ""));
    const { rows } = rates([["Unit", "%"], ...cells]);
    expect(rows).toEqual(filled.map((row) => row.slice(1).map((cell) => (cell === "" ? NaN : +cell / 100))));
    expect(rows.flat()).toContain(0);
  });
});
