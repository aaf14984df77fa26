import { type Argument, loneCell, table } from "../../../cells/arguments";
import { quoted, type Cell, type Grid } from "../../../cells/cell";
import { listed } from "../../../cells/labels";
import { LIMITS } from "../../../cells/limits";
import { discountQuote, rate } from "../../../cells/quantities";
import { optionalField, type Reader } from "../../../cells/reader";
import { ColumnLabels } from "../../../cells/table/header";
import { type Column, MATURITY, sortedRows, tableReader } from "../../../cells/table/table";
import { time } from "../../../cells/times";
import { defaulted } from "../../../core/audit";
import { at, BadInput } from "../../../core/errors";
import { type Compounding, type Curve, logDiscountOf, singleCurve } from "../../../core/market/curves/curve";
import { curveThrough, type Interpolation, type Pillars } from "../../../core/market/curves/interpolation";
import { SIGMA_NAMES } from "../../../core/market/curves/nelson-siegel";
import type { Market } from "../../../core/market/market";
import { MARKET_DATA } from "../../../core/market/market-data";
import { quotedMarketOf } from "../../../core/quoted-market/quoted-market";
import { isSameCurrency, type ConventionChoices } from "../../../core/time/conventions";
import type { Timeline } from "../../../core/time/timeline";
import { isMarket } from "../../market/readers/columns";
import { onIndex, readMarket, indexField } from "../../market/readers/market";
import { readOnce } from "../../shared/by-content";
import {
  choicesOf,
  chooseTimeline,
  compounding,
  conventionFields,
  curveNameFields,
  curveTimeline,
  valuationDateField,
} from "../../shared/conventions";
import { refuseLikelyBlank } from "../../shared/likely-blank";
import { parseRateIndex } from "../../shared/rate-index";
import {
  FIT_PARAMETERS,
  fittedCurve,
  type FittedModel,
  fittedModel,
  isFittedCurve,
  readFittedSettings,
} from "./fitted-curve";
import { chooseInterpolation, interpolationFields, projectionFields, projectionInterpolation } from "./interpolation";

const COLUMNS = {
  Maturity: MATURITY,
  Zero: { synonyms: ["Rate", "Zero rate", "Spot", "Spot rate", "Yield", "Zero yield"], takesUnit: true, isQuote: true },
  Discount: { synonyms: ["DF", "Discount factor"] },
  Projection: { synonyms: ["Forwarding", "Projection rate"], takesUnit: true },
  Type: {
    synonyms: ["Instrument"],
    refusal:
      "has a Type column, so it holds quotes and not a curve. Add a Name column to make it a market, or pass it through CURVE.BOOTSTRAP first.",
  },
};
const LABELS = new ColumnLabels(COLUMNS).all;

const readTable = tableReader({
  columns: COLUMNS,
  settings: {
    valuationDate: valuationDateField,
    compounding: optionalField(compounding, "How the zero rates compound."),
    ...interpolationFields,
    ...projectionFields,
    ...conventionFields,
    ...curveNameFields,
  },
  headless: [
    ["Maturity", "Zero"],
    ["Maturity", "Zero", "Projection"],
  ],
  limit: LIMITS.pillars,
  restated: [...FIT_PARAMETERS, ...SIGMA_NAMES],
});
type CurveTable = ReturnType<typeof readTable>;

/** Stands in a row that is a pillar of the table's other curve only. An empty cell could arrive as 0. */
export const NO_PILLAR = "-";

/** A curve argument, with what it takes to write it out again. */
export interface CurveSource extends Market {
  readonly choices: ConventionChoices;
  /** What the discount curve is made of. */
  readonly shape: { readonly interpolation: Interpolation; readonly pillars: Pillars } | FittedModel;
}

const PLAIN_TIMELINE = chooseTimeline(undefined, {});

/** Whether a row is the header of a curve's pillars. */
export function isCurveHeader(row: readonly Cell[]): boolean {
  const names = row.map((cell) => LABELS.find(cell));
  return names.includes("Maturity") && names.some((name) => name !== undefined && name !== "Maturity");
}

/** @param index Of a market: the name of the one to work on. */
export const readCurve: (grid: Grid, index?: unknown) => CurveSource = readOnce((grid, index?: unknown) => {
  if (isMarket(grid)) return sourceOf(onIndex(readMarket(grid), index));
  const curve = readPlainCurve(grid);
  const isNamed = typeof index === "string" && index !== "term" && index !== "overnight";
  const named = isNamed ? parseRateIndex(index) : undefined;
  if (isNamed && !(named && isSameCurrency(named.currency, curve.timeline.conventions.currency)))
    throw new BadInput(
      `is one curve, and not that of the index ${quoted(index)}. Give a market, or leave the option out.`,
    );
  return curve;
});

function sourceOf(market: Market): CurveSource {
  const { curves, timeline } = market;
  const { discount } = curves;
  const times = Array.from(discount.pillars);
  const method = quotedMarketOf(market)!.layout.table.interpolation;
  const pillars = { times, logDiscounts: times.map((time) => discount.logDiscount(time)) };
  return { ...market, choices: choicesOf(timeline.conventions), shape: { pillars, interpolation: { method } } };
}

/** For an argument that stands for one curve, and has no option to say which of a market's. */
export function readOneCurve(grid: Grid): CurveSource {
  const curve = readCurve(grid);
  const names = curve.part?.(MARKET_DATA)?.names.indices.map(({ name }) => name) ?? [];
  if (names.length < 2) return curve;
  throw new BadInput(
    `is a market of ${listed(names, "and")}, and takes one curve. Pass MARKET.CURVE of the market and an index.`,
  );
}

function readPlainCurve(grid: Grid): CurveSource {
  const lone = loneCell(grid);
  if (lone === null) throw new BadInput("is empty. Enter a flat rate, or select a table of Maturity and Zero.");
  if (lone !== undefined) {
    const pillars = { times: [1], logDiscounts: [-rate.read(lone)] };
    const shape = { pillars, interpolation: { method: "log-linear" } } as const;
    return {
      curves: singleCurve(curveThrough(pillars, shape.interpolation)),
      timeline: PLAIN_TIMELINE,
      choices: {},
      shape,
    };
  }
  if (isFittedCurve(grid)) return readFitted(grid);

  const table = readTable(grid);
  const { settings } = table;
  const timeline = curveTimeline(settings);
  const times = maturities(table, timeline);
  const [zeros, discounts, projections] = [table.find("Zero"), table.find("Discount"), table.find("Projection")];
  if (!zeros && !discounts) throw new BadInput("has no Zero or Discount column. Add one with that label.");
  if (zeros && discounts) checkAgreement(table, times, zeros, discounts);
  const terms = discounts ? undefined : zeroCompounding(table);
  const shape = {
    pillars: pillarsOf(table, times, discounts ?? zeros!, terms),
    interpolation: chooseInterpolation(settings),
  };
  const discount = curveThrough(shape.pillars, shape.interpolation);
  const projection = projections ? projectionCurve(table, times, terms, discount) : discount;
  return { curves: { discount, projection }, timeline, choices: settings, shape };
}

/** What CURVE.FIT spills, perhaps with a projection curve under it. */
function readFitted(grid: Grid): CurveSource {
  const settings = readFittedSettings(grid, isCurveHeader);
  const timeline = curveTimeline(settings);
  const shape = fittedModel(settings);
  const discount = fittedCurve(shape);
  if (settings.interpolation !== undefined)
    throw new BadInput("means nothing for a fitted curve, which is a formula. Remove it.", "Interpolation");
  if (at("Compounding", () => compounding.read(settings.compounding ?? "continuous")) !== "continuous")
    throw new BadInput("a fitted curve's rates are continuous. Remove it.", "Compounding");
  if (!grid.some(isCurveHeader))
    return { curves: singleCurve(discount), timeline, lastRow: settings.lastRow, choices: settings, shape };
  const table = readTable(grid);
  if (table.find("Zero") ?? table.find("Discount"))
    throw new BadInput("has both a model's coefficients and rates of its own. Keep one of the two.");
  const projection = projectionCurve(table, maturities(table, timeline), zeroCompounding(table), discount);
  return { curves: { discount, projection }, timeline, choices: settings, shape };
}

function zeroCompounding({ settings }: CurveTable): Compounding {
  return settings.compounding ?? defaulted("Compounding", "continuous");
}

/** Zero rates of one currency that lie further apart are in different terms or units. */
const WIDEST_BASIS = 0.25;

function projectionCurve(
  table: CurveTable,
  times: readonly number[],
  terms: Compounding | undefined,
  discount: Curve,
): Curve {
  const pillars = pillarsOf(table, times, table.column("Projection"), terms);
  const [[first], [logDiscount]] = [pillars.times, pillars.logDiscounts];
  if (Math.abs(logDiscount - Math.log(discount.discount(first))) > WIDEST_BASIS * first)
    throw new BadInput(
      `lies over 25% a year from the discount curve. Give it as ${terms ? "zero rates" : "discount factors"} too, and check its unit.`,
      "Projection",
    );
  return curveThrough(pillars, projectionInterpolation(table.settings));
}

function maturities(table: CurveTable, timeline: Timeline): number[] {
  return table.column("Maturity").map(time, (when, row) => {
    const years = timeline.time(when);
    if (years === 0 && row > 0 && row < table.size - 1) throw new BadInput("is empty or 0. Enter the maturity.");
    return years;
  });
}

function orNoPillar(reader: Reader<number>): Reader<number> {
  return { ...reader, read: (cell, unit) => (cell === NO_PILLAR ? NaN : reader.read(cell, unit)) };
}
const [pillarRate, pillarFactor] = [orNoPillar(rate), orNoPillar(discountQuote)];

/** ln P for each row, or NaN, from zero rates of the given compounding or, without one, from discount factors. */
function logDiscounts(column: Column, times: readonly number[], terms: Compounding | undefined): number[] {
  if (terms === undefined)
    return column.map(pillarFactor, (factor, row) => {
      if (times[row] === 0 && Math.abs(factor - 1) > 0)
        throw new BadInput("must be 1 at maturity 0. Check the maturity.");
      return Math.log(factor);
    });
  return column.map(pillarRate, (zero, row) => {
    const logDiscount = logDiscountOf(zero, times[row], terms);
    if (!Number.isFinite(logDiscount) && !Number.isNaN(zero))
      throw new BadInput("is too far below zero to compound. Check its unit.");
    return logDiscount;
  });
}

function pillarsOf(
  table: CurveTable,
  times: readonly number[],
  column: Column,
  terms: Compounding | undefined,
): Pillars {
  const logs = logDiscounts(column, times, terms);
  const given = sortedRows(table, "maturity", times, logs).filter((row) => !Number.isNaN(logs[row]));
  const rows = given.filter((row) => times[row] > 0);
  if (rows.length === 0) throw new BadInput("has no maturity after today. Add one.");
  const pillars = { times: rows.map((row) => times[row]), logDiscounts: rows.map((row) => logs[row]) };
  if (terms === undefined) return pillars;

  const rates = rows.map((row) => -logs[row] / times[row]);
  if (rates.includes(0)) refuseLikelyBlank(rates, rows, column, table);
  if (!table.hasHeader && rates[0] > 0.5 && typeof column.cells[rows[0]] === "number" && rates.length > 1)
    throw new BadInput("looks like discount factors. Add a header that says which: Maturity, then Discount or Zero.");
  if (given[0] === rows[0] || column.cells[given[0]] === 0) return pillars;
  const today = column.read(pillarRate)[given[0]];
  return { ...pillars, shortRate: terms === "simple" ? today : -logDiscountOf(today, 1, terms) };
}

/** With both columns the discount factors are used. They must agree to about what rounding for display would lose. */
function checkAgreement(pillars: CurveTable, times: readonly number[], zeros: Column, discounts: Column): void {
  if (pillars.find("Projection"))
    throw new BadInput("has both Zero and Discount, so Projection could be in either's terms. Keep one of the two.");
  const fromZeros = logDiscounts(zeros, times, zeroCompounding(pillars));
  const row = logDiscounts(discounts, times, undefined).findIndex(
    (log, i) => Math.abs(log - fromZeros[i]) > 1e-4 * Math.max(times[i], 1),
  );
  if (row >= 0)
    throw new BadInput("Zero and Discount disagree. Keep one of them, or set the Compounding.", pillars.place(row));
}

const CURVE_FORMS =
  "A flat rate, or a table of Maturity and Zero (or Discount), with an optional Projection column and settings " +
  "such as Valuation date and Convention above it; what CURVE.FIT spills; or a market of Name, Type and Quote.";

/** An argument called `curve`, which a market may fill. The option `index` then picks one of its indices. */
export function curveTable<T>(read: (grid: Grid, index: unknown) => T, help: string): Argument<T> {
  return {
    help,
    kind: "table",
    ownOptions: { index: indexField },
    read: (grid) => read(grid, undefined),
    readUnder: (grid, { index }) => read(grid, index),
  };
}

export const curveArgument: Argument<CurveSource> = curveTable(readCurve, CURVE_FORMS);
/** For a second curve, such as a foreign or a real one. */
export const otherCurveArgument: Argument<CurveSource> = table(readOneCurve, CURVE_FORMS);
