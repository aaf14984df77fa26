import { expectClose, number, numbers, onEveryPlatform, refusal } from "../support/sheet";

const PILLARS = [
  [0.5, 0.02],
  [1, 0.0215],
  [5, 0.025],
  [10, 0.03],
];
const HEADER = ["Maturity", "Zero"];
// Log-linear between 5 and 10 years.
const AT_SEVEN = Math.exp(-(0.6 * 0.125 + 0.4 * 0.3));
const turned = (table) => table[0].map((_, c) => table.map((row) => row[c]));
const scaled = (factor) => PILLARS.map(([time, rate]) => [time, rate * factor]);
const padded = (table) => [table[0].map(() => ""), ...table, table[0].map(() => "")].map((row) => ["", ...row, ""]);

describe.each([
  ["a header", [HEADER, ...PILLARS]],
  ["no header", PILLARS],
  ["a title and gaps", [["Close of business", ""], ["", ""], HEADER, PILLARS[0], ["", ""], ...PILLARS.slice(1)]],
  ["a title and no header", [["My curve", ""], ...PILLARS]],
  ["two pillars and no header", PILLARS.slice(2)],
  ["three pillars and no header", PILLARS.slice(1)],
  [
    "synonyms, in another order, with notes",
    [["Source", " ZERO_rate", "Ténor"], ...PILLARS.map(([t, r]) => ["desk", r, t])],
  ],
  ["a synonym beside the label", [["Maturity (years)", "Rate", "Zero"], ...PILLARS.map(([t, r]) => [t, 0.5, r])]],
  ["a row of notes", [[...HEADER, "Note"], ...PILLARS.map((row) => [...row, ""]), ["", "", "checked"]]],
  ["unsorted rows and a repeat", [HEADER, ...PILLARS.toReversed(), ["1Y", "2.15%"]]],
  ["a unit in the header", [["Maturity", "zero_bp"], ...scaled(1e4)]],
  ["a Unit setting", [["Unit", "%"], HEADER, ...scaled(100)]],
  ["a Unit setting and no header", [["Unit", "bp"], ...scaled(1e4)]],
  ["a % header settled as decimal", [["Unit", "decimal"], ["Maturity", "Zero %"], ...PILLARS]],
  ["annual rates", [["Compounding", "Annual"], HEADER, ...PILLARS.map(([t, r]) => [t, Math.expm1(r)])]],
  [
    "a setting in one cell",
    [["Compounding: simple", ""], HEADER, ...PILLARS.map(([t, r]) => [t, Math.expm1(r * t) / t])],
  ],
  ["discount factors", [["Time", "DF"], [0, 1], ...PILLARS.map(([t, r]) => [t, Math.exp(-r * t)])]],
  ["zeros and discount factors that agree", [[...HEADER, "DF"], ...PILLARS.map(([t, r]) => [t, r, Math.exp(-r * t)])]],
  ["a projection column", [[...HEADER, "Projection"], ...PILLARS.map((row) => [...row, 0.04])]],
])("a curve with %s", (name, table) => {
  const layouts = { down: table, "in a generous selection": padded(table) };
  const needsRows = /and no header/.test(name) && typeof table[0][0] === "string";
  test.each(Object.entries(needsRows ? layouts : { ...layouts, across: turned(table) }))("%s", async (_, layout) => {
    for (const sent of onEveryPlatform(layout)) expectClose(await number("CURVE.DF", sent, 7), AT_SEVEN, 1e-14);
  });
});

test("a curve may run across under settings that run down", async () => {
  const table = [["My curve", "", "", "", ""], ["Unit", "%", "", "", ""], ...turned([HEADER, ...scaled(100)])];
  for (const sent of onEveryPlatform(table)) expectClose(await number("CURVE.DF", sent, 7), AT_SEVEN, 1e-14);
});

test("a number is a flat curve, and so is 0", async () => {
  expect(await numbers("CURVE.DF", "3%", [[0, 2]])).toEqual([1, Math.exp(-0.06)]);
  expect(await number("CURVE.DF", 0, 2)).toBe(1);
});

test("true zeros are kept", async () => {
  const table = [HEADER, [1, -0.006], [2, 0], [5, 0.006], [7, "0%"], [9, 0.006]];
  expect(await numbers("CURVE.DF", table, [[2, 7]])).toEqual([1, 1]);
});

test.each([
  ["a blank rate", [HEADER, [1, 0.02], [5, ""], [10, 0.03]], /curve, row 3, Zero: .*empty/],
  ["two blank rates", [HEADER, [1, 0.02], [3, ""], [5, ""], [10, 0.03]], /curve, row 3, Zero: .*empty/],
  ["a blank last rate", [HEADER, [1, 0.02], [5, ""]], /curve, row 3, Zero: .*empty/],
  ["a blank maturity", [HEADER, [1, 0.02], ["", 0.025], [10, 0.03]], /curve, row 3, Maturity: .*empty/],
  [
    "a blank discount factor",
    [
      ["Maturity", "DF"],
      [1, 0.98],
      [5, ""],
    ],
    /row 3, DF: .*empty/,
  ],
  ["a blank valuation date", [["Valuation date", ""], HEADER, ...PILLARS], /curve, Valuation date: is empty/],
  ["a blank in a table across", turned([HEADER, [1, 0.02], [5, ""], [10, 0.03]]), /curve, column 3, Zero/],
  ["rates in percent", [HEADER, ...scaled(100)], /row 2, Zero: 2 is too large.*2% \(0.02\)/],
  ["a % header on decimals", [["Maturity", "Zero (%)"], ...PILLARS], /Zero \(%\): .*Unit setting/],
  ["two units", [["Unit", "bp"], ["Maturity", "Zero (%)"], ...scaled(100)], /Make them agree/],
  ["contradicting rows", [HEADER, [1, 0.02], ["12M", 0.021]], /row 3: contradicts row 2/],
  [
    "a misspelt column",
    [
      [...HEADER, "Projecton"],
      [1, 0.02, 0.03],
    ],
    /"Projecton".*Did you mean Projection/,
  ],
  [
    "a remark in a label",
    [
      ["Maturity (months)", "Zero"],
      [6, 0.02],
    ],
    /Did you mean Maturity/,
  ],
  ["a misspelt setting", [["Compunding", "annual"], HEADER, ...PILLARS], /row 1: .*Did you mean compounding/],
  [
    "a setting in the header",
    [
      [...HEADER, "Compounding"],
      [1, 0.02, "annual"],
      [2, 0.02, "simple"],
    ],
    /setting, not a column/,
  ],
  [
    "an unknown header",
    [
      ["Échéance", "Facteur"],
      [1, 0.02],
    ],
    /row 1: "Échéance" is not a known label/,
  ],
  [
    "two maturity columns",
    [
      ["Tenor", "Date", "Zero"],
      ["1Y", 46000, 0.02],
    ],
    /both mean Maturity/,
  ],
  [
    "no rate column",
    [
      ["Maturity", "Par"],
      [1, 0.02],
    ],
    /no Zero or Discount/,
  ],
  ["data above the header", [[1, 0.02], HEADER, [5, 0.03]], /row 1: holds data/],
  [
    "quotes",
    [
      ["Type", "Tenor", "Rate"],
      ["swap", "5Y", 0.02],
    ],
    /CURVE.BOOTSTRAP/,
  ],
  [
    "discount factors and no header",
    [
      [1, 0.98],
      [2, 0.95],
      [3, 0.92],
      [4, 0.9],
    ],
    /looks like discount factors/,
  ],
  [
    "zeros and discount factors that disagree",
    [
      [...HEADER, "DF"],
      [5, 0.02, 0.95],
    ],
    /disagree/,
  ],
  ["a header alone", [HEADER], /no data/],
  ["dates and no valuation date", [HEADER, ["2030-01-02", 0.02]], /row 2, Maturity: .*Valuation date/],
  ["a calendar and no valuation date", [["Calendar", "UK"], HEADER, ...PILLARS], /calendar: .*Valuation date/],
  [
    "a pillar in the past",
    [["Valuation date", 46000], HEADER, [45000, 0.02]],
    /row 3, Maturity: .*before the valuation/,
  ],
  ["an error cell", [HEADER, [1, "#N/A"]], /curve, row 2, column 2: .*#N\/A/],
])("a curve with %s is refused on every platform", async (_, table, message) => {
  for (const sent of onEveryPlatform(table)) expect(await refusal("CURVE.DF", sent, 7)).toMatch(message);
});

test("sizes past the limits are refused by name", async () => {
  const many = (size) => Array.from({ length: size }, (_, i) => [(i + 1) / 100, 0.02]);
  expect(await refusal("CURVE.DF", many(20_001), 1)).toMatch(/curve: .*limit of 20,000 pillars/);
  const [column, row] = [many(500).map(([t]) => [t]), [many(500).map(([t]) => 10 + t)]];
  expect(await refusal("CURVE.FORWARD", 0.02, column, row)).toMatch(/limit of 200,000 cells/);
});

test("ranges that do not fit together are refused, and a bad cell is located", async () => {
  expect(await refusal("CURVE.FORWARD", 0.02, [[1], [2]], [[3], [4], [5]])).toMatch(/end: has 3 rows, but start has 2/);
  expect(await refusal("CURVE.DF", 0.02, [[null], [null]])).toMatch(/maturity, row 1: is empty/);
  expect(await refusal("CURVE.FORWARD", 0.02, [[5], [4]], 3)).toMatch(
    /end: .*not after the start.*row 1 of the result/,
  );
});
