import { addressOf } from "../../src/cells/address";
import { examples } from "../../src/worksheet/examples/examples";
import { areaOf, type ExampleSheet } from "../../src/worksheet/examples/sheet";
import { catalogue } from "../../src/worksheet/catalogue";
import { FormulaSheet, functionsIn } from "../support/formulas";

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

  test("calculates, and each result fills just the cells laid out for it", async () => {
    const sheet = new FormulaSheet();
    for (const cell of cells) if (cell.value !== undefined) sheet.put(cell, [[cell.value]]);
    for (const { formula, block, row, column } of cells) {
      if (!formula) continue;
      expect(formula).not.toMatch(/\d#/);
      const result = await sheet.enter({ row, column }, formula);
      const filled = addressOf({ row, column, rows: result.length, columns: result[0].length });
      expect({ formula, filled }).toEqual({
        formula,
        filled: addressOf(block.spills ? areaOf(block) : { row, column }),
      });
    }
  });
});

test("every function is on a sheet", () => {
  const used = new Set(examples.flatMap(cellsOf).flatMap(({ formula }) => functionsIn(formula ?? "")));
  expect(catalogue.map(({ name }) => name).filter((name) => !used.has(name))).toEqual([]);
});
