import { existsSync, readFileSync } from "node:fs";
import { resolve } from "node:path";

const MARKET = resolve(__dirname, "../../../shared/market");

/**
 * Tests on other people's market data, which is not part of the project. Without it they are skipped and `body` is
 * never run, so it may read files anywhere.
 */
export function describeMarket(name: string, body: () => void): void {
  if (existsSync(MARKET)) describe(name, body);
  else test.skip(`${name} (needs ../shared/market)`, () => {});
}

/** A CSV file as a sheet would hold it, header included: numbers as numbers, the rest as text. None has quoted fields. */
export function marketCells(file: string): (string | number)[][] {
  const lines = readFileSync(resolve(MARKET, file), "utf8").trim().split(/\r?\n/);
  return lines.map((line) => line.split(",").map((text) => (text.trim() === "" || isNaN(+text) ? text : +text)));
}

/** A CSV file's rows, keyed by its header. */
export function marketRecords<Row = Record<string, string | number>>(file: string): Row[] {
  const [header, ...rows] = marketCells(file);
  return rows.map((row) => Object.fromEntries(header.map((label, i) => [label, row[i]])) as Row);
}

export function marketJson<Content>(file: string): Content {
  return JSON.parse(readFileSync(resolve(MARKET, file), "utf8"));
}
