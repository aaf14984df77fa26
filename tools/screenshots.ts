// Takes the pictures in docs/images from the built playground. With --review, takes every screen narrow and wide,
// light and dark, into test-output instead. Names after it choose scenes, which must not need those before them.
// With --sheets, takes every example sheet there instead: all, or those named after it.
// With --tutorials, follows each tutorial on an empty sheet, checks its figures and takes its picture.
import { deepStrictEqual } from "node:assert";
import { addressOf, placeOfAddress } from "../src/cells/address";
import { examples } from "../src/worksheet/examples/examples";
import { Site } from "../test/browser/browser";
import { eventually } from "../test/browser/eventually";
import { Playground } from "../test/browser/playground";
import { stepsOf, TUTORIALS, writtenAs } from "../test/support/tutorials";

async function scrollTo({ pane }: Playground, section: string): Promise<void> {
  await pane.getByRole("button", { name: new RegExp(`^${section}`) }).evaluate((header) => header.scrollIntoView());
}

async function scrollToHeading({ pane }: Playground, name: string): Promise<void> {
  await pane.getByRole("heading", { name, exact: true }).evaluate((heading) => heading.scrollIntoView());
}

async function runToEnd(playground: Playground, button: string): Promise<void> {
  await playground.button(button).click();
  await playground.button("Write to sheet").waitFor();
  await playground.pane.getByRole("progressbar").waitFor({ state: "hidden" });
}

/** Each brings the pane to the state in its picture, and goes on from the one before. */
const SCENES: Record<string, (playground: Playground) => Promise<void>> = {
  async playground(playground) {
    await playground.chooseModel("LMN credit model");
    await playground.bind("Curve", "B5:C11");
    await playground.bind("CDS quotes", "B14:C20");
    await playground.calibrate();
    await playground.writeAt("K14");
    await playground.number("L11");
    await playground.select("L11");
  },
  async solve(playground) {
    await playground.show("Solve");
    const inputs = { "Set cell": "L11", "To value": "400bp", "By changing cell": "L9" };
    for (const [label, text] of Object.entries(inputs)) await playground.enter(label, text);
    await playground.button("Solve").click();
    await playground.pane.getByText("was set to").waitFor();
  },
  async "what-if"(playground) {
    await playground.show("What if");
    const inputs = {
      Results: "F11",
      "Input cell": "F8",
      Values: "50bp to 90bp step 10bp",
      "Second input cell": "F5",
      "Second values": "2Y, 5Y, 10Y",
    };
    for (const [label, text] of Object.entries(inputs)) await playground.enter(label, text);
    await runToEnd(playground, "Tabulate");
  },
  async functions(playground) {
    await playground.show("Functions");
    await playground.pane.getByRole("searchbox").fill("swaption");
  },
  async function(playground) {
    await playground.pane.getByRole("button", { name: /^SWAPTION.BACH/ }).click();
    await playground.pane.getByRole("table").waitFor();
  },
  async "selected-cell"(playground) {
    await playground.tab("Selected cell").click();
    await playground.select("I15");
    await playground.pane.getByRole("img", { name: /against/ }).waitFor();
  },
  examples: (playground) => playground.show("Examples"),
  async calibrate(playground) {
    const { pane } = playground;
    await playground.insertExample("Cancellable spread swap");
    await playground.show("Calibrate");
    await playground.chooseModel("Hull-White, two factors");
    await playground.bind("Curve", "B5:C11");
    await playground.bind("Volatilities", "E5:J11");
    await playground.select("J11");
    await playground.page.keyboard.press("Delete");
    await pane.getByText("1 empty cell").waitFor();
    await playground.calibrate();
    await playground.unfold("Parameters");
    await playground.enter("Start of rho", "-0.7");
    await pane.getByRole("switch", { name: "Fix rho" }).check();
    await scrollTo(playground, "Set-ups");
  },
  async "calibrate-quotes"(playground) {
    await playground.unfold("Quotes");
    await playground.pane.getByRole("checkbox", { name: "1Yx1Y", exact: true }).uncheck();
    await playground.enter("Weight of 1Yx10Y", "3");
    await scrollTo(playground, "Parameters");
  },
  "calibrate-result": (playground) => playground.calibrate(),
  async "calibrate-setups"(playground) {
    await playground.unfold("Set-ups");
    await playground.enter("Save this set-up as", "EUR, end of day");
    await playground.type("G7", "65");
    await playground.pane.getByText("is too large").first().waitFor();
    await scrollTo(playground, "Set-ups");
  },
  async market(playground) {
    await playground.tryExample("Market");
    await runToEnd(playground, "Run");
  },
  "market-ladder": (playground) => scrollToHeading(playground, "Risk ladder"),
  "market-quotes": (playground) => scrollToHeading(playground, "Quotes"),
  async "market-curves"(playground) {
    await playground.button("Try three curves").click();
    await playground.pane.getByText("Run again").waitFor();
    await runToEnd(playground, "Run");
    await playground.pane.getByText("Run again").waitFor({ state: "hidden" });
  },
  async "smile-lab"(playground) {
    await playground.tryExample("Smile lab");
    await playground.button("Arbitrage-free fit").click();
    await playground.pane.getByText("index basis").waitFor();
    await playground.pane.locator("[aria-label=Smile][aria-busy=false]").waitFor();
    await scrollTo(playground, "Inputs");
  },
  async risk(playground) {
    await playground.tryExample("Risk");
    // The first run shares the workers with the new sheet's formulas.
    for (let run = 0; run < 2; run++) {
      await playground.button("Run").click();
      await playground.pane.getByRole("progressbar").waitFor({ state: "hidden" });
    }
  },
  async structure(playground) {
    await playground.tryExample("Structure");
    await playground.pane.getByRole("combobox", { name: "Template" }).selectOption({ label: "Steepener" });
    await playground.pane.getByRole("region", { name: "Result" }).getByText("Funding leg").waitFor();
    await playground.pane.getByRole("progressbar").waitFor({ state: "hidden" });
  },
  "structure-charts": ({ pane }) =>
    pane.getByRole("img", { name: /expected coupon/ }).evaluate((chart) => chart.scrollIntoView()),
  async exposure(playground) {
    await playground.tryExample("Exposure");
    await runToEnd(playground, "Run");
  },
  async surfaces(playground) {
    await playground.tryExample("Surfaces");
    await runToEnd(playground, "Fit");
  },
  async "surfaces-front"(playground) {
    await playground.button("Choose terms").click();
    await playground.pane.getByRole("img", { name: /^Error against/ }).waitFor();
  },
  async forecasts(playground) {
    await playground.tryExample("Forecasts");
    await runToEnd(playground, "Forecast");
  },
};

async function review({ page, pane }: Playground, name: string): Promise<void> {
  for (const colorScheme of ["dark", "light"] as const)
    for (const width of [640, 320]) {
      await page.emulateMedia({ colorScheme });
      await pane.evaluate(({ style }, px) => (style.width = `${px}px`), width);
      await pane.screenshot({ path: `test-output/${name}-${colorScheme}-${width}.png`, animations: "disabled" });
    }
}

/** Each example sheet in a window of 1280 pixels, once it has been calculated. */
async function reviewSheets(playground: Playground): Promise<void> {
  const { page } = playground;
  await page.setViewportSize({ width: 1280, height: 900 });
  const named = process.argv.slice(process.argv.indexOf("--sheets") + 1);
  for (const [i, { name }] of examples.entries()) {
    if (named.length > 0 && !named.includes(name)) continue;
    if (i > 0) await playground.insertExample(name);
    await page.evaluate("univer.getFormula().onCalculationResultApplied()");
    for (const colorScheme of ["dark", "light"] as const) {
      await page.emulateMedia({ colorScheme });
      await page.waitForTimeout(500);
      await page.screenshot({ path: `test-output/sheet-${String(i).padStart(2, "0")}-${colorScheme}.png` });
    }
  }
}

async function followTutorials(playground: Playground): Promise<void> {
  const { page } = playground;
  await page.setViewportSize({ width: 1900, height: 800 });
  for (const tutorial of TUTORIALS) {
    await playground.newSheet(tutorial);
    for (const { at, text, shown } of stepsOf(tutorial)) {
      await (shown ? playground.type(at, text) : playground.paste(at, { "text/plain": text }));
      const { row, column } = placeOfAddress(at);
      const last = addressOf({ row: row + (shown?.length ?? 1) - 1, column: column + (shown?.[0].length ?? 1) - 1 });
      await eventually(async () => {
        const cells = await playground.read(`${at}:${last}`);
        deepStrictEqual(writtenAs(shown ?? [[""]], cells), shown ?? [[text.split(/[\t\n]/)[0]]]);
      });
    }
    await playground.select("A1");
    await page.screenshot({ path: `docs/images/${tutorial}.png`, clip: { x: 0, y: 0, width: 1500, height: 760 } });
  }
}

async function main(): Promise<void> {
  const site = await Site.start();
  try {
    const playground = await Playground.open(site);
    if (process.argv.includes("--sheets")) return await reviewSheets(playground);
    if (process.argv.includes("--tutorials")) return await followTutorials(playground);
    const chosen = process.argv.filter((word) => word in SCENES);
    for (const [name, arrange] of Object.entries(SCENES)) {
      if (chosen.length > 0 && !chosen.includes(name)) continue;
      await arrange(playground);
      await playground.saved();
      if (process.argv.includes("--review")) await review(playground, name);
      else {
        const subject = name === "playground" ? playground.page : playground.pane;
        await subject.screenshot({ path: `docs/images/${name}.png`, animations: "disabled" });
      }
    }
  } finally {
    await site.stop();
  }
}

main().catch((error: unknown) => {
  console.error(error);
  process.exitCode = 1;
});
