import { addressOf } from "../../src/cells/address";
import { functionOf, mainLabel } from "../../src/taskpane/calibrate/calibrator";
import { calibrators } from "../../src/taskpane/calibrate/calibrators";
import { spill } from "../support/sheet";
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

const text = (words) => playground.pane.getByText(words);
const box = (name) => playground.pane.getByRole("textbox", { name, exact: true });
const figures = (name) =>
  playground.pane
    .getByRole("row", { name: new RegExp(`^${name} `) })
    .getByRole("cell")
    .allTextContents();
const heatMap = () => playground.pane.getByRole("group", { name: "Model less market (bp)" });
const STALE = "The inputs have changed since this run. Calibrate again";

describe("on Quick start", () => {
  test("a bad range is explained, with a link to its cells", async () => {
    await playground.chooseModel("LMN credit model");
    await playground.bind("Curve", "B5:C11");
    await text("6 pillars to 30 years, log-linear, undated").waitFor();
    await playground.bind("CDS quotes", "B14:C20");
    await playground.type("C17", "<img src=x>");
    await text(/^Row 4, Spread: cannot read "<img src=x>"/).waitFor();
    await playground.button("Calibrate").click();
    await playground.pane.getByText(/^cds, row 4/).waitFor();
    await playground.button("Go to B17:C17").first().click();
    await eventually(async () =>
      expect(await playground.page.evaluate("workbook.selection()")).toMatchObject({ row: 16, column: 1 }),
    );
    await playground.type("C17", "0.0077");
    await text("6 maturities, 1Y to 10Y").waitFor();
  });

  test("LMN converges, and its values are the formula's", async () => {
    await playground.calibrate();
    await text("Status: converged").waitFor();
    expect(await playground.pane.getByLabel("Market against model").locator("circle").count()).toBe(6);
    await playground.writeAt("K14");
    await holds(
      playground,
      "K14",
      await spill("LMN.CALIBRATE", await playground.read("B5:C11"), await playground.read("B14:C20")),
    );
  });

  test("it asks before it overwrites", async () => {
    await playground.select("B5");
    await playground.button("Write to sheet").click();
    await playground.button("Keep").click();
    expect(await playground.value("B5")).toBe("Maturity");
    await playground.select("K5");
    await playground.button("Write to sheet").click();
    await playground.button("Overwrite").click();
    await eventually(async () => expect(await playground.value("K5")).toBe("alpha"));
  });

  test("a typed address is bound, and a bad one is refused as text", async () => {
    await playground.enter("Curve", "<img src=x>");
    await text('Cannot read "<img src=x>"').waitFor();
    await playground.button("Calibrate").click();
    await text('curve: Cannot read "<img src=x>"').waitFor();
    await playground.enter("Curve", "$b$5:c11");
    await eventually(async () => expect(await box("Curve").inputValue()).toBe("'Quick start'!B5:C11"));
    await text("Cannot read").waitFor({ state: "hidden" });
  });
});

describe("on a swaption grid", () => {
  const CHOSEN = "fix=a; a=3%; sigmaMax=0.0075; weights=5Yx10Y:5; exclude=1Yx1Y";
  const expected = async (options = CHOSEN) =>
    spill("HW1F.CALIBRATE", await playground.read("B5:C11"), await playground.read("E5:J11"), options);

  test("a name is followed, and an empty cell is pointed out", async () => {
    await playground.insertExample("Cancellable spread swap");
    await playground.page.evaluate(
      `void univer.getActiveWorkbook().insertDefinedName("Vols", "'Cancellable spread swap'!$E$5:$J$11")`,
    );
    await playground.show("Calibrate");
    await playground.chooseModel("Hull-White, one factor");
    expect(await box("Curve").inputValue()).toBe("'Quick start'!B5:C11");
    await playground.bind("Curve", "B5:C11");
    await playground.enter("Volatilities", "Vols");
    await text("6 expiries × 5 tenors, normal vols").waitFor();
    await playground.select("H9");
    await playground.page.keyboard.press("Delete");
    await text("1 empty cell inside the table: H9").waitFor();
    await playground.type("H9", "0.0075");
    await text("empty cell").waitFor({ state: "hidden" });
  });

  test("parameters are fixed and bounded, quotes are weighted, and the run before stands beside", async () => {
    await playground.calibrate();
    const [before] = await figures("sigma");
    await playground.unfold("Parameters");
    await playground.pane.getByRole("switch", { name: "Fix a" }).check();
    await text(STALE).waitFor();
    await box("Start of a").fill("3%");
    await box("Max of sigma").fill("0.0075");
    await playground.unfold("Quotes");
    await playground.pane.getByRole("checkbox", { name: "1Yx1Y", exact: true }).uncheck();
    await box("Weight of 5Yx10Y").fill("5");
    await playground.calibrate();

    await text(/^Status: poor fit: .*; sigma at upper bound 0.0075/).waitFor();
    expect(await figures("sigma upper bound")).toEqual(["0.0075", before]);
    expect(await text(STALE).count()).toBe(0);
    const errors = (await expected(`${CHOSEN}; output=fit`))
      .slice(1)
      .map((row) => (1e4 * Number(row.at(-1))).toFixed(1));
    const shown = await heatMap().locator("tbody td").allTextContents();
    expect(shown.map((cell) => cell.replace("−", "-"))).toEqual([`(${errors[0]})`, ...errors.slice(1)]);
    await playground.pane.getByRole("combobox", { name: "Expiry" }).selectOption("5Y");
    await text("Previous run").waitFor();
  });

  test.each(["dark", "light"] as const)("all of it is accessible in the %s theme", async (colorScheme) => {
    await playground.page.emulateMedia({ colorScheme });
    await eventually(async () => expect(await violations(playground.page)).toEqual([]));
    expect(await overflow(playground.page)).toBe(0);
  });

  test("the live formula gives the pane's numbers, and follows its inputs", async () => {
    await playground.writeAt("L4");
    await playground.pane.getByLabel("Write as").selectOption("Live formula");
    await playground.select("B6");
    await playground.button("Write to sheet").click();
    await text("The result would cover curve").waitFor();
    await playground.writeAt("O4");
    await eventually(async () => expect(await playground.read("O4:P8")).toEqual(await playground.read("L4:M8")));
    await holds(playground, "O4", await expected());

    await playground.type("I8", "0.009");
    await text(STALE).waitFor();
    await holds(playground, "O4", await expected());
    expect(await playground.value("P6")).not.toBe(await playground.value("M6"));
  });

  test("a set-up is saved under any name, and opens after a reload", async () => {
    const { page } = playground;
    const others = ['{"version":1,"name":"Torn', '{"version":99,"name":"Later"}'];
    await page.evaluate(`workbook.saveSetting("numeraire.setups", ${JSON.stringify(others.join("\n"))})`);
    await playground.unfold("Set-ups");
    for (const name of ["=1+1", "<img src=x>"]) {
      await playground.enter("Save this set-up as", name);
      await text(`Saved "${name}"`).waitFor();
    }
    await playground.button("Save").click();
    await playground.button("Replace").click();
    await playground.button("Delete =1+1").click();
    await playground.button("Delete").click();
    await text('Deleted "=1+1"').waitFor();

    await playground.reload();
    await playground.unfold("Set-ups");
    await text("1 saved, 2 unreadable").waitFor();
    await text("This set-up is damaged").waitFor();
    await text("from a newer version").waitFor();
    await playground.button("Open <img src=x>").click();
    await text("1 left out, 1 weighted").waitFor();
    await playground.calibrate();
    await page.getByRole("tab", { name: "Cancellable spread swap" }).click();
    await playground.writeAt("L12");
    await holds(playground, "L12", await expected());
    expect(await page.evaluate(`workbook.setting("numeraire.setups")`)).toContain(others.join("\n"));
    expect(await playground.pane.locator("img").count()).toBe(0);
    expect(await violations(page)).toEqual([]);
  });
});

describe("on a sheet of its own", () => {
  let nextRow = 0;
  /** Puts a table under the last, and gives its address. */
  async function put(table) {
    const area = { row: nextRow, column: 0, rows: table.length, columns: table[0].length };
    const cells = table.map((row) => row.map((value) => ({ role: "input", value: value ?? "" })));
    const blocks = JSON.stringify([{ ...area, cells }]);
    await playground.page.evaluate(`workbook.selection().then((at) => workbook.write(at.sheetId, ${blocks}))`);
    nextRow += area.rows + 1;
    return addressOf(area);
  }

  beforeAll(() => playground.page.evaluate(`void univer.getActiveWorkbook().insertSheet("Data").activate()`));

  test.each(calibrators.map((calibrator) => [calibrator.title, calibrator] as const))(
    "%s calibrates to its function's example",
    async (title, calibrator) => {
      const { argumentNames, example } = functionOf(calibrator);
      await playground.chooseModel(title);
      if (title === "Hull-White, one factor") {
        await text("1 left out, 1 weighted").waitFor();
        await playground.unfold("Quotes");
        await playground.button("Use all quotes as they are").click();
      }
      for (const [i, cells] of example.entries()) {
        const label = calibrator.inputs[argumentNames[i]]?.label;
        if (label && cells !== null)
          await playground.enter(label, Array.isArray(cells) ? await put(cells) : String(cells));
      }
      for (const name of calibrator.mainOptions ?? []) {
        const value = new RegExp(`${name}=([^;]+)`).exec(String(example[argumentNames.indexOf("options")]))?.[1];
        if (value) await playground.pane.getByLabel(mainLabel(name), { exact: true }).selectOption(value);
      }
      await playground.calibrate();
      expect(await heatMap().count()).toBe(calibrator.fit ? 1 : 0);
      if (calibrator.plot)
        await playground.pane
          .getByRole("heading", { name: calibrator.plot.title })
          .locator("..")
          .getByRole("img", { name: /against/ })
          .waitFor();
      expect(await overflow(playground.page)).toBe(0);
    },
  );

  test("a long run shows its error falling, and Cancel ends it and keeps the last result", async () => {
    const years = Array.from({ length: 30 }, (_, i) => i + 1);
    const vol = (expiry, tenor) => 0.007 + 0.0005 * Math.sin(expiry / 4) * Math.cos(tenor / 7);
    const grid = [
      ["Expiry", ...years.map((tenor) => `${tenor}Y`)],
      ...years.map((expiry) => [`${expiry}Y`, ...years.map((tenor) => vol(expiry, tenor))]),
    ];
    await playground.chooseModel("Hull-White, two factors");
    await playground.calibrate();
    const before = await figures("rho");
    await playground.enter("Volatilities", await put(grid));
    await text("30 expiries × 30 tenors").waitFor();
    await playground.unfold("Options");
    await playground.pane.getByLabel("Add an option").selectOption("volatility");
    await playground.pane.getByRole("combobox", { name: "volatility", exact: true }).fill("piecewise");
    await playground.button("Calibrate").click();
    await text(/^Best RMSE so far: [\d.]+ bp/).waitFor();
    await playground.button("Cancel").click();
    expect(await playground.pane.getByRole("progressbar").count()).toBe(0);
    expect(await figures("rho")).toEqual(before);
    await text(STALE).waitFor();
  });
});
