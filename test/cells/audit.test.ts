import { catalogue } from "../../src/worksheet/catalogue";
import { beside, down, expectClose, number, partly, refusal, spill } from "../support/sheet";

const EUR = [
  ["Valuation date", "2026-03-02", ""],
  ["Convention", "EUR", ""],
  ["Source", "Broker", ""],
  ["Maturity", "Zero", "Comment"],
  ["10Y", 0.03, "close"],
];
const VOLS = [
  ["Source", "Screen", ""],
  ["Expiry", "Tenor", "Vol"],
  ["5Y", "10Y", 0.007],
];
const withOptions = catalogue.filter((description) => "options" in description.arguments);
const exampleWith = ({ example, argumentNames }, option) => {
  const at = argumentNames.indexOf("options");
  return Object.assign([...example], { [at]: `${String(example[at] ?? "").replace(/output=[^;]*/, "")}; ${option}` });
};
const valueOf = (audit, item) => audit.find((row) => row[1] === item)?.[3];

test.each(withOptions.map((description) => [description.name, description]))(
  "%s has an audit, and its example is strict",
  async (name, description) => {
    const [header, ...rows] = await spill(name, ...exampleWith(description, "output=audit"));
    expect(header).toEqual(["Argument", "Item", "Status", "Value"]);
    expect(rows.filter((row) => row[2] === "method").length).toBeGreaterThan(0);
    for (const [argument, , status] of rows)
      if (status === "read" || status === "ignored") expect(description.argumentNames).toContain(argument);
    expect(await spill(name, ...exampleWith(description, "strict=true"))).toEqual(
      await spill(name, ...exampleWith(description, "")),
    );
  },
);

test("an audit says what became of each label, and what was resolved", async () => {
  const audit = await spill("SWAPTION.BACH", EUR, "5Y", "10Y", "ATM", VOLS, "notional=2; output=audit");
  expect(audit).toEqual(
    expect.arrayContaining([
      ["curve", "Convention", "read", "EUR"],
      ["curve", "Source", "ignored", "Broker"],
      ["curve", "Zero", "read", ""],
      ["curve", "Comment", "ignored", ""],
      ["curve", "Compounding", "default", "continuous"],
      ["vol", "Source", "ignored", "Screen"],
      ["vol", "Vol type", "default", "normal"],
      ["options", "notional", "read", 2],
      ["options", "type", "default", "payer"],
      ["", "5Y from today", "resolved", "2031-03-03"],
      ["", "Leg", "resolved", "2031-03-05 to 2041-03-05, every 12M, 30/360"],
      ["", "Vol", "resolved", 0.007],
    ]),
  );
  expectClose(valueOf(audit, "Forward"), await number("SWAP.RATE", EUR, "2031-03-05", "10Y"), 1e-12);
  expect(valueOf(await spill("CDS.SPREAD", 0.03, 0.01, 5, "output=audit"), "recovery")).toBe(0.4);
  expect(valueOf(await spill("SWAP.RATE", 0.03, 0, 5, "output=audit"), "frequency")).toBe("12M");
});

test("an audit gives the change on a finer grid", async () => {
  const args = [0.03, [[0.5, 0.01, 0.05, 0.008, -0.7]], 2, 5, 0.03];
  const change = Math.abs(
    (await number("HW2F.BERMUDAN", ...args, "refinement=2")) - (await number("HW2F.BERMUDAN", ...args)),
  );
  expect(change).toBeGreaterThan(0);
  expect(valueOf(await spill("HW2F.BERMUDAN", ...args, "output=audit"), "Change on a grid twice as fine")).toBe(change);
  const tranche = valueOf(
    await spill("CDO.SPREAD", 0.03, "60bp", 5, 0.03, 0.06, 0.3, "output=audit"),
    "Change on a grid twice as fine",
  );
  expect(tranche).toBeGreaterThan(0);
  expect(tranche).toBeLessThan(1e-6);
});

test("strict refuses a note, in a table that is read at once or later", async () => {
  expect(await refusal("SWAP.RATE", EUR, 0, 5, "strict=true")).toMatch(/curve: "Source" is not read/);
  expect(await refusal("SWAPTION.BACH", 0.03, 5, 10, "ATM", VOLS, "strict")).toMatch(/vol: "Source" is not read/);
});

test.each([
  ["HW1F.CALIBRATE", (table) => ["HW1F.ZC", 0.03, table, 5, 0, 0]],
  ["HW2F.CALIBRATE", (table) => ["HW2F.ZC", 0.03, table, 5, 0, 0, 0]],
  ["LMM.CALIBRATE", (table) => ["LMM.SWAPTIONVOL", 0.03, table, 1, 1, "ATM"]],
  ["SHORTRATE.CALIBRATE", (table) => ["SHORTRATE.CAP", 0.03, table, 5, 0.03]],
  ["LMN.CALIBRATE", (table) => ["LMN.CDS", 0.03, table, 5]],
  ["SABR.CALIBRATE", (table) => ["SABR.VOL", 0.03, 0.03, 1, table]],
  ["SABR.CUBE", (table) => ["SWAPTION.BACH", 0.03, 5, 5, "ATM", table]],
  ["CAP.STRIP", (table) => ["CAP.BACH", 0.03, 2, 0.03, table]],
  ["CURVE.FIT", (table) => ["SWAP.RATE", table, 0, 5]],
  ["CURVE.BOOTSTRAP", (table) => ["SWAP.RATE", table, 0, 5]],
  ["CDS.BOOTSTRAP", (table) => ["CDS.SPREAD", 0.03, table, 5]],
  ["MERTON.SOLVE", (table) => ["MERTON.SURVIVAL", 0.03, table, 5]],
  ["CDO.BASECORR", (table) => ["CDO.SPREAD", 0.04, "37bp", 5, 0.03, 0.06, table]],
  ["CDO.SMILE", (table) => ["CDO.SPREAD", 0.04, "37bp", 5, 0.03, 0.06, table]],
  ["CDO.OPTIMISE", (table) => ["CDO.SPREAD", 0.04, "37bp", 5, 0.03, 0.06, table]],
  ["CDO.TRANCHELETS", (table) => ["CDO.SPREAD", 0.04, "37bp", 5, 0.03, 0.06, table]],
])("what %s spills reads back under strict", async (source, use) => {
  const [name, ...args] = use(await spill(source, ...catalogue.find(({ name }) => name === source).example));
  expect(await spill(name, ...args, "strict=true")).toEqual(await spill(name, ...args));
});

describe("one element of a range", () => {
  test("with no answer is an error by itself", async () => {
    const { spill: cells, messages } = await partly(
      "OPTION.IMPLIEDVOL",
      0.03,
      down(0.03, 0.01, 0.03, 0.03),
      1,
      down(0.004, 0.015, "n/a", "#N/A"),
    );
    expect(cells).toEqual(down(await number("OPTION.IMPLIEDVOL", 0.03, 0.03, 1, 0.004), "#N/A", "#VALUE!", "#VALUE!"));
    expect(messages).toEqual([
      expect.stringMatching(/^price: .*intrinsic/),
      expect.stringMatching(/^price, row 3: cannot read/),
      expect.stringMatching(/^price, row 4: .*#N\/A/),
    ]);
  });

  const LMM = [
    ["sigma", 0.2],
    ["Horizon", 10],
  ];
  test.each([
    ["CURVE.DF", (range) => [0.03, range], 2, -1],
    ["OPTION.BACH", (range) => [0.03, range, 1, 0.007], 0.03, 65],
    ["CDO.SPREAD", (range) => [0.03, "60bp", 5, 0.03, range, 0.3], 0.06, 0.02],
    ["LMM.SWAPTION", (range) => [0.03, LMM, range, 2, "ATM", "paths=200"], 2, -1],
    ["LMM.SWAPTIONVOL", (range) => [0.03, LMM, range, 2, "ATM"], 2, 0],
    ["DATES.ADD", (range) => [range, "1M"], 46000, 5],
  ])("leaves the others of %s their places", async (name, args, good, bad) => {
    const expected = await number(name, ...args(good));
    expect((await partly(name, ...args(down(bad, null, good)))).spill).toEqual(down("#VALUE!", "", expected));
  });

  test("keeps its row in a table", async () => {
    const { spill: table } = await partly(
      "LMN.BOND",
      0.03,
      [[0.003, 0.3, 0.05, 0.01]],
      down(-1, null, 5),
      0.04,
      "output=all",
    );
    expect(table.map((row) => [row[2], row.at(-1)])).toEqual([
      ["Price", "Status"],
      ["#VALUE!", ""],
      ["", ""],
      [expect.any(Number), "ok"],
    ]);
  });
});

test("a swaption and a cap show what they were priced with", async () => {
  const details = await spill("SWAPTION.BACH", 0.03, 5, 10, "ATM+25bp", VOLS, "details; notional=100");
  const [forward, annuity] = [
    await number("SWAP.RATE", 0.03, 5, 10),
    100 * (await number("SWAP.RATE", 0.03, 5, 10, "output=annuity")),
  ];
  const price = annuity * (await number("OPTION.BACH", forward, forward + 0.0025, 5, 0.007));
  expect(details.map(([label]) => label)).toEqual(["Price", "Strike rate", "Forward", "Annuity", "Vol"]);
  expectClose(
    details.map(([, value]) => value as number),
    [price, forward + 0.0025, forward, annuity, 0.007],
    1e-12,
  );

  const caplets = [
    ["Expiry", "Vol"],
    [0.5, 0.005],
    [2.5, 0.009],
  ];
  const cap = await spill("CAP.BACH", 0.03, 3, 0.032, caplets, "details");
  expectClose(await number("CAP.BACH", 0.03, 3, 0.032, beside(cap, "Vol")), beside(cap, "Price") as number, 1e-10);
});
