import { spill } from "../support/sheet";
import { overflow, violations } from "./accessibility";
import { Site } from "./browser";
import { eventually } from "./eventually";
import { holds } from "./holds";
import { Playground } from "./playground";

let site: Site, playground: Playground, quotes, smile;

beforeAll(async () => {
  site = await Site.start();
  playground = await Playground.open(site);
});
afterEach(() => expect(playground.faults.splice(0)).toEqual([]));
afterAll(() => site?.stop());

const INDEX = [0.035, 0.0045, "5Y"];
const text = (words) => playground.pane.getByText(words);
const slider = (strike) => playground.pane.getByRole("slider", { name: `Base correlation at ${strike}` });
const spreads = () => playground.pane.getByRole("img", { name: "Tranchelet spreads by strike" });
const scoreRow = (method) => playground.pane.getByRole("row", { name: new RegExp(`^${method} `) });
const choose = (name, label) => playground.pane.getByRole("combobox", { name, exact: true }).selectOption({ label });

/** Waits until the method's row has the formula's violations and defect, and gives the formula's table. */
async function scores(method, correlation) {
  const table = await spill("CDO.TRANCHELETS", ...INDEX, correlation, `interpolation=${method}; output=all`);
  const expected = [String(table[0][1]), (1e4 * Number(table[1][1])).toFixed(1)];
  await eventually(async () =>
    expect((await scoreRow(method).getByRole("cell").allTextContents()).slice(1)).toEqual(expected),
  );
  return table;
}

test("one click shows the example's smile, with the formula's scores and a cross on each arbitrage", async () => {
  await playground.tryExample("Smile lab");
  quotes = await playground.read("B5:E10");
  smile = (await spill("CDO.BASECORR", ...INDEX, quotes)).map((row) => row.slice(0, 2));
  expect(await slider("9%").getAttribute("aria-valuetext")).toBe(`${(100 * smile[3][1]).toFixed(1)}%`);
  await scores("bezier", quotes);
  const rows = [...(await scores("linear", quotes)), ...(await scores("steffen", quotes))];
  const breaches = rows.filter((row) => /spread/.test(String(row[5]))).length;
  expect(breaches).toBeGreaterThan(0);
  expect(await spreads().locator("[aria-label=arbitrage]").count()).toBe(breaches);
  await eventually(async () => expect(await spreads().locator("[aria-label=bounds]").count()).toBe(60));
  await playground.unfold("Where the arbitrage is");
  await text(/^steffen: .*spread rises at 22-22.5%/).waitFor();
});

test("the charts redraw during a drag, and end at the last position", async () => {
  const { mouse } = playground.page;
  await slider("9%").scrollIntoViewIfNeeded();
  const { x, y, width, height } = (await slider("9%").boundingBox())!;
  const before = await spreads().innerHTML();
  await mouse.move(x + 0.4 * width, y + height / 2);
  await mouse.down();
  await mouse.move(x + 0.3 * width, y + height / 2, { steps: 5 });
  await eventually(async () => expect(await spreads().innerHTML()).not.toBe(before));
  await mouse.move(x + 0.45 * width, y + height / 2, { steps: 5 });
  await mouse.up();
  const dropped = Number(await slider("9%").inputValue());
  await playground.page.keyboard.press("ArrowLeft");
  smile[3][1] = (dropped - 1) / 1000;
  await scores("steffen", smile);
  await scores("integral", smile);
});

test("a method is overlaid, and written as a formula on the moved smile", async () => {
  await playground.pane.getByRole("checkbox", { name: "spline" }).press("Space");
  await eventually(async () => expect(await spreads().locator("[aria-label=line]").count()).toBe(3));
  await choose("Table", "Smile, spline");
  await choose("Write as", "Live formula");
  await playground.writeAt("N5");
  await holds(playground, "N5", await spill("CDO.SMILE", ...INDEX, smile, "interpolation=spline"));
  expect(await playground.value("B5")).toBe("Attach");
});

test("the fit and the optimiser remove the arbitrage, and a move drops the optimised smile", async () => {
  await playground.button("Reset").click();
  await playground.button("Arbitrage-free fit").click();
  expect((await scores("arbitrage-free", quotes))[0][1]).toBe(0);
  await playground.button("Optimise").click();
  await text("Optimised from steffen").waitFor();
  expect(await scoreRow("optimised").getByRole("cell").allTextContents()).toEqual(["optimised", "0", "0.0"]);
  await choose("Table", "Smile, optimised");
  await playground.writeAt("R5");
  await holds(playground, "R7", [
    ["Violations before", 2],
    ["Violations", 0],
  ]);
  expect(await overflow(playground.page)).toBe(0);
  expect(await violations(playground.page)).toEqual([]);
  await slider("3%").press("ArrowRight");
  await scoreRow("optimised").waitFor({ state: "hidden" });
  await playground.button("Arbitrage-free fit").click();
});

test("Cancel ends the optimiser", async () => {
  await playground.unfold("Options");
  await playground.addOption("search", "annealing");
  await playground.addOption("width", "0.15%");
  await playground.pane.locator("[aria-label=Smile][aria-busy=false]").waitFor();
  await playground.button("Optimise").click();
  await playground.button("Cancel").click();
  expect(await playground.pane.getByRole("progressbar", { name: "Optimising" }).count()).toBe(0);
  expect(await scoreRow("optimised").count()).toBe(0);
  await playground.button("Remove width").click();
});

test("a bad cell unfolds the inputs and stays text, and a smile is taken as well as quotes", async () => {
  await playground.type("D8", "<img src=x>");
  await text(/cannot read "<img src=x>"/).waitFor();
  expect(await playground.pane.locator("img, input[type=range]").count()).toBe(0);
  await playground.enter("Smile or quotes", "30%");
  await text("One correlation has no smile").waitFor();
  await playground.paste("U5", { "text/plain": "Detach\tCorrelation\n0.03\t0.2\n0.07\t0.3" });
  await playground.bind("Smile or quotes", "U5:V7");
  await text("2 base correlations, to 7%").waitFor();
  await scores("spline", await playground.read("U5:V7"));
  await playground.page.emulateMedia({ colorScheme: "dark" });
  expect(await violations(playground.page)).toEqual([]);
});
