import { CHROMIUM, HOW_TO_GET_CHROMIUM, inChromium } from "../chromium";
import { formulaOf, median } from "../formula";
import { type LargeWorkload, verdict } from "../large";
import { atmVolAt, CURVE } from "../reference-book";
import type { Argument } from "../workload";

const COLD_STARTS = 5;
const GOAL = { loadingMilliseconds: 100, overStringify: 2 };

/** Illustrative: 14 tenors and 11 strikes for each expiry. */
function quotedCube(expiries: number): Argument {
  const places = Array.from({ length: expiries }, (_, i) =>
    [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 15, 20, 25, 30].map((tenor) => [(13 * (i + 1)) / expiries, tenor]),
  ).flat();
  const smile = ([expiry, tenor]: number[]): (number | string)[][] =>
    [-200, -100, -50, -25, -10, 0, 10, 25, 50, 100, 200].map((offset) => [
      expiry,
      tenor,
      `ATM${offset < 0 ? "" : "+"}${offset}bp`,
      atmVolAt(expiry, tenor) * (1 + 3e-4 * offset + 2e-6 * offset ** 2),
    ]);
  return [["Expiry", "Tenor", "Strike", "Vol"], ...places.flatMap(smile)];
}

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

async function printCube(scale: number): Promise<void> {
  const cube = quotedCube(Math.ceil(13 * scale));
  const formula = formulaOf({
    functionName: "SWAPTION.BACH",
    arguments: (shift) => [CURVE, 5, 10, 0.033 + shift, cube],
  });
  const [ours, text] = await inChromium(async (page) => [
    await page.run("formula", formula),
    await page.run("stringify", formula),
  ]);
  const ratio = ours.seconds / text.seconds;
  console.log(
    `  A swaption on an unchanged cube: ${(1000 * ours.seconds).toPrecision(3)} ms, ` +
      `${ratio.toFixed(1)}× JSON.stringify${verdict(`${GOAL.overStringify}×`, ratio <= GOAL.overStringify)}`,
  );
}

export const sheetInChromium: LargeWorkload = {
  name: "chromium-sheet",
  title: "loading, and a formula on a cube of 2,002 quotes, in Chromium",
  async report(scale) {
    if (!CHROMIUM) return console.log(`  ${HOW_TO_GET_CHROMIUM}`);
    await printLoading();
    await printCube(scale);
  },
};
