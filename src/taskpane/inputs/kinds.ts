import { loneCell } from "../../cells/arguments";
import type { Grid } from "../../cells/cell";
import { creditQuoteNames } from "../../worksheet/credit/readers/credit";
import { type CurveSource, readCurve } from "../../worksheet/curves/readers/curve";
import { curveHistoryArgument } from "../../worksheet/curves/readers/curve-history";
import type { History } from "../../worksheet/shared/history";
import { rate } from "../../cells/quantities";
import { toFrame } from "../../cells/table/frame";
import { readVols, type Vols } from "../../worksheet/vanilla/readers/volatility/vol";
import type { QuotingHint } from "../../worksheet/vanilla/readers/volatility/quoting";
import { asPercent, figure, groupsOf, isoDate, plural } from "../../cells/wording";
import { marketFor } from "../../worksheet/common";
import { isMarket } from "../../worksheet/market/readers/columns";
import { readMarket } from "../../worksheet/market/readers/market";
import { chosenIndex, describeMarket } from "./market";

export { plural };

/** A function's options as it reads them. */
export type OptionTexts = Readonly<Record<string, unknown>>;

export interface Context {
  /** What the function's own reader made of the cells. */
  readonly value: unknown;
  readonly options: OptionTexts;
  /** The values of the arguments before this one, where they could be read. */
  readonly others: Readonly<Record<string, unknown>>;
}

/** How the pane shows an argument. */
export interface InputKind {
  readonly label: string;
  /** In place of the function's own, where the screen takes less than the function does. */
  readonly help?: string;
  /** What the cells were understood to be, in a few words. It may refuse them as a reader does. */
  readonly describe?: (grid: Grid, context: Context) => string;
  /** What stands in for an optional input that has no cells, if anything does. */
  readonly describeEmpty?: (context: Omit<Context, "value">) => string | undefined;
}

/** For an argument of which nothing more is known. */
export function describeCells(grid: Grid): string {
  const lone = loneCell(grid);
  if (lone !== undefined) return `One value: ${lone ?? "empty"}`;
  const { lineNumbers, crossNumbers } = toFrame(grid);
  return `${plural(lineNumbers.length, "row")} × ${plural(crossNumbers.length, "column")}`;
}

export function describeCurve(grid: Grid, { options }: Pick<Context, "options"> = { options: {} }): string {
  if (isMarket(grid)) {
    const market = readMarket(grid);
    return describeMarket(market, chosenIndex(market, options.index).name);
  }
  const { curves, timeline, shape } = readCurve(grid);
  const { discount, projection } = curves;
  const lone = loneCell(grid);
  if (lone !== undefined) return `Flat at ${asPercent(rate.read(lone))}`;
  const years = Number((discount.pillars[discount.pillars.length - 1] ?? 0).toFixed(1));
  return [
    "model" in shape
      ? `A fitted curve (${shape.model})`
      : `${plural(discount.pillars.length, "pillar")} to ${plural(years, "year")}, ${shape.interpolation.method}`,
    ...(projection === discount ? [] : ["with a projection curve"]),
    timeline.valuationDate === undefined ? "undated" : `as of ${isoDate(timeline.valuationDate)}`,
  ].join(", ");
}

export function describeHistory({ rows, names, dates }: History): string {
  const span = dates ? `, ${isoDate(dates[0])} to ${isoDate(dates[dates.length - 1])}` : "";
  return `${plural(rows.length, dates ? "date" : "row")} × ${plural(names.length, "series", "series")}${span}`;
}

function describeVolQuotes(kind: string, quotes: Vols["quotes"]): string {
  const distinct = (keyOf: (quote: Vols["quotes"][number]) => unknown): number => new Set(quotes.map(keyOf)).size;
  const [expiries, tenors, strikes] = [
    distinct(({ instrument }) => instrument.expiry),
    distinct(({ instrument }) => JSON.stringify(instrument.given.tenor)),
    distinct(({ strike }) => `${strike.fromForward} ${strike.rate}`),
  ];
  const sides = [
    kind === "cap" ? plural(expiries, "cap maturity", "cap maturities") : "",
    kind === "caplet" ? plural(expiries, "caplet expiry", "caplet expiries") : "",
    kind === "swaption" ? `${plural(expiries, "expiry", "expiries")} × ${plural(tenors, "tenor")}` : "",
    strikes > 1 ? plural(strikes, "strike") : "",
  ];
  const shape = sides.filter(Boolean).join(" × ");
  const isFull = quotes.length === expiries * (kind === "swaption" ? tenors : 1) * strikes;
  return isFull ? shape : `${plural(quotes.length, "quote")} on ${shape}`;
}

export const curveInput = (label = "Curve"): InputKind => ({ label, describe: describeCurve });

/** For an argument that takes a history of curves too. */
export const curvesInput = (label = "Curve"): InputKind => ({
  label,
  describe: (grid, context) =>
    curveHistoryArgument.read(grid, "curve").isOne
      ? describeCurve(grid, context)
      : `A history of curves, ${describeCells(grid)}`,
});

function describeVols({ surface, quotes }: Vols): string {
  const { type, shift } = surface.quoting;
  const shifted = shift === 0 ? "" : `, shifted by ${asPercent(shift)}`;
  if (quotes.length === 0) return `One ${type} vol${shifted}`;
  const byKind = groupsOf(quotes, ({ instrument }) => instrument.kind);
  return `${[...byKind].map(([kind, own]) => describeVolQuotes(kind, own)).join(" and ")}, ${type} vols${shifted}`;
}

/** @param hintOf What the function tells the reader of volatilities, given its options. */
export function volsInput(label: string, hintOf?: (options: OptionTexts) => QuotingHint): InputKind {
  return {
    label,
    describe(grid, { others, options }) {
      const curve = others.curve as CurveSource | undefined;
      if (!curve) return `${describeCells(grid)}, to be read once there is a curve`;
      return describeVols(readVols(grid, marketFor(curve, options), hintOf?.(options)));
    },
  };
}

/** The same, for the volatilities that a market supplies where they are left empty. */
export function marketVolsInput(label: string, hintOf?: (options: OptionTexts) => QuotingHint): InputKind {
  return {
    ...volsInput(label, hintOf),
    describeEmpty({ others, options }) {
      const curve = others.curve as CurveSource | undefined;
      if (!curve?.part) return undefined;
      return `The market's own: ${describeVols(readVols([[null]], marketFor(curve, options), hintOf?.(options)))}`;
    },
  };
}

export function describeCredit(grid: Grid): string {
  if (loneCell(grid) !== undefined) return describeCells(grid);
  const names = creditQuoteNames(grid);
  return `${plural(names.length, "maturity", "maturities")}, ${names[0]} to ${names[names.length - 1]}`;
}

export const creditInput = (label: string): InputKind => ({ label, describe: describeCredit });

/** For an argument whose reader gives a number of years. */
export const yearsInput = (label: string): InputKind => ({
  label,
  describe: (_, { value }) => `${figure(value as number)} ${value === 1 ? "year" : "years"}`,
});
