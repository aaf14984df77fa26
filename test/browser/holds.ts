import { addressOf, placeOfAddress } from "../../src/cells/address";
import { eventually } from "./eventually";
import type { Playground } from "./playground";

/** Waits until the cells from `address` on hold the table. Node's mathematics may differ from Chromium's in the last bits. */
export function holds(playground: Playground, address: string, table: readonly (readonly unknown[])[], digits = 6) {
  const area = addressOf({ ...placeOfAddress(address), rows: table.length, columns: table[0].length });
  const close = table.map((row) => row.map((cell) => (typeof cell === "number" ? expect.closeTo(cell, digits) : cell)));
  return eventually(async () => expect(await playground.read(area)).toEqual(close));
}
