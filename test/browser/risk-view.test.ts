import { spill } from "../support/sheet";
import { overflow, violations } from "./accessibility";
import { Site } from "./browser";
import { holds } from "./holds";
import { Playground } from "./playground";

let site: Site, playground: Playground;

beforeAll(async () => {
  site = await Site.start();
  playground = await Playground.open(site);
});
afterEach(() => expect(playground.faults.splice(0)).toEqual([]));
afterAll(() => site?.stop());

const text = (words) => playground.pane.getByText(words);
const choose = (name, label) => playground.pane.getByRole("combobox", { name, exact: true }).selectOption({ label });
const figures = (name) =>
  playground.pane
    .getByRole("row")
    .filter({ has: playground.page.getByRole("rowheader", { name, exact: true }) })
    .getByRole("cell")
    .allTextContents();
const cash = (value) => Math.round(value).toLocaleString("en-US");

test("two clicks give the example sheet's VaR and ES, marked on the histogram, with full revaluation beside", async () => {
  await playground.tryExample("Risk");
  const [valueAtRisk, shortfall] = [await playground.number("F20"), await playground.number("F21")];
  await playground.button("Run").press("Enter");
  await text("Over all 10,000 scenarios").waitFor();
  const [vars, shortfalls] = [await figures("VaR"), await figures("ES")];
  expect([vars[0], shortfalls[0]]).toEqual([cash(valueAtRisk), cash(shortfall)]);
  const histogram = playground.pane.getByRole("img", { name: /^Histogram/ });
  expect(await histogram.textContent()).toContain(`VaR 99%: ${vars[1]}`);
  expect(await histogram.textContent()).toContain(`ES 97.5%: ${shortfalls[1]}`);
  expect(await figures("Time")).toEqual([expect.stringMatching(/\d m?s$/), expect.stringMatching(/\d m?s$/)]);
  expect((await figures("Error, measured"))[0]).toMatch(/^<?0(\.0\d+)?%$/);
  expect(await overflow(playground.page)).toBe(0);
  expect(await violations(playground.page)).toEqual([]);
});

test("Cancel ends full revaluation, and keeps the proxy's result", async () => {
  await playground.unfold("Options");
  await playground.addOption("paths", "100000");
  await text("Run again").waitFor();
  await playground.button("Run").click();
  await text("P&L in 100,000 scenarios (proxy)").waitFor();
  await playground.pane.getByRole("progressbar", { name: "Full revaluation" }).waitFor();
  await playground.button("Cancel").click();
  expect(await playground.pane.getByRole("progressbar").count()).toBe(0);
  expect(await figures("VaR")).toHaveLength(1);
  await text(/scenarios that it repriced/).waitFor();
});

test("historical scenarios run by all three methods, and are written as a formula", async () => {
  await choose("Scenarios", "Historical");
  await playground.pane.getByRole("checkbox", { name: "Switch" }).press("Space");
  await playground.button("Run").click();
  await text("P&L in 110 scenarios (full)").waitFor();
  await playground.pane.getByRole("img", { name: "QQ plot of switch against full" }).waitFor();
  await choose("Table", "Full: figures");
  await choose("Write as", "Live formula");
  await playground.writeAt("R5");
  const args = await Promise.all(["B19:C24", "B5:I14", "C27", "B56:F176"].map((area) => playground.read(area)));
  const expected = await spill("RISK.HISTORICAL", ...args, "method=full");
  await holds(playground, "R5", expected, 0);
  expect((await figures("VaR"))[2]).toBe(cash(expected[1][1]));
});

test("a bad trade is named as text, with a link to its row", async () => {
  await playground.type("B6", "<img src=x>");
  await playground.type("E6", "lots");
  await playground.unfold("Inputs");
  await text(/cannot read "lots"/).waitFor();
  await playground.button("Run").click();
  const alert = playground.pane.getByRole("alert").filter({ hasText: /^trades, .*<img src=x>/ });
  await alert.getByRole("button", { name: "Go to B6:I6" }).waitFor();
  expect(await playground.pane.locator("img").count()).toBe(0);
  await playground.page.emulateMedia({ colorScheme: "dark" });
  expect(await violations(playground.page)).toEqual([]);
});
