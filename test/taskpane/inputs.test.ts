import { addressOf, placeOfAddress } from "../../src/cells/address";
import { functionNamed } from "../../src/taskpane/functions/help";
import { haveSameInputs, readSources } from "../../src/taskpane/inputs/call";
import { formulaOf } from "../../src/taskpane/inputs/formula";
import { emptyCells } from "../../src/taskpane/inputs/understand";
import { isValue } from "../../src/taskpane/workbook/references";
import { MARKET, OTHER, smallHost } from "./workbook";

const _ = null;

test.each([
  [
    [],
    [
      ["Title", _, _],
      ["Unit", "bp", _],
      [_, "1Y", "2Y"],
      ["1Y", 60, 61],
      [_, _, _],
      ["2Y", 62, 63],
    ],
  ],
  [
    ["C3"],
    [
      ["Title", _, _],
      [_, "1Y", "2Y"],
      ["1Y", 60, _],
      ["2Y", 62, 63],
    ],
  ],
  [
    ["B2", "A4"],
    [
      ["Maturity", "Zero", "Note"],
      ["1Y", _, _],
      ["2Y", 0.02, "stale"],
      [_, 0.03, _],
    ],
  ],
  [
    ["B1"],
    [
      ["1Y", _],
      ["2Y", 0.02],
    ],
  ],
  [
    [],
    [
      ["Attach", "Upfront"],
      [0.03, 0],
    ],
  ],
  [
    [],
    [
      ["Type", "Start", "Quote"],
      ["fra", 1, 0.02],
      ["ois", _, 0.02],
    ],
  ],
  [[], [[_]]],
])("the holes are %j", (expected, grid) => expect(emptyCells(grid).map(addressOf)).toEqual(expected));

test("a value is told from an address and a name", () => {
  expect(["3%", "5Y", "-0.5", ".25", "2026-03-02"].filter(isValue)).toHaveLength(5);
  expect(["B5", "2:9", "Y5_", "2026!A1", "=1+1"].filter(isValue)).toEqual([]);
});

describe("the live formula", () => {
  const { host, workbook, put, names, spills } = smallHost();
  const table = [
    ["Maturity", "Zero"],
    ["1Y", 0.02],
  ];
  const area = put("B5", table);
  const call = async (curve, options = "") => ({
    description: functionNamed("HW1F.CALIBRATE")!,
    readings: await readSources(workbook, { curve, vols: { typed: "65bp" } }),
    options,
  });
  const at = (address, sheet = MARKET) => ({ ...sheet, ...placeOfAddress(address), rows: 3, columns: 2 });
  const curveIn = async (curve, target = at("K1")) =>
    /\((.*), "65bp"\)$/.exec(await formulaOf(host, await call(curve), target))![1];

  test("refers to cells as the target's sheet must", async () => {
    expect(await curveIn(area)).toBe("B5:C6");
    expect(await curveIn(area, at("B5", OTHER))).toBe("Market!B5:C6");
    expect(await curveIn({ typed: "0.03" })).toBe("0.03");
    expect(await curveIn({ ...put("E1", table), rows: 1_048_576 })).toBe("E1:F2");
  });

  test("keeps a name only where it means the same cells", async () => {
    names.set("Curve", area).set("other!Curve", at("A1", OTHER));
    expect(await curveIn({ ...area, name: "Curve" })).toBe("Curve");
    expect(await curveIn({ ...area, name: "Curve" }, at("K1", OTHER))).toBe("Market!B5:C6");
  });

  test("follows a spill", async () => {
    spills.push(area);
    expect(await curveIn({ ...area, isSpill: true })).toBe("B5#");
  });

  test("never covers its own inputs", () => expect(curveIn(area, at("A3"))).rejects.toThrow("would cover curve"));

  test("keeps within Excel's limits on text and on length", async () => {
    const formula = await formulaOf(host, await call(area, `"${"x".repeat(300)}`), at("K1"));
    expect(formula).toBe(`=HW1F.CALIBRATE(B5:C6, "65bp", """${"x".repeat(254)}"&"${"x".repeat(46)}")`);
    await expect(formulaOf(host, await call(area, "x".repeat(8200)), at("K1"))).rejects.toThrow("8,192");
  });

  test("a run is out of date once a cell or an option differs", async () => {
    const before = await call(area);
    expect(haveSameInputs(before, await call(put("H5", table)))).toBe(true);
    expect(haveSameInputs(before, await call(area, "a=1%"))).toBe(false);
    expect(haveSameInputs(before, await call(put("H5", [table[0], ["1Y", 0.0200001]])))).toBe(false);
  });
});
