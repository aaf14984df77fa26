import { readFileSync } from "node:fs";
import { basename } from "node:path";
import Papa from "papaparse";
import { hardBooks } from "../bench/hard-books";
import { CUBE, CURVE, VOL_SHOCK } from "../bench/reference-book";
import type { Grid, Spill } from "../src/cells/cell";
import { catalogue } from "../src/worksheet/catalogue";
import { runExample } from "./examples";

// Prints the proxy's record against full revaluation: on simulated scenarios, and on each CSV history of rates in %.

const SEEDS = [1, 2, 3, 4, 5];

function call(name: string, ...args: unknown[]): Spill {
  return runExample(
    catalogue.find((description) => description.name === name)!,
    args as Grid[],
  );
}

async function report(title: string, name: string, scenarios: unknown, options = ""): Promise<void> {
  for (const [kind, bookFor] of Object.entries(hardBooks(call, 0.12))) {
    const pricings: number[] = [];
    let [worst, worstShare] = [0, 0];
    for (const seed of SEEDS) {
      const book = await bookFor(seed);
      const [proxy, full] = ["chebyshev", "full"].map((method) =>
        call(name, CURVE, book, CUBE, scenarios, `${method}; ${options}`).map((row) => Number(row[1])),
      );
      const error = Math.max(Math.abs(proxy[1] / full[1] - 1), Math.abs(proxy[2] / full[2] - 1));
      pricings.push(proxy[3]);
      worst = Math.max(worst, error);
      worstShare = Math.max(worstShare, error && error / proxy[4]);
    }
    console.log(
      `${title}, ${kind}: ${pricings.sort((a, b) => a - b).join(", ")} pricings; ` +
        `errors up to ${(100 * worst).toFixed(4)}%, and up to ${worstShare.toFixed(2)} of those reported`,
    );
  }
}

async function main(): Promise<void> {
  await report("HW2F", "RISK.MONTECARLO", [[0.5, 0.012, 0.05, 0.009, -0.7]], VOL_SHOCK);
  for (const path of process.argv.slice(2)) {
    const { data } = Papa.parse<string[]>(readFileSync(path, "utf8").trim());
    await report(basename(path), "RISK.HISTORICAL", [["Unit", "%"], ...data]);
  }
}

void main();
