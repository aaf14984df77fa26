// Takes the pictures in docs/images from the built playground.
import { Site } from "../test/browser/browser";
import { Playground } from "../test/browser/playground";

const FOLDER = "docs/images";

async function main(): Promise<void> {
  const site = await Site.start();
  try {
    const playground = await Playground.open(site);
    const { page, pane } = playground;
    await playground.bind("Curve", "B5:C11");
    await playground.bind("CDS quotes", "B14:C20");
    await playground.button("Calibrate").click();
    await pane.getByLabel("Market against model").waitFor();
    await playground.select("K14");
    await playground.button("Write to sheet").click();
    await pane.getByText(/^Written to/).waitFor();
    await playground.number("L11");
    await playground.select("L11");
    await page.screenshot({ path: `${FOLDER}/playground.png` });
    await pane.screenshot({ path: `${FOLDER}/calibrate.png` });
  } finally {
    await site.stop();
  }
}

main().catch((error: unknown) => {
  console.error(error);
  process.exitCode = 1;
});
