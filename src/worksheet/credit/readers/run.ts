// A dealer's run, of a name, an index or its tranches. Each row pays a Coupon and is quoted as an upfront, in points, as
// a price or as a spread. Rows may mix these forms.

import { isBlankOrZero } from "../../../cells/cell";
import { parseAmount } from "../../../cells/number-text";
import { likelyBlank, quantity, spread } from "../../../cells/quantities";
import { optionalField, orBlank, type Reader, unreadable } from "../../../cells/reader";
import type { Column } from "../../../cells/table/table";
import { BadInput } from "../../../core/errors";
import { COUPON } from "./credit-terms";

/** Of the notional: what rounding a price to two decimals leaves. */
const PRICE_ROUNDING = 1e-4;

/** A table adds its own Spread. */
export const RUN_COLUMNS = {
  Coupon: { synonyms: ["Running", "Running spread"], takesUnit: true },
  Upfront: { synonyms: ["UF", "Points upfront", "Clean upfront"], takesUnit: true },
  Points: { synonyms: ["PUF", "Pts", "Upfront points"] },
  Price: { synonyms: ["Clean price"] },
};

const tableCoupon = quantity({ ...COUPON, zero: "suspect" });
export const runSettings = { coupon: optionalField(tableCoupon, "The running spread that every row pays.") };

export interface RunTable {
  readonly size: number;
  readonly settings: { readonly coupon: number | undefined };
  find(name: keyof typeof RUN_COLUMNS): Column | undefined;
  place(row: number): string;
}

/** What the buyer of protection pays. With neither an upfront nor a quoted spread, `running` is the par spread. */
export interface RunQuote {
  readonly running: number;
  readonly upfront?: number;
  /** The par spread that stands for the upfront. */
  readonly quotedSpread?: number;
}

/** Where the runs of tranches and of CDS differ. */
export interface RunStyle {
  readonly upfront: Reader<number>;
  readonly coupon: Reader<number>;
  /** Whether a coupon with nothing beside it is a running quote, as a mezzanine's may be. Otherwise its quote is missing. */
  readonly couponSuffices: boolean;
}

export const CDS_RUN: RunStyle = {
  upfront: quantity({ noun: "an upfront", example: "0.035 or 3.5%", bareAtMost: 1 }),
  coupon: tableCoupon,
  couponSuffices: false,
};

const upfrontPoints = quantity({ noun: "an upfront in points", example: "35.25", min: -10, max: 10 });
const pointsAsUpfront: Reader<number> = {
  ...upfrontPoints,
  read: (cell, unit = "%") => upfrontPoints.read(cell, unit),
};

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

export const priceOf = (upfront: number): number => 100 * (1 - upfront);

export function hasCoupon(rows: RunTable): boolean {
  return rows.find("Coupon") !== undefined || rows.settings.coupon !== undefined;
}

/** Each row's upfront, from whichever columns give one. They must agree. */
function upfrontsIn(rows: RunTable, style: RunStyle): (number | undefined)[] {
  const found: ({ upfront: number; label: string } | undefined)[] = [];
  const readers = { Upfront: style.upfront, Points: pointsAsUpfront, Price: priceAsUpfront };
  for (const name of ["Upfront", "Points", "Price"] as const) {
    const column = rows.find(name);
    column?.map(orBlank(readers[name]), (upfront, row) => {
      if (upfront === undefined) return;
      if (name === "Price" && !hasCoupon(rows))
        throw new BadInput("needs the running spread that is paid, under the label Coupon. Add that column.");
      const first = (found[row] ??= { upfront, label: column.label });
      if (Math.abs(first.upfront - upfront) <= PRICE_ROUNDING) return;
      const relation = name === "Price" ? "100 less the" : "the";
      throw new BadInput(`is not ${relation} ${first.label} in points. Keep one of the two.`);
    });
  }
  return Array.from({ length: rows.size }, (_, row) => found[row]?.upfront);
}

function couponsIn(rows: RunTable, spreads: Column | undefined, style: RunStyle): (number | undefined)[] {
  const [column, { coupon }] = [rows.find("Coupon"), rows.settings];
  if (column && coupon !== undefined) throw new BadInput("is both a setting and a column. Keep one.", "Coupon");
  if (!column) return new Array<number | undefined>(rows.size).fill(coupon);
  const { cells } = column;
  return column.readWhere(style.coupon, (row) => !spreads || !isBlankOrZero(cells[row]));
}

/** @param spreads The table's column of spreads, if it has one. Beside a coupon and an upfront it is not read. */
export function readRun(rows: RunTable, spreads: Column | undefined, style: RunStyle): RunQuote[] {
  const upfronts = upfrontsIn(rows, style);
  if (!spreads && !hasCoupon(rows))
    throw new BadInput("does not say which coupon its quotes are for. Add a Coupon column or setting.");
  const coupons = couponsIn(rows, spreads, style);
  const cells = spreads?.cells ?? [];
  const isQuoted = (row: number): boolean => upfronts[row] === undefined && !isBlankOrZero(cells[row]);
  // With no Coupon, a Spread beside an upfront is the coupon.
  const isCoupon = (row: number): boolean => coupons[row] === undefined && upfronts[row] !== undefined;
  const paid = spreads?.readWhere(style.coupon, isCoupon);
  const quoted = spreads?.readWhere(spread, (row) => !isCoupon(row) && (coupons[row] === undefined || isQuoted(row)));
  const zeroUpfronts = [rows.find("Upfront"), rows.find("Points")].map((column) => column?.cells);

  return upfronts.map((upfront, row) => {
    const coupon = coupons[row];
    if (coupon === undefined) {
      const isBlank = cells[row] === 0 && (upfront === undefined || hasCoupon(rows));
      if (isBlank) throw likelyBlank(rows.place(row), spreads!.label);
      return { running: (paid![row] ?? quoted![row])!, upfront };
    }
    if (upfront !== undefined) return { running: coupon, upfront };
    if (isQuoted(row)) return { running: coupon, quotedSpread: quoted![row] };
    if (rows.find("Coupon")?.cells[row] === 0) throw likelyBlank(rows.place(row), "Coupon");
    if (style.couponSuffices) return { running: coupon };
    if (zeroUpfronts.some((column) => column?.[row] === 0)) return { running: coupon, upfront: 0 };
    throw new BadInput("has a Coupon but no quote. Fill in its Upfront, Points, Price or Spread.", rows.place(row));
  });
}
