import { CHROMIUM, HOW_TO_GET_CHROMIUM, inChromium } from "../chromium";
import { formulaOf, median } from "../formula";
import { type LargeWorkload, verdict } from "../large";
import { LARGE_TABLES } from "./tables";

const COLD_STARTS = 5;
const GOAL = { loadingMilliseconds: 100, overStringify: 2 };

async function printLoading(): Promise<void> {
  const times: number[] = [];
  const first = { functionName: "CURVE.DF", arguments: [0.03, 1] };
  while (times.length < COLD_STARTS) times.push((await inChromium((page) => page.run("firstResult", first))).seconds);
  const milliseconds = Math.round(1000 * median(times));
  console.log(
    `  From asking for functions.js to a first result: ${milliseconds} ms, the median of ${COLD_STARTS} cold starts` +
      verdict(`${GOAL.loadingMilliseconds} ms`, milliseconds <= GOAL.loadingMilliseconds),
  );
}

async function printSwaptionOn({ what, table, around }: (typeof LARGE_TABLES)[number]): Promise<void> {
  const [curve, vol] = around(table);
  const formula = formulaOf({
    functionName: "SWAPTION.BACH",
    arguments: (shift) => [curve, "5Y", "10Y", 0.03 + shift, vol],
  });
  const [ours, text] = await inChromium(async (page) => [
    await page.run("formula", formula),
    await page.run("stringify", formula),
  ]);
  const ratio = ours.seconds / text.seconds;
  console.log(
    `  A swaption on ${what} of ${table.length} rows: ${(1000 * ours.seconds).toPrecision(3)} ms, ` +
      `${ratio.toFixed(1)}× JSON.stringify${verdict(`${GOAL.overStringify}×`, ratio <= GOAL.overStringify)}`,
  );
}

export const sheetInChromium: LargeWorkload = {
  name: "chromium-sheet",
  title: "loading, and a formula on an unchanged table, in Chromium",
  async report() {
    if (!CHROMIUM) return console.log(`  ${HOW_TO_GET_CHROMIUM}`);
    await printLoading();
    for (const table of LARGE_TABLES) await printSwaptionOn(table);
  },
};
