import { beside, spill, under } from "../support/sheet";
import { overflow, violations } from "./accessibility";
import { Site } from "./browser";
import { eventually } from "./eventually";
import { holds } from "./holds";
import { Playground } from "./playground";

let site: Site, playground: Playground;

beforeAll(async () => {
  site = await Site.start();
  playground = await Playground.open(site);
});
afterEach(() => expect(playground.faults.splice(0)).toEqual([]));
afterAll(() => site?.stop());

const MARKUP = "<img src=x>";
const screen = () => playground.pane.getByRole("tabpanel");
const text = (words) => screen().getByText(words);
const chart = (name) => screen().getByRole("img", { name });
const choose = (name, label) => screen().getByRole("combobox", { name, exact: true }).selectOption({ label });
const cells = (table, name) =>
  screen()
    .getByRole("group", { name: table })
    .getByRole("row")
    .filter({ has: playground.page.getByRole("rowheader", { name, exact: true }) })
    .getByRole("cell")
    .allTextContents();
const cash = (value) => Math.round(value).toLocaleString("en-US");
const read = (...areas) => Promise.all(areas.map((area) => playground.read(area)));

/** Presses a button from the keyboard, and waits for a whole result that is up to date. */
async function run(button) {
  await playground.button(button).press("Enter");
  await screen().getByRole("button", { name: "Write to sheet" }).first().waitFor();
  await text("Run again").waitFor({ state: "hidden" });
  await screen().getByRole("progressbar").waitFor({ state: "hidden" });
}

async function cancel() {
  await screen().getByRole("progressbar").waitFor();
  await playground.button("Cancel").click();
  expect(await screen().getByRole("progressbar").count()).toBe(0);
}

async function isSound(media) {
  await playground.page.emulateMedia({ colorScheme: "light", contrast: "no-preference", ...media });
  expect(await screen().locator("img").count()).toBe(0);
  expect(await overflow(playground.page)).toBe(0);
  expect(await violations(playground.page)).toEqual([]);
}

describe("Exposure", () => {
  test("two clicks give the example's CVA, with and without netting and collateral", async () => {
    await playground.tryExample("Exposure");
    for (const address of ["I6", "I7", "I8"]) await playground.type(address, MARKUP);
    await run("Run");
    const book = await read("C15", "B5:J8", "E15:F16", "C16");
    const [agreements] = await read("B11:F12");
    const options = "step=3M; paths=2000";
    const expected = await Promise.all([
      spill("XVA.CVA", ...book, `${options}; netting=none`),
      spill("XVA.CVA", ...book, options),
      spill("XVA.CVA", ...book, options, agreements),
    ]);
    const totals = expected.map((table) => cash(beside(table, "Total")));
    expect(await cells("Figures under Hull-White", "CVA")).toEqual(totals);
    expect(await chart("Profile of EE").locator("g[aria-label=line] path").count()).toBe(3);
    await choose("Basis", "Gross");
    await chart("Fan of Hull-White, gross").waitFor();
    expect(await cells("CVA by counterparty", MARKUP)).toEqual([totals[0]]);
    await isSound({});

    await choose("Table", "CVA, collateralised");
    await choose("Write as", "Live formula");
    await playground.writeAt("L5");
    await holds(playground, "L5", expected[2], 3);
  });

  test("Cancel keeps the last result, and a bad range is named with a link", async () => {
    const before = await cells("Figures under Hull-White", "CVA");
    await playground.unfold("Options");
    await screen().getByRole("combobox", { name: "paths", exact: true }).fill("1000000");
    await playground.button("Run").click();
    await cancel();
    await text("Run again").waitFor();
    expect(await cells("Figures under Hull-White", "CVA")).toEqual(before);
    await playground.type("C12", MARKUP);
    await playground.button("Run").click();
    await text(/^agreements, row 2, Threshold: cannot read "<img src=x>"/).waitFor();
    await playground.button("Go to B12:F12").waitFor();
  });

  test("two models stand side by side", async () => {
    await playground.button("Try two models").click();
    await screen().getByRole("button", { name: "Inputs Hull-White against CIR++" }).waitFor();
    await run("Run");
    const book = await read("C9", "B5:G6", "I9:J13");
    const expected = await spill("XVA.EXPOSURE", ...book, "step=3M; paths=2000; output=all");
    expect((await cells("Figures under CIR++", "EEPE")).at(-1)).toBe(cash(beside(expected, "EEPE")));
    expect(await chart(/^Fan of (HW1F|CIR\+\+), netted/).count()).toBe(2);
  });

  test("a mixed book takes its credit from the market, and shows funding and the regression", async () => {
    await playground.button("Try a mixed book").click();
    await screen().getByRole("button", { name: "Inputs CVA of a mixed book" }).waitFor();
    await run("Run");
    const [onSheet] = await read("B19:C24");
    for (const [figure, setting] of Object.entries({ CVA: "Total", FCA: "Total FCA", FBA: "Total FBA" }))
      expect((await cells("Figures under Hybrid", figure)).at(-1)).toBe(cash(beside(onSheet, setting)));
    await text("Valued by regression: Callable").waitFor();
  });
});

describe("Surfaces", () => {
  const expected = async (options) => {
    const [curve, vols, carry, spot] = await read("C14", "B5:G11", "C15", "C16");
    return spill("VOL.FIT", curve, vols, options, carry, spot);
  };

  test("two clicks give a heat map and a smile of the example's surface", async () => {
    await playground.tryExample("Surfaces");
    await run("Fit");
    const models = under(await expected("terms=1,M,T,MT,M2,T2; output=fit"), "Model");
    expect(await cells("Model (%)", "3M")).toEqual(models.slice(0, 5).map((vol) => (100 * vol).toFixed(1)));
    await choose("Heat map", "Market");
    expect(await cells("Market (%)", "1Y")).toEqual(["25.9", "23.1", "20.6", "18.6", "17.3"]);
    await choose("Expiry", "1Y");
    expect(await chart("Market against model").locator("title").first().textContent()).toContain("80: market 25.900");
  });

  test("terms from the front are fitted, and the surface is written", async () => {
    await playground.button("Choose terms").click();
    await chart("Error against the number of terms").waitFor();
    const button = screen().getByRole("button", { name: /^Fit / }).nth(2);
    const terms = (await button.getAttribute("aria-label"))!.slice("Fit ".length);
    await button.press("Enter");
    const result = screen().getByRole("region", { name: "Result" });
    await text(`Terms ${terms}, fitted to 30 equity quotes`).waitFor();
    await result.locator("[aria-busy=false]").waitFor();
    expect(await text("Run again").count()).toBe(0);
    await isSound({ colorScheme: "dark" });
    await playground.select("V5");
    await result.getByRole("button", { name: "Write to sheet" }).click();
    await holds(playground, "V5", await expected(`terms=${terms}`));
  });

  test("a search is cancelled, and a bad quote is named as text", async () => {
    // Enough quotes to keep a full search going for seconds.
    const strikes = Array.from({ length: 20 }, (_, k) => 80 + 2 * k);
    const smile = (months) => [`${months}M`, ...strikes.map((strike) => (200 - strike) / 500)];
    const grid = [["Expiry", ...strikes], ...Array.from({ length: 50 }, (_, t) => smile(t + 1))];
    await playground.paste("B45", { "text/plain": grid.map((row) => row.join("\t")).join("\n") });
    await playground.number("V95");
    await playground.unfold("Inputs");
    await playground.bind("Volatilities", "B45:V95");
    await playground.unfold("Search options");
    await playground.addOption("draws", "100");
    await playground.addOption("method", "full");
    await playground.button("Choose terms").click();
    await cancel();
    await playground.type("D47", MARKUP);
    await playground.button("Fit").click();
    await text(/^vols, row 3.*cannot read "<img src=x>"/).waitFor();
  });
});

describe("Forecasts", () => {
  test("two clicks give fans that end at the example sheet's figures", async () => {
    await playground.tryExample("Forecasts");
    await run("Forecast");
    const mean = await playground.number("E18");
    await choose("Instrument", "10Y swap");
    expect(Number(await cells("Value at the horizon", "Mean after 13 steps"))).toBe(Number(mean.toPrecision(4)));
    expect(await chart("Fan of 10Y swap").locator("g[aria-label=area]").count()).toBe(2);
    // The history, the median and the mean.
    expect(await chart("Fan of rates.beta0").locator("g[aria-label=line]").count()).toBe(3);
  });

  test("Cancel ends the pricing, and keeps the forecast of the series", async () => {
    await playground.unfold("Options");
    await playground.addOption("paths", "300000");
    await playground.button("Forecast").click();
    await screen().getByRole("progressbar", { name: "Pricing" }).waitFor();
    await cancel();
    expect(await chart(/^Fan of/).count()).toBe(1);
  });

  test("a user's own series is forecast by a live formula, and a bad one is refused", async () => {
    const series = [[MARKUP], ...Array.from({ length: 40 }, (_, t) => [100 + ((t * t) % 17)])];
    await playground.paste("B30", { "text/plain": series.join("\n") });
    await playground.number("B70");
    await playground.unfold("Inputs");
    await playground.bind("History", "B30:B70");
    await text("The example's options no longer apply: lags=1; drift=zero").waitFor();
    await playground.enter("Instruments", "");
    await playground.button("Forecast").click();
    await text(/^steps: 3M needs the length of a step/).waitFor();
    await playground.enter("Horizon", "5");
    await text("5 steps ahead").waitFor();
    await run("Forecast");
    await eventually(async () => expect(await chart(`Fan of ${MARKUP}`).textContent()).toContain(MARKUP));
    await isSound({ colorScheme: "dark", contrast: "more" });
    await choose("Write as", "Live formula");
    await playground.writeAt("C30");
    const model = await spill("ESG.FIT", series);
    await holds(playground, "C30", await spill("ESG.FORECAST", model, 5, "output=fan"));
  });
});
