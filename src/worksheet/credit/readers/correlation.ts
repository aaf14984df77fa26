import { type Argument, loneCell, table } from "../../../cells/arguments";
import { type Grid, isBlankOrZero } from "../../../cells/cell";
import { enforce, GUARDS } from "../../../cells/limits";
import { parseAmount } from "../../../cells/number-text";
import { correlation, FRACTION, likelyBlank, quantity, spread } from "../../../cells/quantities";
import { orBlank, type Reader, unreadable } from "../../../cells/reader";
import { sortedRows, tableReader } from "../../../cells/table/table";
import { BadInput } from "../../../core/errors";
import { asPercent } from "../../../core/format";
import {
  type BasePoint,
  describeTranche,
  NO_SOLUTION,
  NOT_MATCHED,
  NOT_NEEDED,
  NOT_SOLVED,
  type TrancheQuote,
} from "../../../core/models/copula/smile/base-correlation";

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
const upfront = quantity({ ...FRACTION, noun: "an upfront", example: "0.31 or 31%", min: -10, max: 10 });

/** Strikes that differ by rounding alone, as 0.03 + 0.06 and 0.09 do, become equal. */
export const tidyStrike = (point: number): number => Math.round(point * 1e12) / 1e12;

/** A correlation to spill. A bare 0 would be taken for an empty cell on its way back in. */
export function correlationCell(value: number | undefined): number | string {
  return value === undefined ? "" : value === 0 ? "0%" : value;
}

/** A tranche quote, and where the user put it. */
export interface QuoteRow extends TrancheQuote {
  readonly place: string;
}

export type CorrelationInput =
  | { readonly kind: "flat"; readonly correlation: number }
  | { readonly kind: "smile"; readonly points: readonly BasePoint[] }
  | { readonly kind: "quotes"; readonly quotes: readonly QuoteRow[] };

const notBase = (label: string): string =>
  `has a ${label} column, but a smile is made of base correlations. Select the tranche quotes instead.`;

const COLUMNS = {
  Attach: { synonyms: ["Attachment", "Attachment point", "Lower", "From", "K1"] },
  Detach: { synonyms: ["Detachment", "Detachment point", "Strike", "Upper", "To", "K", "K2"], required: true },
  Correlation: { synonyms: ["Base correlation", "Base corr", "Corr", "Rho"], takesUnit: true },
  Spread: { synonyms: ["Premium"], takesUnit: true, isQuote: true },
  Coupon: { synonyms: ["Running", "Running spread"], takesUnit: true },
  Price: {},
  Upfront: { synonyms: ["Points upfront", "Upfront fee"] },
  Status: {},
  "Loss probability": {},
  "Compound correlation": {},
  "Local correlation": {},
};
const SHAPE = { columns: COLUMNS, settings: {}, prefersDown: true, limit: GUARDS.smilePoints };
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

function readCorrelation(grid: Grid): CorrelationInput {
  const lone = loneCell(grid);
  if (lone !== undefined) return { kind: "flat", correlation: correlation.read(lone) };
  const rows = readEither(grid);
  const hasQuotes = (["Spread", "Coupon", "Upfront", "Price"] as const).some((label) => rows.find(label));
  if (!rows.find("Correlation")) {
    if (hasQuotes) return { kind: "quotes", quotes: quotesIn(rows) };
    for (const label of ["Compound correlation", "Local correlation"] as const)
      if (rows.find(label)) throw new BadInput(notBase(label));
    throw new BadInput("has neither a Correlation nor a Spread column. Give a smile or tranche quotes, with labels.");
  }
  // The spreads in a table of tranchelets follow from its correlations.
  if (hasQuotes && !rows.find("Loss probability"))
    throw new BadInput("has both quotes and a Correlation column, which could disagree. Select one or the other.");
  return { kind: "smile", points: pointsIn(rows) };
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

/** A price is 100 less the upfront in points. As the upfront, it is 0 for a price of 100. */
const priceAsUpfront: Reader<number> = {
  accepts: "a price per 100, such as 62.5",
  ambiguousBelow: 0,
  read(cell) {
    const price = typeof cell === "string" ? parseAmount(cell) : undefined;
    const points = price && price.unit !== "bp" ? price.written : cell;
    const isSure = typeof points === "number" && points < 1100 && points > (price?.unit ? 0 : 2);
    if (!isSure) throw unreadable(cell, `${priceAsUpfront.accepts}, or as text with a % if it is 2 or less`);
    return (100 - points) / 100;
  },
};
/** Of the tranche's notional: what rounding a price to two decimals leaves. */
const PRICE_ROUNDING = 1e-4;

function upfrontsIn(rows: Rows): (number | undefined)[] {
  const given = rows.find("Upfront")?.read(orBlank(upfront)) ?? [];
  const prices = rows.find("Price");
  if (!prices) return given;
  return prices.map(orBlank(priceAsUpfront), (implied, row) => {
    if (implied === undefined) return given[row];
    if (!rows.find("Coupon"))
      throw new BadInput("needs the running spread that is paid, under the label Coupon. Add that column.");
    if (Math.abs((given[row] ?? implied) - implied) > PRICE_ROUNDING)
      throw new BadInput("is not 100 less the Upfront in points. Keep one of the two.");
    return given[row] ?? implied;
  });
}

/** What each tranche pays. Beside a Coupon and an upfront, a Spread only says what they come to. */
function runningSpreadsIn(rows: Rows, upfronts: readonly (number | undefined)[]): number[] {
  const [coupons, spreads] = [rows.find("Coupon"), rows.find("Spread")];
  const cells = coupons?.cells;
  const paysCoupon = (row: number): boolean => cells !== undefined && (!spreads || !isBlankOrZero(cells[row]));
  const paid = coupons?.readWhere(spread, paysCoupon) ?? [];
  const column = spreads ?? coupons ?? rows.column("Spread");
  return column.map(
    { ...spread, read: (cell, unit) => (cell === null ? NaN : spread.read(cell, unit)) },
    (quote, row) => {
      const [coupon, isBare] = [paid[row], column.cells[row] === 0];
      const hasUpfront = upfronts[row] !== undefined;
      if (coupon === undefined && Number.isNaN(quote)) throw unreadable(null, spread.accepts);
      if (isBare && !hasUpfront && !coupon) throw likelyBlank();
      if (isBare && coupons && spreads && coupon === undefined) throw likelyBlank();
      if (coupon === undefined || hasUpfront || isBare || Number.isNaN(quote) || quote === coupon)
        return coupon ?? quote;
      throw new BadInput(
        "differs from the running Coupon, and the row has no upfront. Add its Upfront or Price, or keep one of the two.",
      );
    },
  );
}

/** Rising by detachment, and then by attachment. */
function quotesIn(rows: Rows): QuoteRow[] {
  enforce(GUARDS.trancheQuotes, rows.size);
  const detaches = rows.column("Detach").read(detachment).map(tidyStrike);
  const attaches = rows.column("Attach").read(trancheStrike).map(tidyStrike);
  const upfronts = upfrontsIn(rows);
  const spreads = runningSpreadsIn(rows, upfronts);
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

/** A bootstrap needs each tranche to start at 0 or where another ends, and no two to end together. */
export function checkLadder(quotes: readonly QuoteRow[]): void {
  quotes.forEach((quote, i) => {
    if (quotes[i - 1]?.detach === quote.detach)
      throw new BadInput(`detaches where ${quotes[i - 1].place} does, so they could disagree. Keep one.`, quote.place);
    if (quote.attach > 0 && !quotes.some(({ detach }) => detach === quote.attach))
      throw new BadInput(
        `${describeTranche(quote)} needs the base correlation at ${asPercent(quote.attach)}. Add a quote that ` +
          "detaches there. Only interpolation=arbitrage-free can do without.",
        quote.place,
      );
  });
}

const QUOTE_COLUMNS = "Attach, Detach, Spread (running) and optional Upfront";

export const correlationArgument: Argument<CorrelationInput> = table(
  readCorrelation,
  "A pairwise correlation from 0 to 1, which a pool's Loading column replaces. Or a base smile: Detach, Correlation. " +
    `Or tranche quotes: ${QUOTE_COLUMNS}.`,
);

export const trancheQuotesArgument: Argument<QuoteRow[]> = table(
  (grid) => quotesIn(unambiguous(readAsQuotes(grid))),
  `A row per tranche: ${QUOTE_COLUMNS}, as a share of the tranche's notional.`,
);

export type { BasePoint };
