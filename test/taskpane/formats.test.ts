import { SSF } from "@e965/xlsx";
import { functionNamed } from "../../src/taskpane/functions/help";
import { chartBeside } from "../../src/taskpane/workbook/placing";
import { tableCells } from "../../src/taskpane/workbook/table-cells";
import { catalogue } from "../../src/worksheet/catalogue";
import { shownAs, widthsFor } from "../../src/worksheet/examples/widths";
import { resultFormats, resultOrigin } from "../../src/worksheet/result-formats";
import { runExample } from "../../tools/examples";
import { clippedCells } from "../examples/appearance";

function shown(name: string, table, options = "") {
  const formats = resultFormats(table, resultOrigin(functionNamed(name)!, options));
  return table.map((row, r) => row.map((cell, c) => SSF.format(formats[r][c], cell)).join("|"));
}

test.each([
  ["DATES.ADD", "", 46119, "2026-04-07"],
  ["SWAP.RATE", "", 0.028465123, "2.8465%"],
  ["SWAP.RATE", "output=annuity", 8.66781234, "8.667812"],
  ["SWAP.PV", "", 46119, "46,119"],
  ["SWAP.PV", "", -1230037.4, "-1,230,037"],
  ["SWAPTION.BACH", "strikeRate", 0.032955, "3.2955%"],
  ["FX.OPTION", "output=forward", 0.8512345, "0.851235"],
  ["CDO.SPREAD", "", 0.047192, "4.7192%"],
])("%s with %j shows %d as %s", (name, options, value, text) =>
  expect(shown(name, [[value]], options)).toEqual([text]),
);

test("dates are dates under any label of a time, and in a header", () => {
  expect(
    shown("HW1F.CALIBRATE", [
      ["a", 0.02],
      ["Until", "sigma"],
      [46449, 0.0068923],
      [46814, 0.0074],
    ]),
  ).toEqual(["a|0.02", "Until|sigma", "2027-03-03|0.006892", "2028-03-02|0.007400"]);
  expect(
    shown("PORTFOLIO.DELTA", [
      ["Total", 46449, 1],
      ["Id", 46449, 46814],
      ["Spread swap", 0.5, 46449],
    ]),
  ).toEqual(["Total|46,449|1", "Id|2027-03-03|2028-03-02", "Spread swap|0.50|46,449"]);
});

test("each series of a fan keeps its digits", () => {
  const fan = [
    ["Series", "Step", "Mean", "5%"],
    ["Yield", 1, 0.0311864, 0.0286041],
    ["Index", 1, 4115.6712, 3908.2234],
  ];
  expect(shown("ESG.FORECAST", fan).slice(1)).toEqual(["Yield|1|0.031186|0.028604", "Index|1|4,115.67|3,908.22"]);
});

test("a function's own formats come first", () => {
  const description = { name: "CDO.SPREAD", formats: { Price: "amount" as const } };
  expect(resultFormats([["Price", 0.25]], { description })[0][1]).toBe("#,##0.00");
});

test("every example is shown in the pane as on the sheet, with no text cut off and no figure lost", () => {
  for (const description of catalogue.filter(({ heavy }) => !heavy)) {
    const cells = tableCells(runExample(description), "output", { description });
    const blocks = [{ row: 0, column: 0, cells }];
    expect(clippedCells(blocks, widthsFor(blocks))).toEqual([]);
    for (const { value, format } of cells
      .flat()
      .filter((cell) => typeof cell.value === "number" && cell.format !== "General")) {
      expect(shownAs(value, format)).toBe(
        SSF.format(format, value)
          .replace(/E([+-])0/, "E$1")
          .replace(/^-(?=[0.]+%?$)/, ""),
      );
      if (Math.abs(Number(value)) > 1e-4) expect(`${description.name} ${shownAs(value, format)}`).toMatch(/ .*[1-9]/);
    }
  }
});

test("a chart draws the figures that are alike against the column that rises", () => {
  const drawn = (...table) => {
    const { across, series, hasLines } = chartBeside(table, { row: 0, column: 0, rows: 3, columns: 5 }, "")!;
    return [across.label, series.map(({ label }) => label).join(), hasLines];
  };
  expect(drawn(["Attach", "Detach", "Spread", "Correlation"], [0, 0.01, 0.2, 0.1], [0.01, 0.02, 0.1, 0.2])).toEqual([
    "Detach",
    "Spread",
    true,
  ]);
  expect(drawn(["Time", "Mean", "Std error", "5%"], [1, 2, 3, 4], [2, 2, 3, 4])).toEqual(["Time", "Mean,5%", true]);
  expect(drawn(["Strike", "Market", "Model", "Error"], [2, 2, 3, 1], [1, 2, 3, 1])).toEqual([
    "Strike",
    "Market,Model",
    false,
  ]);
  expect(chartBeside([["a", 1]], { row: 0, column: 0, rows: 1, columns: 2 }, "")).toBeUndefined();
});
