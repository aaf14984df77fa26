import { addressOf } from "../../src/cells/address";
import { functionNamed } from "../../src/taskpane/functions/help";
import { examples } from "../../src/worksheet/examples/examples";
import { areaOf, type ExampleSheet } from "../../src/worksheet/examples/sheet";
import { DATE } from "../../src/worksheet/examples/styles";
import { widthsFor, withResults } from "../../src/worksheet/examples/widths";
import { resultFormats } from "../../src/worksheet/result-formats";
import { catalogue } from "../../src/worksheet/catalogue";
import { FormulaSheet, functionsIn } from "../support/formulas";
import { clippedCells, textOf } from "./appearance";

const cellsOf = ({ blocks }: ExampleSheet) =>
  blocks.flatMap((block) =>
    block.cells.flatMap((cells, r) =>
      cells.map((cell, c) => ({ ...cell, block, row: block.row + r, column: block.column + c })),
    ),
  );

describe.each(examples)("$name", (example) => {
  const cells = cellsOf(example);

  test("has a name that Excel takes, and a width for each column", () => {
    expect(example.name).toMatch(/^[^:\\/?*[\]']{1,26}$/);
    expect(examples.filter(({ name }) => name === example.name)).toHaveLength(1);
    expect(cells.filter(({ column }) => column >= example.columnWidths.length)).toEqual([]);
  });

  test("is made of rectangles that do not overlap", () => {
    for (const block of example.blocks) expect(new Set(block.cells.map((row) => row.length)).size).toBe(1);
    expect(cells.map(addressOf).filter((address, i, all) => all.indexOf(address) !== i)).toEqual([]);
  });

  /** Each formula with its result, and the sheet's blocks with what they then show. */
  async function calculate() {
    const [sheet, results, values] = [new FormulaSheet(), [], []];
    for (const cell of cells) if (cell.value !== undefined) sheet.put(cell, [[cell.value]]);
    for (const cell of cells.filter(({ formula }) => formula)) {
      const result = await sheet.enter({ row: cell.row, column: cell.column }, cell.formula);
      results.push({ ...cell, result });
      result.forEach((line, r) => line.forEach((value, c) => ((values[cell.row + r] ??= [])[cell.column + c] = value)));
    }
    return { results, blocks: withResults(example.blocks, values) };
  }
  let calculated: ReturnType<typeof calculate>;

  test("calculates, and each result fills just the cells laid out for it", async () => {
    for (const { formula, block, row, column, result } of (await (calculated ??= calculate())).results) {
      expect(formula).not.toMatch(/\d#/);
      const filled = addressOf({ row, column, rows: result.length, columns: result[0].length });
      expect({ formula, filled }).toEqual({
        formula,
        filled: addressOf(block.spills ? areaOf(block) : { row, column }),
      });
    }
  });

  test("cuts off no text, and shows amounts with separators", async () => {
    const { blocks } = await (calculated ??= calculate());
    const widths = widthsFor(blocks, example.columnWidths);
    expect(clippedCells(blocks, widths)).toEqual([]);
    const bare = cellsOf({ ...example, blocks }).filter((cell) => /^-?\d{5,}(\.\d+)?$/.test(textOf(cell)));
    expect(bare.map((cell) => `${addressOf(cell)}: ${textOf(cell)}`)).toEqual([]);
    // The playground opens on it without waiting for its results, and has this much room in a window of 1280 pixels.
    if (example === examples[0]) {
      const first = widthsFor(example.blocks, example.columnWidths);
      expect(clippedCells(blocks, first)).toEqual([]);
      expect(first.reduce((sum, width) => sum + width)).toBeLessThan(890);
    }
  });

  test("has dates just where the table of formats finds them", async () => {
    const mistaken = (await (calculated ??= calculate())).results.flatMap(({ formula, block, result, ...at }) => {
      const formats = resultFormats(result, { description: functionNamed(functionsIn(formula)[0] ?? "") });
      const laidOut = block.spills ? block.cells : [[at]];
      const differs = (value, r, c) =>
        typeof value === "number" && (formats[r][c] === DATE) !== (laidOut[r][c].format === DATE);
      return result.some((line, r) => line.some((value, c) => differs(value, r, c))) ? [formula] : [];
    });
    expect(mistaken).toEqual([]);
  });
});

test("text is found to be cut off in a column that is not sized for it", () => {
  const blocks = [
    { row: 0, column: 0, cells: [[{ role: "outputLabel", shows: "Total bilateral CVA error" } as const]] },
  ];
  expect(clippedCells(blocks, [120])).toEqual(["A1: Total bilateral CVA error"]);
  expect(clippedCells(blocks, widthsFor(blocks, [120]))).toEqual([]);
});

test("every function is on a sheet", () => {
  const used = new Set(examples.flatMap(cellsOf).flatMap(({ formula }) => functionsIn(formula ?? "")));
  expect(catalogue.map(({ name }) => name).filter((name) => !used.has(name))).toEqual([]);
});
