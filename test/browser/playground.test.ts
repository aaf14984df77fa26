import { spill } from "../support/sheet";
import { Site } from "./browser";
import { eventually } from "./eventually";
import { Playground } from "./playground";

let site: Site, playground: Playground;

beforeAll(async () => {
  site = await Site.start();
  playground = await Playground.open(site);
});
afterEach(() => expect(playground.faults.splice(0)).toEqual([]));
afterAll(() => site?.stop());

const holds = (address, expected) =>
  eventually(async () => expect(await playground.value(address)).toBeCloseTo(expected, 10));

test("it opens on Quick start, with all four results", async () => {
  for (const address of ["F11", "I11", "L11", "I15", "I20"])
    expect(await playground.number(address)).toBeGreaterThan(0);
});

test.each([
  ["SWAPTION.BACH", 30, '5,10,"ATM",0.0065'],
  ["HW2F.ZC", 31, "{0.5,0.01,0.05,0.008,-0.7},10"],
  ["LMN.CDS", 32, "{0.004,0.35,0.07,0.008},5"],
  ["CDO.SPREAD", 33, "0.006,5,0.03,0.06,0.3"],
])("%s, typed in, follows its input", async (name, row, rest) => {
  const args = JSON.parse(`[${rest.replace("{", "[[").replace("}", "]]")}]`);
  const [[[before]], [[after]]] = await Promise.all([0.02, 0.04].map((rate) => spill(name, rate, ...args)));
  expect(before).not.toBeCloseTo(after as number, 7);

  await playground.type(`B${row}`, "0.02");
  await playground.type(`C${row}`, `=${name}(B${row},${rest})`);
  await holds(`C${row}`, before);
  await playground.type(`B${row}`, "0.04");
  await holds(`C${row}`, after);
});

test("an error cell shows its message while it is selected", async () => {
  await playground.type("F8", "65");
  await playground.select("F11");
  await playground.message.getByText("F11 is #VALUE! vol: 65 is too large").waitFor();
  await playground.type("F8", "65bp");
  await playground.number("F11");
  await playground.select("F11");
  await eventually(async () => expect(await playground.message.textContent()).toBe(""));
});

test("the pane calibrates LMN, and writes what the formula gives", async () => {
  const { pane } = playground;
  await playground.bind("Curve", "B5:C11");
  await playground.bind("CDS quotes", "E5:F7");
  await playground.button("Calibrate").click();
  await pane.getByRole("alert").getByText(/^cds/).waitFor();

  await playground.bind("CDS quotes", "B14:C20");
  await playground.button("Calibrate").click();
  await pane.getByLabel("Market against model").waitFor();
  expect(await pane.getByLabel("Market against model").locator("circle").count()).toBe(6);

  await playground.select("K14");
  await playground.button("Write to sheet").click();
  const expected = await spill("LMN.CALIBRATE", await playground.read("B5:C11"), await playground.read("B14:C20"));
  await pane.getByText(/^Written to/).waitFor();
  const written = await playground.read(`K14:L${13 + expected.length}`);
  expect(written).toEqual(
    expected.map((row) => row.map((cell) => (typeof cell === "number" ? expect.closeTo(cell, 6) : cell))),
  );
});

test("it asks before it overwrites", async () => {
  await playground.select("B5");
  await playground.button("Write to sheet").click();
  await playground.button("Keep").click();
  expect(await playground.value("B5")).toBe("Maturity");
  await playground.select("B30");
  await playground.button("Write to sheet").click();
  await playground.button("Overwrite").click();
  await eventually(async () => expect(await playground.value("B30")).toBe("alpha"));
});
