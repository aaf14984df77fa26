// Takes the pictures in docs/images from the built playground. With --review, takes every screen narrow and wide,
// light and dark, into test-output instead.
import { Site } from "../test/browser/browser";
import { Playground } from "../test/browser/playground";

/** Each brings the pane to the state in its picture, and goes on from the one before. */
const SCENES: Record<string, (playground: Playground) => Promise<void>> = {
  async calibrate(playground) {
    const { pane } = playground;
    await pane.getByLabel("Model", { exact: true }).selectOption({ label: "LMN credit model" });
    await playground.bind("Curve", "B5:C11");
    await playground.bind("CDS quotes", "B14:C20");
    await playground.button("Calibrate").click();
    await pane.getByLabel("Market against model").waitFor();
    await playground.select("K14");
    await playground.button("Write to sheet").click();
    await pane.getByText(/^Written to/).waitFor();
    await playground.number("L11");
    await playground.select("L11");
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
};

async function review({ page, pane }: Playground, name: string): Promise<void> {
  for (const colorScheme of ["dark", "light"] as const)
    for (const width of [640, 321]) {
      await page.emulateMedia({ colorScheme });
      await page
        .locator("body")
        .evaluate((body, px) => (body.style.gridTemplateColumns = `minmax(0, 1fr) ${px}px`), width);
      await pane.screenshot({ path: `test-output/${name}-${colorScheme}-${width}.png`, animations: "disabled" });
    }
}

async function main(): Promise<void> {
  const site = await Site.start();
  try {
    const playground = await Playground.open(site);
    for (const [name, arrange] of Object.entries(SCENES)) {
      await arrange(playground);
      await playground.saved();
      if (process.argv.includes("--review")) await review(playground, name);
      else {
        if (name === "calibrate") await playground.page.screenshot({ path: "docs/images/playground.png" });
        await playground.pane.screenshot({ path: `docs/images/${name}.png`, animations: "disabled" });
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
