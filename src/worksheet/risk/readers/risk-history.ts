import { type Argument, optional, table } from "../../../cells/arguments";
import { type Grid, quoted } from "../../../cells/cell";
import { enforce, GUARDS } from "../../../cells/limits";
import { integer } from "../../../cells/quantities";
import { field } from "../../../cells/reader";
import { at, BadInput } from "../../../core/errors";
import { asPercent, count } from "../../../core/format";
import type { MarketHistory, VolChanges } from "../../../core/market-risk/curve-scenarios";
import type { Curve } from "../../../core/market/curves/curve";
import type { VolType } from "../../../core/market/quoting/option";
import { groupByPlace, type VolPlace } from "../../../core/market/volatility/nodes";
import { type Day, isoDate } from "../../../core/time/day";
import { type History, type RateHistory, readHistory, readRateHistory } from "../../shared/history";
import { labelYears } from "../../shared/history-layout";
import { MARKET_VOLS } from "../../vanilla/readers/volatility/quoting";

export const DAYS_A_YEAR = 252;

export const horizonField = field(
  integer(1, 10 * DAYS_A_YEAR),
  10,
  "The business days over which the market moves, of 252 in a year.",
  ["days"],
);

export function readRiskHistory(grid: Grid): RateHistory {
  const history = readRateHistory(grid);
  enforce(GUARDS.riskFactors, history.tenors.length);
  return history;
}

const RATE_HISTORY_HELP =
  "Zero rates with tenors across and a row for each day: oldest first, or in any order with a date column. A Unit setting may say % or bp.";

export const historyArgument: Argument<RateHistory> = table(readRiskHistory, RATE_HISTORY_HELP);

/** Cells that are read once it is known what they are. */
export type LaterReading = <T>(read: (grid: Grid) => T) => T;

export const bookHistoryArgument: Argument<LaterReading> = table(
  (grid) => (read) => at("history", () => read(grid)),
  `${RATE_HISTORY_HELP} Beside a market, the columns are its quotes, such as SOFR 5Y, EURUSD, ACME 5Y or SOFR swaption 5Y 10Y.`,
);

/** In a low-rate market, yields in percent are all below 1, and pass for decimals a hundred times their size. */
export function refuseLikelyPercent(history: RateHistory, today: Curve): void {
  if (history.hasUnitSetting) return;
  const level = Math.max(...history.tenors.map((tenor) => Math.abs(Math.log(today.discount(tenor)) / tenor) || 0));
  const isFar = (zero: number): boolean => Math.abs(zero) > Math.max(0.2, 5 * level);
  const row = history.rows.findIndex((zeros) => zeros.some(isFar));
  if (row < 0) return;
  throw new BadInput(
    `holds a rate of ${asPercent(history.rows[row].find(isFar)!)}, far from today's curve. Add a Unit setting: % or decimal.`,
    "history",
    history.place(row),
  );
}

/** Its cells are read once the type of the volatilities is known. */
export const volHistoryArgument: Argument<Grid | undefined> = optional(
  table(
    (grid) => grid,
    "Volatilities of the type in vols, on the days of history: a column for each expiry and tenor, labelled as in " +
      "5Yx10Y, or one column for all. Without it the quotes stay as they are.",
  ),
);

const EXPIRY_BY_TENOR = /^([\d.]+ ?[dwmy])(?:\s*(?:[x×*_/-]|into)\s*|\s*)([\d.]+ ?[dwmy])\b/i;

function placesOf(names: readonly string[]): VolPlace[] {
  if (names.length === 1) return [{ expiry: 1, tenor: 1 }];
  const places = names.map((name) => {
    const [expiry, tenor] = (EXPIRY_BY_TENOR.exec(name) ?? []).slice(1).map(labelYears);
    if (expiry !== undefined && tenor !== undefined) return { expiry, tenor, name };
    throw new BadInput(`${quoted(name)} is no expiry and tenor. Label each column as in 5Yx10Y.`);
  });
  const twins = groupByPlace(places).find((group) => group.length > 1);
  if (twins) throw new BadInput(`${quoted(twins[0].name)} and ${quoted(twins[1].name)} are the same. Keep one.`);
  return places;
}

/** The row of the volatilities for each row of the rates. */
function matchingRows(rates: History, vols: History): (readonly number[])[] {
  const byDate = vols.dates && new Map(vols.dates.map((date, row) => [date, row]));
  if (!(rates.dates && byDate) && vols.rows.length !== rates.rows.length)
    throw new BadInput(
      `has ${count(vols.rows.length)} days, but history has ${count(rates.rows.length)}. Make them equal, or date both.`,
    );
  return rates.rows.map((_, i) => {
    const row = rates.dates && byDate ? byDate.get(rates.dates[i]) : i;
    if (row === undefined) throw new BadInput(`lacks ${isoDate(rates.dates![i])}. Add it, or take it out of history.`);
    const gap = vols.rows[row].findIndex(Number.isNaN);
    if (gap >= 0) throw new BadInput("is empty. Fill it in.", vols.place(row), vols.names[gap]);
    return vols.rows[row];
  });
}

export function readVolHistory(grid: Grid, rates: History, type: VolType, changes: VolChanges): MarketHistory["vols"] {
  return at("volHistory", () => {
    const vols = readHistory(grid, MARKET_VOLS[type]);
    enforce(GUARDS.riskFactors, vols.names.length);
    const rows = matchingRows(rates, vols);
    if (changes === "relative" && rows.some((row) => row.includes(0)))
      throw new BadInput("holds a volatility of 0, which has no relative change. Mend it, or use volChanges=absolute.");
    return { places: placesOf(vols.names), rows, changes };
  });
}

/** Calendar days. No holiday closes a market for longer. */
const LONGEST_CLOSURE = 15;

/** The business days from one observation to the next: 1, or 5 for weekly ones, or 21 for each month. */
function daysPerRow(dates: readonly Day[], place: (row: number) => string): number {
  const gaps = dates.slice(1).map((date, i) => date - dates[i]);
  const usual = [...gaps].sort((a, b) => a - b)[(gaps.length - 1) >> 1] ?? 1;
  const broken = gaps.findIndex((gap) => gap > Math.max(LONGEST_CLOSURE, 2.5 * usual));
  if (broken >= 0)
    throw new BadInput(
      `jumps from ${isoDate(dates[broken])} to ${isoDate(dates[broken + 1])}, so a window would be too long. ` +
        "Keep one side of the gap, or leave out the dates to insist.",
      "history",
      place(broken + 1),
    );
  if (usual < 5) return 1;
  return usual < 25 ? 5 * Math.round(usual / 7) : 21 * Math.round(usual / 30.4);
}

/** How many observations make the horizon. There are enough for two windows. */
export function horizonRows(history: History, horizon: number): number {
  const days = history.dates ? daysPerRow(history.dates, (row) => history.place(row)) : 1;
  if (horizon % days !== 0)
    throw new BadInput(
      `${horizon} days is no whole number of history's steps, which are ${days} business days. Enter a multiple of that.`,
      "options",
      "horizon",
    );
  const steps = horizon / days;
  if (history.rows.length >= steps + 2) return steps;
  throw new BadInput(
    `has ${count(history.rows.length)} observations, but a horizon of ${horizon} days needs ${steps + 2}. ` +
      "Select more, or shorten the horizon.",
    "history",
  );
}
