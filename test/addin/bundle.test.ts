import { execSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { catalogue } from "../../src/worksheet/catalogue";
import { runExample } from "../../tools/examples";
import { startOfficeRuntime } from "../support/office-runtime";

let folder, metadata, excel;

beforeAll(() => {
  folder = mkdtempSync(join(tmpdir(), "numeraire-"));
  execSync(`npm run build:functions -- --output-path "${folder}"`, { stdio: "pipe" });
  metadata = JSON.parse(readFileSync(join(folder, "functions.json"), "utf8"));
  excel = startOfficeRuntime(join(folder, "functions.js"));
}, 300_000);

afterAll(() => {
  excel?.stop();
  rmSync(folder, { recursive: true });
});

/** As Excel passes them: every argument a matrix, and null for those left out. */
function marshal(name, args) {
  const { parameters } = metadata.functions.find((entry) => entry.name === name);
  return parameters.map((_, i) =>
    args[i] === undefined || args[i] === null ? null : [args[i]].flat().map((row) => [row].flat()),
  );
}
const invoke = (name, ...args) => excel.invoke(name, marshal(name, args));

describe("functions.json", () => {
  test("has each function once, under its own name, with its own arguments and help", () => {
    expect(new Set(catalogue.map(({ name }) => name)).size).toBe(catalogue.length);
    expect(metadata.functions).toMatchObject(
      catalogue.map(({ name, summary, arguments: args }) => ({
        id: name,
        name,
        description: summary,
        options: { cancelable: true },
        result: { dimensionality: "matrix" },
        parameters: Object.entries(args).map(([argument, { help, optional }]) => ({
          name: argument,
          description: help,
          type: "any",
          dimensionality: "matrix",
          ...(optional ? { optional } : {}),
        })),
      })),
    );
  });

  test("lets error cells through, and stays inside Excel's limits", () => {
    expect(metadata.allowErrorForDataTypeAny).toBe(true);
    for (const { name, description, parameters } of metadata.functions) {
      expect(name).not.toMatch(/^([A-Z]{1,3}\d+|VAR|NORM)\./);
      expect(description.length).toBeLessThan(1024);
      for (const parameter of parameters) expect(parameter.description.length).toBeLessThan(512);
    }
    expect(statSync(join(folder, "functions.json")).size).toBeLessThan(1e6);
    // Excel sets no limit on the script. The benchmark times its loading, which is what a user feels.
    expect(statSync(join(folder, "functions.js")).size).toBeLessThan(2e6);
  });
});

describe("under Microsoft's custom-functions runtime", () => {
  test("every function gives its example's result", async () => {
    const results = await Promise.all(catalogue.map(({ name, example }) => invoke(name, ...example)));
    expect(results).toEqual(catalogue.map((description) => ({ value: runExample(description) })));
  }, 180_000);

  test("a column against a row spills a grid", async () => {
    const { value } = await invoke("CURVE.FORWARD", 0.03, [[0], [1]], [[2, 3, 5]]);
    expect(value).toEqual(
      [0, 1].map((from) => [2, 3, 5].map((to) => expect.closeTo(Math.expm1(0.03 * (to - from)) / (to - from), 14))),
    );
  });

  test("bad input is #VALUE! and no solution is #N/A, each with its message", async () => {
    expect(await invoke("SWAPTION.BACH", 0.03, 5, 10, "ATM", 65)).toEqual({
      code: "#VALUE!",
      message: "vol: 65 is too large for a normal volatility. Did you mean 65bp (0.0065)?",
    });
    const quotes = [
      ["swap", "1Y", 0.01],
      ["swap", "2Y", "150%"],
    ];
    expect(await invoke("CURVE.BOOTSTRAP", quotes)).toEqual({
      code: "#N/A",
      message: expect.stringMatching(/^quotes, row 2/),
    });
  });

  test("an error cell is reported, in either form that Excel sends it", async () => {
    const refusal = { code: "#VALUE!", message: expect.stringMatching(/^curve, row 2: .*#DIV\/0!/) };
    const asError = { type: "CustomFunctionError", code: "#DIV/0!" };
    expect(await invoke("CURVE.DF", [[1], [asError]], 5)).toEqual(refusal);
    const asDataType = { value: JSON.stringify({ type: "Error", basicValue: "#DIV/0!" }) };
    expect(await excel.invoke("CURVE.DF", [[[1], [asDataType]], [[5]]], { dataTypes: true })).toEqual(refusal);
  });

  test("in a range, only the element with no answer is an error, and it keeps its message", async () => {
    const { value } = await invoke("CURVE.DF", 0, [[1], ["soon"], [null]]);
    expect([value[0], value[2]]).toEqual([[1], [""]]);
    expect(JSON.stringify(value[1])).toMatch(
      /#VALUE!.*maturity, row 2: cannot read|maturity, row 2: cannot read.*#VALUE!/,
    );
  });

  test("a formatted number is its number", async () => {
    const formatted = { value: JSON.stringify({ type: "FormattedNumber", basicValue: 0.03, numberFormat: "0%" }) };
    expect(await excel.invoke("CURVE.DF", [[[formatted]], [[1]]], { dataTypes: true })).toEqual({
      value: [[Math.exp(-0.03)]],
    });
  });

  test("metadata with fewer or more arguments than the code has still works", async () => {
    const expected = { value: [[Math.exp(-0.03)]] };
    expect(await excel.invoke("CURVE.DF", [[[0.03]], [[1]]])).toEqual(expected);
    expect(await excel.invoke("CURVE.DF", [[[0.03]], [[1]], null, null, null])).toEqual(expected);
  });

  test("a cancelled call settles, and the call that replaces it is unharmed in either order", async () => {
    const expiries = Array.from({ length: 300 }, (_, i) => [1 + i / 10]);
    const tenors = [Array.from({ length: 100 }, (_, i) => 1 + i)];
    const start = (vol) => invoke("SWAPTION.BACH", 0.03, expiries, tenors, "ATM", vol);
    const cancelled = { code: "#N/A", message: "The calculation was cancelled." };

    const first = start(0.006);
    first.cancel();
    const afterCancel = start(0.006);
    const second = start(0.007);
    const beforeCancel = start(0.007);
    second.cancel();

    expect(await Promise.all([first, second])).toEqual([cancelled, cancelled]);
    const [low, high] = await Promise.all([afterCancel, beforeCancel]);
    expect(high.value[299][99] / low.value[299][99]).toBeCloseTo(7 / 6, 12);
  });
});
