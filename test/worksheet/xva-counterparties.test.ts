import { expectClose, refusal, spill, under } from "../support/sheet";
import { book, hazard, HW1F } from "../support/xva";

const TWINS = book(...["Alder", "Birch"].map((name) => ["swap", "payer", 1e6, 0, "3Y", 0.03, name, "ISDA"]));
const args = (credit, agreements?) => [0.03, TWINS, HW1F, credit, "paths=200; step=6M", agreements];
const cva = async (credit, agreements?) => under(await spill("XVA.CVA", ...args(credit, agreements)), "CVA");
const HEADER = ["Counterparty", "Netting set", "Threshold"];

test("an agreement with a Counterparty is with that one alone, and one without serves the rest", async () => {
  const [bare] = await cva(0.01);
  expect(bare).toBeGreaterThan(0);
  expectClose(await cva(0.01, [HEADER, ["alder", "ISDA", 0]]), [0, bare], 1e-12);
  expectClose(await cva(0.01, [HEADER, ["", "ISDA", 0], ["Alder", "ISDA", "none"]]), [bare, 0], 1e-12);
  expect(await refusal("XVA.CVA", ...args(0.01, [HEADER, ["Cedar", "ISDA", 0]]))).toMatch(
    /agreements, row 2: no trade of that set has the Counterparty "Cedar"/,
  );
});

test("the terms of an agreement are read or refused, and do not pass for notes", async () => {
  const withColumn = (label) => [
    ["Netting set", "Threshold", label],
    ["ISDA", 0, 14],
  ];
  const delayed = await cva(0.01, withColumn("Margin period"));
  expect(delayed[0]).toBeGreaterThan(1);
  expect(await cva(0.01, withColumn("Cure period"))).toEqual(delayed);
  expect(await refusal("XVA.CVA", ...args(0.01, withColumn("Haircut")))).toMatch(/haircuts/);
  expect(await refusal("XVA.CVA", ...args(0.01, withColumn("Own MTA")))).toMatch(/an MTA for each side/);
  const above = [["Margin period", 14], HEADER, ["Alder", "ISDA", 0]];
  expect(await refusal("XVA.CVA", ...args(0.01, above))).toMatch(/needs the column Margin period/);
  const twoWay = [
    [...HEADER, "Type"],
    ["Alder", "ISDA", 0, "Two-way"],
  ];
  expect(await refusal("XVA.CVA", ...args(0.01, twoWay))).toMatch(/needs the column Own threshold/);
});

test("several names' quotes are not merged into one curve", async () => {
  const list = [
    ["Name", "Maturity", "Spread"],
    ["Alder", "5Y", 0.01],
    ["Birch", "10Y", 0.02],
  ];
  for (const credit of [list, list[0].map((_, j) => list.map((row) => row[j]))])
    expect(await refusal("XVA.CVA", ...args(credit))).toMatch(/credit: has both names and maturities/);
  const titled = [
    ["Name", "A proxy"],
    ["Maturity", "Spread"],
    ["5Y", 0.01],
  ];
  expectClose(await cva(titled), await cva(0.01), 1e-9);
});

test("an LGD does not leave the recovery at its default", async () => {
  const pool = [["Name", "Hazard", "LGD"], ...["Alder", "Birch"].map((name) => [name, 0.01, 0.9])];
  expect(await refusal("XVA.CVA", ...args(pool))).toMatch(/Give Recovery/);
  expect(await refusal("XVA.CVA", ...args([["LGD", 0.9], ...hazard(0.01)]))).toMatch(/row 1: "LGD" .*Give Recovery/);
});
