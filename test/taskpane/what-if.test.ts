import { readSources } from "../../src/taskpane/inputs/call";
import { gridOnSheet, solveOnSheet, valuesToTry } from "../../src/taskpane/what-if/trials";
import { seekGoal } from "../../src/worksheet/goal-seek";
import { smallHost } from "./workbook";

describe("the search", () => {
  const seek = (f, goal, start) => seekGoal(async (x) => f(x), goal, start);

  test.each([
    ["a line, from 0", (x) => 1e7 * (x - 0.0312), 0, 0, 0.0312],
    ["a discount factor", (x) => Math.exp(-10 * x), 0.5, 0.01, Math.LN2 / 10],
    ["a goal far away", (x) => x ** 3, 1e12, 1, 1e4],
    ["a function that is refused below 0", (x) => (x < 0 ? NaN : Math.sqrt(x)), 0.01, 1, 1e-4],
    ["a function that is refused above the start", (x) => (x > 1 ? NaN : x), 0.3, 1, 0.3],
    ["a payoff that starts flat", (x) => Math.max(x - 5, 0), 2, 1, 7],
  ])("solves %s", async (_, f, goal, start, root) => expect((await seek(f, goal, start)) / root).toBeCloseTo(1, 8));

  test.each([
    [() => 1, "does not change"],
    [(x) => x * x + 1, "No value was found"],
    [(x) => (x < 2 ? -1 + x / 10 : 1), "jumps over the goal at 2"],
    [() => NaN, "holds no number"],
  ])("refuses what has no answer (%#)", (f, message) => expect(seek(f, 0, 1)).rejects.toThrow(message));
});

/** B1 and B2 are inputs, and B3 is their product, which is an error above 100 and busy when it is first read. */
async function sheet(sources, onEnter: (value) => unknown = () => undefined) {
  const { workbook, put } = smallHost();
  const values = { B1: "2%", B2: 50 };
  ["Rate", "Size", "Product"].forEach((label, r) => put(`A${r + 1}`, [[label]]));
  const cells = { B1: put("B1", [["2%"]]), B2: put("B2", [[50]]), B3: put("B3", [[1]]) };
  const { read } = workbook;
  let isBusy = false;
  Object.assign(workbook, {
    formulaAt: async (area) => (area.row === 2 ? { formula: "=B1*B2", area } : undefined),
    async enter({ row }, value) {
      onEnter(value);
      values[`B${row + 1}`] = value;
      const product = (values.B1 === "2%" ? 0.02 : Number(values.B1)) * values.B2;
      put("B3", [[product > 100 ? { code: "#NUM!" } : product]]);
      isBusy = true;
    },
    read: async (area) => (isBusy && !(isBusy = false) ? [[{ code: "#BUSY!" }]] : read(area)),
  });
  const given = Object.entries(sources).map(([name, text]) => [name, cells[text as string] ?? { typed: text }]);
  return { workbook, values, readings: await readSources(workbook, Object.fromEntries(given)) };
}
const AS_IT_WAS = { B1: "2%", B2: 50 };

test("Solve leaves its answer, and otherwise what the cell held", async () => {
  const solved = await sheet({ target: "B3", goal: "150%", changing: "B1" });
  expect(await solveOnSheet(solved.workbook, solved.readings)).toMatchObject({
    before: "2%",
    reached: expect.closeTo(1.5, 9),
  });
  expect(solved.values.B1).toBeCloseTo(0.03, 10);

  const failed = await sheet({ target: "B3", goal: "200", changing: "B1" });
  await expect(solveOnSheet(failed.workbook, failed.readings)).rejects.toThrow("No value was found");
  expect(failed.values).toEqual(AS_IT_WAS);
}, 20_000);

const GRID = { results: "B3", first: "B1", firstValues: "100% to 3 step 2", second: "B2", secondValues: "10, 40" };

test("What if fills a grid, with an error where the sheet has one", async () => {
  const { workbook, values, readings } = await sheet(GRID);
  expect(await gridOnSheet(workbook, readings)).toEqual([
    ["Rate \\ Size", 10, 40],
    [1, 10, 40],
    [3, 30, "#NUM!"],
  ]);
  expect(values).toEqual(AS_IT_WAS);
});

test("the cells are put back on Cancel and on a failure, and one that cannot be is named", async () => {
  const cancel = new AbortController();
  const cancelled = await sheet(GRID, (value) => value === 40 && cancel.abort());
  await expect(gridOnSheet(cancelled.workbook, cancelled.readings, { signal: cancel.signal })).rejects.toThrow("abort");
  const refusing = (refused) => (value) => {
    if (value === refused) throw new Error("Protected.");
  };
  const failed = await sheet(GRID, refusing(3));
  await expect(gridOnSheet(failed.workbook, failed.readings)).rejects.toThrow("Protected.");
  expect([cancelled.values, failed.values]).toEqual([AS_IT_WAS, AS_IT_WAS]);
  const stuck = await sheet(GRID, refusing("2%"));
  await expect(gridOnSheet(stuck.workbook, stuck.readings)).rejects.toThrow("Market!B1 could not be put back to 2%");
  expect(stuck.values.B2).toBe(50);
});

test.each([
  [{ ...GRID, first: "B3" }, "first: holds a formula"],
  [{ ...GRID, second: "B1" }, "the first cell again"],
  [{ results: "B3", first: "B1", firstValues: "1", secondValues: "1" }, "second: is empty"],
  [{ ...GRID, firstValues: "1 to 60 step 1", secondValues: "1 to 60 step 1" }, "3,600 recalculations"],
  [{ ...GRID, firstValues: "1,5" }, "cannot read"],
  [{ ...GRID, firstValues: "5 to 1 step 1" }, "no series"],
])("%j is refused before any cell changes", async (sources, message) => {
  const onEnter = jest.fn();
  const { workbook, readings } = await sheet(sources, onEnter);
  await expect(gridOnSheet(workbook, readings)).rejects.toThrow(message);
  expect(onEnter).not.toHaveBeenCalled();
});

test("values are listed or counted off", () => {
  const values = (typed) => valuesToTry("values", { source: { typed }, cells: [[typed]] });
  expect(values("-0.3% to 0.1% step 10bp")).toEqual([-0.003, -0.002, -0.001, 0, 0.001]);
  expect(values("2Y, 5Y; 65bp")).toEqual(["2Y", "5Y", 0.0065]);
});

test("a 1904 workbook's dates go into its cell as they are, and into the table as the pane counts them", async () => {
  const entered = [];
  const { workbook, readings } = await sheet({ results: "B3", first: "B1", firstValues: "44621" }, (value) =>
    entered.push(value),
  );
  const read = workbook.read;
  Object.assign(workbook, {
    usesDates1904: async () => true,
    read: async (area) => (area.row + area.column === 0 ? [["Expiry"]] : read(area)),
  });
  expect((await gridOnSheet(workbook, readings))[1][0]).toBe(46083);
  expect(entered).toEqual([44621, "2%"]);
});
