import { placedCells } from "../../src/worksheet/examples/sheet";
import { cancellableThreeWays, quantileProfiles } from "../../src/worksheet/rate-models/examples/studies";
import { FormulaSheet } from "../support/formulas";
import { expectClose } from "../support/sheet";

/** Calculates the sheet, and gives what reads a range of it. */
async function calculated({ blocks }) {
  const [sheet, cells] = [new FormulaSheet(), placedCells(blocks)];
  for (const cell of cells) if (cell.value !== undefined) sheet.put(cell, [[cell.value]]);
  for (const cell of cells) if (cell.formula) await sheet.enter(cell, cell.formula);
  return (range: string) => sheet.evaluate(`=${range}`) as Promise<any[][]>;
}

test("the quantile profiles show what their notes say", async () => {
  const read = await calculated(quantileProfiles);
  const [hullWhite, cir, hullWhiteByJumps, cirByJumps] = await Promise.all(
    ["B25:F39", "H25:L39", "B43:F57", "H43:L57"].map(read),
  );
  const lastOf = (table, id) => table.findLast(([name]) => name === id).slice(2);

  // Hull-White's short rate is normal, with a mean and a deviation in closed form. 2.326 deviations hold 99%.
  const [a, sigma, years] = [0.1, 0.01, 8];
  const mean = 0.03 + 0.5 * ((sigma * Math.expm1(-a * years)) / a) ** 2;
  const reach = 2.326 * sigma * Math.sqrt(-Math.expm1(-2 * a * years) / (2 * a));
  for (const table of [hullWhite, hullWhiteByJumps])
    expectClose(lastOf(table, "Short rate"), [mean - reach, mean, mean + reach], 0, 0.003);
  expect(mean - reach).toBeLessThan(0);

  const [low, median, high] = lastOf(cir, "Short rate");
  expect(low).toBeGreaterThan(0);
  expect(high - median).toBeGreaterThan(2 * (median - low));
  expect(lastOf(cir, "Bond")[0]).toBeLessThan(lastOf(hullWhite, "Bond")[0]);
  expect(lastOf(cir, "Call")[2]).toBeLessThan(lastOf(hullWhite, "Call")[2]);

  for (const [steps, jumps] of [
    [hullWhite, hullWhiteByJumps],
    [cir, cirByJumps],
  ]) {
    expect(jumps).not.toEqual(steps);
    steps.forEach((row, i) => expectClose(jumps[i].slice(2), row.slice(2), 1e-12, 0.1 * (row[4] - row[2])));
  }
});

test("a cancellable swap has one value by parity, by grid and by tree, and the tree converges", async () => {
  const read = await calculated(cancellableThreeWays);
  for (const [plain, , parity, grid, tree] of await read("C14:G18")) {
    expect(grid).toBeGreaterThan(Math.max(plain, 0));
    expectClose(parity, grid, 0, 1e-8);
    expectClose(tree, grid, 0, 2e-5);
  }
  const gaps = (await read("D25:D28")).flat().map(Math.abs);
  expect(gaps[3]).toBeLessThan(gaps[0] / 10);
});
