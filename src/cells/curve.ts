import { COMPOUNDINGS, type Compounding, logDiscountOf } from "../core/curves/compounding";
import { type Curve, singleCurve } from "../core/curves/curve";
import { flatCurve, LogLinearCurve } from "../core/curves/log-linear";
import { BadInput } from "../core/errors";
import type { Market } from "../core/market";
import { type Argument, loneCell, table } from "./arguments";
import type { Cell, Grid } from "./cell";
import { chooseTimeline, conventionFields, valuationDateField } from "./conventions";
import { field } from "./fields";
import { LIMITS } from "./limits";
import { discountFactor, likelyBlank, rate } from "./quantities";
import { choice } from "./reader";
import { sortedRows } from "./table/order";
import { type Column, MATURITY, tableReader } from "./table/table";
import { time } from "./times";

export const compounding = choice(COMPOUNDINGS, {
  continuous: ["continuously", "cont"],
  annual: ["annually", "yearly"],
  semiannual: ["semi", "semiannually"],
});

const readTable = tableReader({
  columns: {
    Maturity: MATURITY,
    Zero: { synonyms: ["Rate", "Zero rate", "Spot", "Spot rate", "Yield", "Zero yield"], takesUnit: true },
    Discount: { synonyms: ["DF", "Discount factor"] },
    Projection: { synonyms: ["Forwarding", "Projection rate"], takesUnit: true },
    Type: {
      synonyms: ["Instrument"],
      refusal: "has a Type column, so it holds quotes and not a curve. Pass it through CURVE.BOOTSTRAP first.",
    },
  },
  settings: {
    valuationDate: valuationDateField,
    compounding: field(compounding, "continuous", "How the zero rates compound."),
    ...conventionFields,
  },
  headless: [
    ["Maturity", "Zero"],
    ["Maturity", "Zero", "Projection"],
  ],
  limit: LIMITS.pillars,
});
type CurveTable = ReturnType<typeof readTable>;

const PLAIN_TIMELINE = chooseTimeline(undefined, {});

export function readCurve(grid: Grid): Market {
  const lone = loneCell(grid);
  if (lone === null) throw new BadInput("is empty. Enter a flat rate, or select a table of Maturity and Zero.");
  if (lone !== undefined) return { curves: singleCurve(flatCurve(rate.read(lone))), timeline: PLAIN_TIMELINE };

  const pillars = readTable(grid);
  const { settings } = pillars;
  const timeline = chooseTimeline(settings.valuationDate, settings);
  const times = pillars.column("Maturity").map(time, (when, row) => {
    const years = timeline.time(when);
    if (years === 0 && row > 0 && row < pillars.size - 1) throw new BadInput("is empty or 0. Enter the maturity.");
    return years;
  });

  const [zeros, discounts, projections] = [pillars.find("Zero"), pillars.find("Discount"), pillars.find("Projection")];
  if (!zeros && !discounts) throw new BadInput("has no Zero or Discount column. Add one with that label.");
  if (zeros && discounts) checkAgreement(pillars, times, zeros, discounts);
  const build = (column: Column): Curve =>
    pillarCurve(pillars, times, column, discounts ? undefined : settings.compounding);
  const discount = build(discounts ?? zeros!);
  return { curves: { discount, projection: projections ? build(projections) : discount }, timeline };
}

/** ln P for each row, from zero rates of the given compounding or, without one, from discount factors. */
function logDiscounts(column: Column, times: readonly number[], terms: Compounding | undefined): number[] {
  if (terms === undefined)
    return column.map(discountFactor, (factor, row) => {
      if (times[row] === 0 && factor !== 1) throw new BadInput("must be 1 at maturity 0. Check the maturity.");
      return Math.log(factor);
    });
  return column.map(rate, (zero, row) => {
    const logDiscount = logDiscountOf(zero, times[row], terms);
    if (!Number.isFinite(logDiscount)) throw new BadInput("is too far below zero to compound. Check its unit.");
    return logDiscount;
  });
}

function pillarCurve(
  pillars: CurveTable,
  times: readonly number[],
  column: Column,
  terms: Compounding | undefined,
): Curve {
  const logs = logDiscounts(column, times, terms);
  const rows = sortedRows(pillars, "maturity", times, logs).filter((row) => times[row] > 0);
  if (rows.length === 0) throw new BadInput("has no maturity after today. Add one.");
  if (terms !== undefined) {
    const rates = rows.map((row) => -logs[row] / times[row]);
    if (rates.includes(0)) refuseLikelyBlank(rates, rows, column, pillars);
    if (!pillars.hasHeader && rates[0] > 0.5 && typeof column.cells[rows[0]] === "number" && rates.length > 1)
      throw new BadInput("looks like discount factors. Add a header that says which: Maturity, then Discount or Zero.");
  }
  return new LogLinearCurve(
    rows.map((row) => times[row]),
    rows.map((row) => logs[row]),
  );
}

const BLANK_GAP = 0.005;

/**
 * Refuses a 0 that is likely an empty cell: between two rates that are both over 50 bp away on the same side, or at
 * the long end after one above 50 bp.
 * @param rates In order of maturity, from these `rows` of the `column`.
 */
export function refuseLikelyBlank(
  rates: readonly number[],
  rows: readonly number[],
  column: { readonly label: string; readonly cells: readonly Cell[] },
  table: { place(row: number): string },
): void {
  const { cells } = column;
  let before: number | undefined;
  let suspect: number | undefined;
  for (const [i, row] of rows.entries()) {
    if (cells[row] === 0) {
      suspect ??= row;
      continue;
    }
    const after = rates[i];
    const isFar = before !== undefined && before * after > 0 && Math.min(Math.abs(before), Math.abs(after)) > BLANK_GAP;
    if (suspect !== undefined && isFar) throw likelyBlank(table.place(suspect), column.label);
    [before, suspect] = [after, undefined];
  }
  if (suspect !== undefined && before !== undefined && before > BLANK_GAP)
    throw likelyBlank(table.place(suspect), column.label);
}

/** With both columns the discount factors are used. They must agree to about what rounding for display would lose. */
function checkAgreement(pillars: CurveTable, times: readonly number[], zeros: Column, discounts: Column): void {
  if (pillars.find("Projection"))
    throw new BadInput("has both Zero and Discount, so Projection could be in either's terms. Keep one of the two.");
  const fromZeros = logDiscounts(zeros, times, pillars.settings.compounding);
  const row = logDiscounts(discounts, times, undefined).findIndex(
    (log, i) => Math.abs(log - fromZeros[i]) > 1e-4 * Math.max(times[i], 1),
  );
  if (row >= 0)
    throw new BadInput("Zero and Discount disagree. Keep one of them, or set the Compounding.", pillars.place(row));
}

export const curveArgument: Argument<Market> = table(
  readCurve,
  "A flat rate, or a table of Maturity and Zero (or Discount), with an optional Projection column and settings " +
    "such as Valuation date and Convention above it.",
);
