import { placeOfAddress } from "../../src/cells/address";
import { areaOf, placedCells } from "../../src/worksheet/examples/sheet";
import { catalogue } from "../../src/worksheet/catalogue";
import { Engine } from "../../src/runtime/engine";
import { auditOf, explain } from "../../src/taskpane/functions/explain";
import { asTyped, withQuotes } from "../../src/taskpane/functions/formula-text";
import { functionNamed } from "../../src/taskpane/functions/help";
import { inputBlock } from "../../src/taskpane/functions/input-block";
import { plotColumns } from "../../src/taskpane/functions/plot-columns";
import { searchFunctions } from "../../src/taskpane/functions/topics";
import { blamedCells } from "../../src/taskpane/workbook/references";
import { tableCells } from "../../src/taskpane/workbook/table-cells";
import { runExample } from "../../tools/examples";
import { FormulaSheet } from "../support/formulas";

const SHEET = { sheetId: "1", sheetName: "Sheet1" };

test.each(catalogue)("the input block of $name gives its example's result", async (description) => {
  const result = runExample(description);
  const blocks = inputBlock(description, result, placeOfAddress("C3"));
  const sheet = new FormulaSheet();
  const cells = placedCells(blocks);
  for (const cell of cells) if ((cell.value ?? "") !== "") sheet.put(cell, [[cell.value]]);
  const last = cells.find(({ formula }) => formula);
  expect(await sheet.enter(last, last.formula)).toEqual(result);
  expect(areaOf(blocks.at(-1))).toMatchObject({ rows: result.length, columns: result[0].length });
});

test("an input block offers an option's choices", () => {
  const cells = placedCells(inputBlock(functionNamed("LMN.CALIBRATE"), [[0]], placeOfAddress("A1")));
  expect(cells.find(({ value }) => value === "params")).toMatchObject({ choices: expect.arrayContaining(["fit"]) });
});

describe("explaining an error", () => {
  const workbook = { sheets: async () => [SHEET], read: async () => [[0.03]] };
  const host = { engine: new Engine(catalogue), workbook } as never;
  const explained = (formula) =>
    explain(host, { formula, area: { ...SHEET, ...placeOfAddress("A1"), rows: 1, columns: 1 } }, true);

  test("finds our function inside others, and gives its own message", async () => {
    const [call] = await explained("=2*ROUND(@swaption.bach($B$2, 5, {1,2}, 2%, 65), 2)");
    expect(call.refusal).toMatch(/^vol.*65 is too large/);
    expect(call.given).toMatchObject({ curve: { text: "$B$2", area: placeOfAddress("B2") }, strike: { text: "2%" } });
  });

  test("blames the inner call alone", async () => {
    const calls = await explained('=CURVE.DF(CURVE.ZERO(0.03, "soon"), 1)');
    expect(calls.map(({ refusal }) => refusal)).toEqual([undefined, expect.stringContaining('"soon"')]);
  });

  test("says what it cannot work out, and does not guess", async () => {
    expect(await explained("=CURVE.DF(0.03, B2*2)")).toMatchObject([{ obstacle: "B2*2" }]);
    expect(await explained("=CURVE.DF(")).toEqual([]);
  });

  test("a tenor without quotes is told so, by the function and by the pane", async () => {
    const [call] = await explained('=SWAPTION.BACH(3%, #NAME?, "10Y", 3%, "65bp")');
    expect(call.refusal).toMatch(/^expiry.*5Y or 65bp needs quotes/);
    expect(withQuotes(`=SWAPTION.BACH('1Y'!A1:B6,5Y, 1y6m,ATM+25bp,65bp, "a,2Y,b")`)).toEqual({
      term: "5Y",
      formula: `=SWAPTION.BACH('1Y'!A1:B6,"5Y", "1y6m","ATM+25bp","65bp", "a,2Y,b")`,
    });
    expect(withQuotes("=CURVE.DF(Y5, 1E3, 3%)")).toBeUndefined();
  });

  test.each(['"receiver; output=delta"', '{"output","delta";"type","receiver"}'])(
    "the audit keeps the options %s",
    async (options) => {
      const [call] = await explained(`=SWAPTION.BACH(3%, 5, 10, 3%, "65bp", ${options})`);
      expect(await auditOf(host, call)).toContainEqual(["options", "type", "read", "receiver"]);
    },
  );

  test("a message leads to its cells", () => {
    const areas = { cds: { ...SHEET, ...placeOfAddress("B14"), rows: 7, columns: 2 } };
    expect(blamedCells("cds, row 3, Spread: see row 5", areas)).toMatchObject({
      ...placeOfAddress("B16"),
      rows: 1,
      columns: 2,
    });
    expect(blamedCells("cds, row 3, column 2: x", areas)).toMatchObject({
      ...placeOfAddress("C16"),
      rows: 1,
      columns: 1,
    });
    expect(blamedCells("options, fix: x", areas)).toBeUndefined();
  });
});

test.each([
  ["callable", "HW1F.BERMUDAN"],
  ["early exercise", "HW2F.BERMUDAN"],
  ["dv01", "SWAP.DELTA"],
])("a search for %s finds %s", (query, name) =>
  expect(searchFunctions(query).map((found) => found.name)).toContain(name),
);

test.each([
  ["=CDO.SPREAD(A1)", "=CDO.SPREAD(A1)"],
  ['=2*@_xll.CDO.SPREAD(A1#, "_xll.CDO.SPREAD(")', '=2*CDO.SPREAD(A1#, "_xll.CDO.SPREAD(")'],
  ["=SUM(_xldudf_CURVE_DF(_xldudf_NUM_CURVE_BOOTSTRAP(A1:C9), 5))", "=SUM(CURVE.DF(CURVE.BOOTSTRAP(A1:C9), 5))"],
  ["=_xll.BDP(A1) + CURVE_DF(1) + NORM.S.INV(0.5)", undefined],
])("%s is entered again as %s", (stored, typed) => expect(asTyped(stored)).toBe(typed));

describe("a spilled table", () => {
  const curve = [
    ["Valuation date", 46000],
    ["Maturity", "Zero"],
    [46365, 0.02],
    [46730, 0.025],
  ];
  const figures = [
    ["alpha", 0.004],
    ["Frequency", "3M"],
    ["RMSE", 1.234e-6],
  ];
  const labels = (table) => Object.values(plotColumns(table)).map((columns) => columns.map(({ label }) => label));

  test("is plotted from its header on, unless it is a list of figures", () => {
    expect(labels(curve)).toEqual([["Maturity", "Zero", "Position"], ["Zero"]]);
    expect(
      labels([
        ["Expiry", "2Y", "5Y"],
        ["1Y", 1, 2],
        ["2Y", 3, 4],
      ])[1],
    ).toEqual(["2Y", "5Y"]);
    expect(labels([[3, 1, 2]])[1]).toEqual(["Value"]);
    expect([plotColumns(figures), plotColumns([[1]])]).toEqual([undefined, undefined]);
  });

  test("shows dates as dates, and small errors in full", () => {
    const formats = (table) => tableCells(table, "output").map((row) => row.map(({ format }) => format));
    expect(formats(curve)[0][1]).toBe("yyyy-mm-dd");
    expect(formats(curve)[2]).toEqual(["yyyy-mm-dd", "0.00%"]);
    expect(formats(figures).map((row) => row[1])).toEqual(["#,##0.0000", "General", "0.00E+00"]);
  });
});
