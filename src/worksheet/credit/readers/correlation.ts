import { type Argument, loneCell, table } from "../../../cells/arguments";
import { type Grid, isBlankOrZero } from "../../../cells/cell";
import { enforce, GUARDS, type Limit } from "../../../cells/limits";
import { correlation, FRACTION, likelyBlank, quantity, spread } from "../../../cells/quantities";
import { sortedRows, tableReader } from "../../../cells/table/table";
import { time } from "../../../cells/times";
import { BadInput } from "../../../core/errors";
import { asPercent } from "../../../core/format";
import { groupsOf } from "../../../core/lists";
import { liveStrike, outstandingShare } from "../../../core/models/copula/live-range";
import {
  type BasePoint,
  describeTranche,
  NO_SOLUTION,
  NOT_MATCHED,
  NOT_NEEDED,
  NOT_SOLVED,
  type TrancheQuote,
} from "../../../core/models/copula/smile/base-correlation";
import type { Cdo } from "../../../core/models/copula/tranche-terms";
import { tenorYears, type When } from "../../../core/time/timeline";
import { readRun, RUN_COLUMNS, runSettings, type RunStyle } from "./run";

/** Of the pool's notional. A tranche is a difference of two base tranches, and thinner ones would be rounding noise. */
export const THINNEST = 1e-6;
const WITHOUT_CORRELATION = [NO_SOLUTION, NOT_SOLVED, NOT_NEEDED, NOT_MATCHED];

export const trancheStrike = quantity({ ...FRACTION, noun: "a share of the pool", example: "0.03 or 3%" });
const detachment = quantity({
  ...FRACTION,
  noun: "a detachment point",
  example: "0.03 or 3%",
  min: THINNEST,
  zero: "blank",
});
const baseCorrelation = quantity({ ...FRACTION, noun: "a correlation", example: "0.3 or 30%", zero: "suspect" });
const TRANCHE_RUN: RunStyle = {
  upfront: quantity({ ...FRACTION, noun: "an upfront", example: "0.31 or 31%", min: -10, max: 10 }),
  coupon: spread,
  couponSuffices: true,
};

/** Strikes that differ by rounding alone, as 0.03 + 0.06 and 0.09 do, become equal. */
export const tidyStrike = (point: number): number => Math.round(point * 1e12) / 1e12;

/** A correlation to spill. A bare 0 would be taken for an empty cell on its way back in. */
export function correlationCell(value: number | undefined): number | string {
  return value === undefined ? "" : value === 0 ? "0%" : value;
}

/** With no maturity of its own, a row is of the formula's. */
export interface MaturityRow {
  readonly maturity?: When;
}

/** The same for rows of one maturity, be it written as 5 or 5Y. */
export function maturityKey({ maturity }: MaturityRow): number | undefined {
  return (
    maturity &&
    (maturity.kind === "date" ? maturity.day : maturity.kind === "years" ? maturity.years : tenorYears(maturity))
  );
}

/** A tranche quote, and where the user put it. */
export interface QuoteRow extends TrancheQuote, MaturityRow {
  readonly place: string;
}

export type CorrelationInput =
  // An empty cell gives no correlation, which a pool with loadings does not need.
  | { readonly kind: "flat"; readonly correlation: number | undefined }
  | { readonly kind: "smile"; readonly points: readonly (BasePoint & MaturityRow)[] }
  | { readonly kind: "quotes"; readonly quotes: readonly QuoteRow[] };

const notBase = (label: string): string =>
  `has a ${label} column, but a smile is made of base correlations. Select the tranche quotes instead.`;

const COLUMNS = {
  Attach: { synonyms: ["Attachment", "Attachment point", "Lower", "From", "K1"] },
  Detach: { synonyms: ["Detachment", "Detachment point", "Strike", "Upper", "To", "K", "K2"], required: true },
  Correlation: { synonyms: ["Base correlation", "Base corr", "Corr", "Rho"], takesUnit: true },
  Spread: { synonyms: ["Premium"], takesUnit: true, isQuote: true },
  ...RUN_COLUMNS,
  Upfront: { ...RUN_COLUMNS.Upfront, takesUnit: false },
  Maturity: { synonyms: ["Tenor"] },
  Status: {},
  "Loss probability": {},
  "Compound correlation": {},
  "Local correlation": {},
};
const SHAPE = { columns: COLUMNS, settings: runSettings, prefersDown: true, limit: GUARDS.smilePoints };
const readAsSmile = tableReader({ ...SHAPE, headless: [["Detach", "Correlation"]] });
const readAsQuotes = tableReader({
  ...SHAPE,
  headless: [
    ["Attach", "Detach", "Spread"],
    ["Attach", "Detach", "Spread", "Upfront"],
  ],
});
type Rows = ReturnType<typeof readAsSmile>;

/** A lone row without labels could be read in several ways, and more so as an Attach of 0 looks like an empty cell. */
function unambiguous(rows: Rows): Rows {
  if (rows.hasHeader || rows.size > 1) return rows;
  throw new BadInput(
    "has no header, so its numbers cannot be told apart. Add labels, such as Detach and Correlation or Spread.",
  );
}

/** Without a header, quotes are known by tranches that each attach where the one before detaches. */
function readEither(grid: Grid): Rows {
  try {
    const rows = readAsQuotes(grid);
    if (rows.hasHeader) return rows;
    const [attaches, detaches] = [rows.column("Attach").cells, rows.column("Detach").cells];
    if (rows.size > 1 && attaches.slice(1).every((attach, row) => attach === detaches[row])) return rows;
  } catch (error) {
    // If it is no smile either, that reading says why.
    if (!(error instanceof BadInput)) throw error;
  }
  return unambiguous(readAsSmile(grid));
}

/** Undefined if it is empty. */
export function readFlatCorrelation(grid: Grid): number | undefined {
  const lone = loneCell(grid);
  if (lone === undefined) throw new BadInput("takes one number here, not a table. Enter a correlation, such as 30%.");
  return lone === null ? undefined : correlation.read(lone);
}

function readCorrelation(grid: Grid): CorrelationInput {
  if (loneCell(grid) !== undefined) return { kind: "flat", correlation: readFlatCorrelation(grid) };
  const rows = readEither(grid);
  const hasQuotes =
    (["Spread", "Coupon", "Upfront", "Points", "Price"] as const).some((label) => rows.find(label)) ||
    rows.settings.coupon !== undefined;
  if (!rows.find("Correlation")) {
    if (hasQuotes) return { kind: "quotes", quotes: byMaturity(rows, quotesIn, GUARDS.trancheQuotes) };
    for (const label of ["Compound correlation", "Local correlation"] as const)
      if (rows.find(label)) throw new BadInput(notBase(label));
    throw new BadInput("has neither a Correlation nor a Spread column. Give a smile or tranche quotes, with labels.");
  }
  // The spreads in a table of tranchelets follow from its correlations.
  if (hasQuotes && !rows.find("Loss probability"))
    throw new BadInput("has both quotes and a Correlation column, which could disagree. Select one or the other.");
  return { kind: "smile", points: byMaturity(rows, pointsIn, GUARDS.smilePoints) };
}

/** Reads the rows of each maturity as a table of their own. A lone maturity need not be repeated in every row. */
function byMaturity<Row>(rows: Rows, read: (rows: Rows) => Row[], limit: Limit): (Row & MaturityRow)[] {
  enforce(limit, rows.size);
  const column = rows.find("Maturity");
  const cells = column?.cells ?? [];
  const given = column?.readWhere(time, (row) => !isBlankOrZero(cells[row])).map((maturity) => ({ maturity })) ?? [];
  const groups = groupsOf(
    given.filter(({ maturity }) => maturity),
    maturityKey,
  );
  const blank = given.findIndex(({ maturity }) => !maturity);
  if (groups.size > 1 && blank >= 0)
    throw new BadInput("is empty, and the table has several. Fill it in on every row.", rows.place(blank), "Maturity");
  if (groups.size === 0) return read(rows) as (Row & MaturityRow)[];
  return [...groups].flatMap(([key, [first]]) =>
    read(groups.size > 1 ? rows.only((row) => maturityKey(given[row]) === key) : rows).map((row) => ({
      ...row,
      ...first,
    })),
  );
}

function pointsIn(rows: Rows): BasePoint[] {
  // A point at 0% anchors the interpolation. Anywhere but at an end of the table, a bare 0 is an empty cell.
  const strikes = rows.column("Detach").map(trancheStrike, (point, row) => {
    const isInside = row > 0 && row < rows.size - 1;
    if (point === 0 && isInside && rows.column("Detach").cells[row] === 0) throw likelyBlank();
    return point === 0 ? 0 : tidyStrike(detachment.read(point));
  });
  if (strikes.every((point) => point === 0)) throw new BadInput("has no point above 0%. Add one.");
  const cells = rows.column("Correlation").cells;
  const statuses = rows.find("Status")?.cells.map(String) ?? cells.map(() => "");
  const hasNone = (row: number): boolean =>
    isBlankOrZero(cells[row]) && WITHOUT_CORRELATION.some((start) => statuses[row].startsWith(start));
  const correlations = rows.column("Correlation").readWhere(baseCorrelation, (row) => !hasNone(row));
  return sortedRows(rows, "detachment point", strikes, correlations).map((row) => ({
    detach: strikes[row],
    correlation: correlations[row],
    status: statuses[row],
  }));
}

/** Rising by detachment, and then by attachment. */
function quotesIn(rows: Rows): QuoteRow[] {
  const detaches = rows.column("Detach").read(detachment).map(tidyStrike);
  const attaches = rows.column("Attach").read(trancheStrike).map(tidyStrike);
  const run = readRun(rows, rows.find("Spread"), TRANCHE_RUN);
  // A tranche's quoted spread is its par spread, whatever coupon it trades at.
  const spreads = run.map(({ running, quotedSpread }) => quotedSpread ?? running);
  const upfronts = run.map(({ upfront }) => upfront);
  const quotes = detaches.map((detach, row): QuoteRow => {
    const [attach, place] = [attaches[row], rows.place(row)];
    if (detach - attach < THINNEST)
      throw new BadInput(`Detach, ${asPercent(detach)}, is not above Attach, ${asPercent(attach)}. Raise it.`, place);
    const isMidLadder = detaches.some((other) => other < detach) && attaches.some((other) => other > 0);
    if (rows.column("Attach").cells[row] === 0 && isMidLadder) throw likelyBlank(place, "Attach");

    return { attach, detach, running: spreads[row], upfront: upfronts[row] ?? 0, place };
  });
  const keys = quotes.map(({ attach, detach }) => 1e7 * detach + attach);
  return sortedRows(rows, "strikes", keys, spreads, upfronts).map((row) => quotes[row]);
}

/** The quotes of the tranches that defaults have left. Any other must not claim a value. */
export function liveQuotes(cdo: Cdo, quotes: readonly QuoteRow[]): QuoteRow[] {
  return quotes.filter((quote) => {
    if (outstandingShare(cdo, quote) > 0) return true;
    if (quote.upfront === 0) return false;
    throw new BadInput(
      `has an upfront, but the pool's defaults have left nothing of ${describeTranche(quote)}. Leave the row out, or check the pool.`,
      quote.place,
    );
  });
}

/** A bootstrap needs each tranche to start below any live name or where another ends, and no two to end together. */
export function checkLadder(cdo: Cdo, all: readonly QuoteRow[]): void {
  const quotes = liveQuotes(cdo, all);
  quotes.forEach((quote, i) => {
    if (quotes[i - 1]?.detach === quote.detach)
      throw new BadInput(`detaches where ${quotes[i - 1].place} does, so they could disagree. Keep one.`, quote.place);
    if (liveStrike(cdo, quote.attach) > 0 && !quotes.some(({ detach }) => detach === quote.attach))
      throw new BadInput(
        `${describeTranche(quote)} needs the base correlation at ${asPercent(quote.attach)}. Add a quote that ` +
          "detaches there. Only interpolation=arbitrage-free can do without.",
        quote.place,
      );
  });
}

const QUOTE_COLUMNS =
  "Attach, Detach, then a running Spread, or a Coupon with Upfront, Points or Price; optional Maturity";

export const correlationArgument: Argument<CorrelationInput> = table(
  readCorrelation,
  "A pairwise correlation from 0 to 1, or empty if the pool has a Loading column, which replaces it. Or a base smile: Detach, Correlation. " +
    `Or tranche quotes: ${QUOTE_COLUMNS}.`,
);

export const trancheQuotesArgument: Argument<QuoteRow[]> = table(
  (grid) => byMaturity(unambiguous(readAsQuotes(grid)), quotesIn, GUARDS.trancheQuotes),
  `A row per tranche: ${QUOTE_COLUMNS}.`,
);

export type { BasePoint };
