import { addressOf, placeOfAddress } from "../../src/cells/address";
import { FormulaSheet } from "../support/formulas";
import { expectClose } from "../support/sheet";

test.each([
  ["A1", 0, 0],
  ["Z9", 8, 25],
  ["AA10", 9, 26],
  ["XFD1048576", 1048575, 16383],
])("%s is an address", (address, row, column) => {
  expect(placeOfAddress(address)).toEqual({ row, column });
  expect(addressOf({ row, column })).toBe(address);
});

test("reads literals, arrays, references, names, spills and nested calls", async () => {
  const sheet = new FormulaSheet({ Curve: [[0.03]] });
  sheet.put("A1", [[1], ["2Y"]]);
  await sheet.enter("B1", "=CURVE.ZERO(3%, $A$1:A2, )");
  for (const formula of ['=CURVE.DF(Curve, {1;"2Y"})', "=CURVE.DF(CURVE.ZERO(B2, 7), A1:A2)"])
    expectClose((await sheet.evaluate(formula)).flat() as number[], [Math.exp(-0.03), Math.exp(-0.06)], 1e-14);
  expect(await sheet.evaluate("=B1#")).toHaveLength(2);
});

test("throws on an error, a blocked spill, a stale read and what it cannot read", async () => {
  const sheet = new FormulaSheet();
  sheet.put("A2", [[1]]);
  await expect(sheet.evaluate("=CURVE.DF(3%, C1)")).rejects.toThrow("#VALUE! maturity");
  await expect(sheet.enter("A1", "=CURVE.DF(3%, {1;2})")).rejects.toThrow("A2 is already in use");
  await expect(sheet.enter("C1", "=CURVE.DF(3%, 1)")).rejects.toThrow("after a formula has read it");
  await expect(sheet.evaluate("=CURVE.DF(3%, 1)*2")).rejects.toThrow("Cannot read *2");
});
