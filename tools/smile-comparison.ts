import { readFileSync, writeFileSync } from "node:fs";
import { resolve } from "node:path";
import { format } from "prettier";
import { type Spill, toGrid } from "../src/cells/cell";
import { INTERPOLATION_METHODS } from "../src/core/math/interpolation/interpolate";
import { runToEnd } from "../src/core/task";
import { catalogue } from "../src/worksheet/catalogue";
import { succeeded } from "../src/runtime/job";

const PAGE = resolve(__dirname, "../docs/smile.md");
const PLOT = resolve(__dirname, "../docs/images/smile-methods.svg");
const TABLE = /^\| Smile +\|[^]*?\n\n/m;
// Illustrative.
const SMILE = [
  ["Detach", "Correlation"],
  [0.03, 0.17],
  [0.06, 0.26],
  [0.09, 0.34],
  [0.12, 0.41],
  [0.22, 0.57],
];
const QUOTED_RANGE = "from=3%; to=22%";

const [COLUMNS, PANEL_WIDTH, PANEL_HEIGHT, LEFT, TOP] = [3, 290, 180, 44, 56];
const [PLOT_WIDTH, PLOT_HEIGHT] = [PANEL_WIDTH - 50, PANEL_HEIGHT - 56];
const [LAST_STRIKE, LOWEST_SPREAD, HIGHEST_SPREAD] = [0.3, 1e-4, 0.5];

function call(name: string, correlation: unknown, options: string): Spill {
  const description = catalogue.find((candidate) => candidate.name === name)!;
  return succeeded(runToEnd(description.run([0.04, "37bp", 5, correlation, options].map(toGrid)))).spill;
}

const figure = (table: Spill, label: string): number => Number(table.find((row) => row[0] === label)![1]);

interface Case {
  readonly name: string;
  readonly inside: Spill;
  readonly whole: Spill;
}

function evaluate(name: string, correlation: unknown, method: string): Case {
  const over = (range: string): Spill => call("CDO.TRANCHELETS", correlation, `interpolation=${method}; all; ${range}`);
  return { name, inside: over(QUOTED_RANGE), whole: over("") };
}

function panel({ name, whole }: Case, index: number): string {
  const x = (strike: number): string => ((PLOT_WIDTH * strike) / LAST_STRIKE).toFixed(1);
  const height = (spread: number): number =>
    Math.log(HIGHEST_SPREAD / Math.max(spread, LOWEST_SPREAD)) / Math.log(HIGHEST_SPREAD / LOWEST_SPREAD);
  const y = (spread: number): string => (PLOT_HEIGHT * height(spread)).toFixed(1);
  const points = whole
    .filter(([attach]) => typeof attach === "number")
    .map(([attach, detach, spread, , , arbitrage]) => ({
      across: x((Number(attach) + Number(detach)) / 2),
      down: y(Number(spread)),
      isBad: arbitrage !== "",
    }));
  const [left, top] = [LEFT + PANEL_WIDTH * (index % COLUMNS), TOP + PANEL_HEIGHT * Math.floor(index / COLUMNS)];
  return [
    `<g transform="translate(${left} ${top})"><text y="-8" font-weight="600" font-size="13">${name}</text>`,
    ...[1, 10, 100, 1000].map(
      (bp) =>
        `<path d="M0 ${y(bp / 1e4)}h${PLOT_WIDTH}" stroke="#e0e0e0"/>` +
        `<text x="-4" y="${y(bp / 1e4)}" dy="4" text-anchor="end">${bp}</text>`,
    ),
    ...[0, 3, 6, 9, 12, 22, 30].map(
      (strike) =>
        `<path d="M${x(strike / 100)} 0v${PLOT_HEIGHT}" stroke="#e0e0e0"/>` +
        `<text x="${x(strike / 100)}" y="${PLOT_HEIGHT + 14}" text-anchor="middle">${strike}</text>`,
    ),
    `<path d="M${points.map(({ across, down }) => `${across} ${down}`).join("L")}" fill="none" stroke="#0f6cbd" stroke-width="1.5"/>`,
    ...points
      .filter(({ isBad }) => isBad)
      .map(({ across, down }) => `<circle cx="${across}" cy="${down}" r="2.3" fill="#c50f1f"/>`),
    "</g>",
  ].join("\n");
}

function plot(cases: readonly Case[]): string {
  const [width, height] = [COLUMNS * PANEL_WIDTH + 10, TOP + PANEL_HEIGHT * Math.ceil(cases.length / COLUMNS) - 28];
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" font-family="sans-serif" font-size="11" fill="#242424">`,
    `<rect width="${width}" height="${height}" fill="#fff"/>`,
    `<text x="${LEFT}" y="20" font-size="13">Tranchelet spread (bp) against strike (%). A red dot marks an arbitrage.</text>`,
    ...cases.map(panel),
    "</svg>\n",
  ].join("\n");
}

function table(cases: readonly Case[]): string {
  const scores = (result: Spill): string =>
    `${figure(result, "Violations")} | ${(1e4 * figure(result, "Defect")).toFixed(1)}`;
  return [
    "| Smile | Violations, 3-22% | Defect × 10,000, 3-22% | Violations, 0-30% | Defect × 10,000, 0-30% |",
    "| --- | --: | --: | --: | --: |",
    ...cases.map(({ name, inside, whole }) => `| \`${name}\` | ${scores(inside)} | ${scores(whole)} |`),
    "\n",
  ].join("\n");
}

async function main(): Promise<void> {
  const cases = [
    ...INTERPOLATION_METHODS.map((method) => evaluate(method, SMILE, method)),
    evaluate("CDO.OPTIMISE", call("CDO.OPTIMISE", SMILE, ""), "steffen"),
    evaluate("arbitrage-free", SMILE, "arbitrage-free"),
  ];
  writeFileSync(PLOT, plot(cases));
  const page = readFileSync(PAGE, "utf8");
  if (!TABLE.test(page)) throw new Error("docs/smile.md has no table whose first column is Smile.");
  writeFileSync(PAGE, await format(page.replace(TABLE, table(cases)), { filepath: PAGE }));
}

void main();
