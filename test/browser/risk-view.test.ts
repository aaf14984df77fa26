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

test("a book on a market's own quotes is split by kind of factor", async () => {
  const market = [
    ["Valuation date", "2026-03-02", "", ""],
    ["Name", "Type", "Tenor", "Quote"],
    ["SOFR", "ois", "2Y", 0.034],
    ["ESTR", "ois", "2Y", 0.02],
    ["EURUSD", "spot", "", 1.16],
  ];
  const trades = [
    ["Type", "Underlying", "Notional", "Tenor", "Strike"],
    ["forward", "EURUSD", 1e7, "18M", 1.18],
  ];
  const history = [
    ["SOFR 2Y", "ESTR 2Y", "EURUSD"],
    ...Array.from({ length: 14 }, (_, i) => [
      0.034 + Math.sin(i * i) / 1e3,
      0.02 + Math.cos(i) / 1e3,
      1.16 + Math.sin(2 * i) / 50,
    ]),
  ];
  const placed = (table, top) =>
    table.flatMap((row, r) => row.flatMap((cell, c) => (cell === "" ? [] : [[`${"ABCDE"[c]}${top + r}`, cell]])));
  await playground.page.emulateMedia({ colorScheme: "light" });
  await playground.newSheet(
    "Mixed",
    Object.fromEntries([...placed(market, 1), ...placed(trades, 7), ...placed(history, 10)]),
  );
  await playground.bind("Curve", "A1:D5");
  await playground.bind("Trades", "A7:E8");
  await playground.enter("Volatilities", "");
  await playground.bind("History of rates or quotes", "A10:C24");
  await text("14 rows × 3 series").waitFor();
  await playground.pane.getByRole("checkbox", { name: "Also by kind of factor" }).press("Space");
  await playground.button("Run").click();
  await text("By kind of factor, each moved alone").waitFor();
  const expected = await spill("RISK.HISTORICAL", market, trades, "", history, "kinds");
  const [rates, fx] = expected.slice(-2).map((row) => Number(row[2]));
  expect([(await figures("Rates"))[1], (await figures("FX"))[1]]).toEqual([cash(rates), cash(fx)]);
  expect((await figures("Diversification"))[1]).toBe(cash(Number(expected[2][1]) - rates - fx));
  expect(await overflow(playground.page)).toBe(0);
  expect(await violations(playground.page)).toEqual([]);
});

test("the back-test lists the example's exceptions", async () => {
  await choose("Scenarios", "Past days (back-test)");
  await playground.tryExample("Risk");
  await playground.button("Run").click();
  await playground.pane.getByRole("img", { name: /^Daily P&L against VaR/ }).waitFor();
  const days = (await playground.read("M57:N176")) as number[][];
  const exceptions = days.flatMap(([profit, valueAtRisk], i) => (-profit > valueAtRisk ? [String(i + 1)] : []));
  expect(exceptions.length).toBeGreaterThan(0);
  const listed = playground.pane.getByRole("group", { name: "Exceptions", exact: true }).getByRole("rowheader");
  expect(await listed.allTextContents()).toEqual(exceptions);
  expect(await figures("Zone")).toEqual([await playground.value("K63")]);
  expect(await overflow(playground.page)).toBe(0);
  expect(await violations(playground.page)).toEqual([]);
});
