import { type Argument, loneCell } from "../../../../cells/arguments";
import { isBlankOrZero, type Cell, type Grid } from "../../../../cells/cell";
import { type Frame, toFrame } from "../../../../cells/table/frame";
import { at, BadInput } from "../../../../core/errors";
import type { FittedSpan, SurfaceForm } from "../../../../core/market/fitted-surfaces/surface";
import { type Market, marketDay, partOf } from "../../../../core/market/market";
import { MARKET_INDEX, type MarketIndex, MARKET_DATA } from "../../../../core/market/market-data";
import type { Quoting } from "../../../../core/market/quoting/option";
import { type VolRow, AT_THE_MONEY, quotesOf } from "../../../../core/market/volatility/quote-rows";
import { fittedVolSurface, quotedSurface } from "../../../../core/market/volatility/quoted-surface";
import { quoteAt, type VolQuote } from "../../../../core/market/volatility/quotes";
import { sabrSurface } from "../../../../core/market/volatility/sabr-calibration";
import { flatSurface, type VolSurface } from "../../../../core/market/volatility/surface";
import { capLeg } from "../../../../core/time/conventions";
import { describeWhen, inMonths, timelineKey, type When } from "../../../../core/time/timeline";
import { isFittedSurface, readSurfaceTable, requireKind, surfaceOn } from "../../../fitted-surfaces/readers/table";
import { readOnce } from "../../../shared/by-content";
import { isCube, readCube } from "./cube";
import { findMatrix, readVolGrid } from "./grid";
import { readVolList } from "./list";
import { chooseQuoting, LIKELY_NORMAL, MARKET_VOLS, type QuotingHint } from "./quoting";
import { withImpliedVol } from "./rows";

// Calibrated parameters and the names of quotes depend on these grids, so they must never change.
const YEARLY_MONTHS = [1, 2, 3, 5, 7, 10, 15, 20, 30].map((years) => 12 * years);
const EXPIRY_MONTHS = [1, 3, 6, ...YEARLY_MONTHS];

/** The ends of a range of years, to the nearest `step` months, and the standard times between them. */
function timesIn({ min, max }: FittedSpan, standard: readonly number[], step = 1, least = step): When[] {
  const [first, last] = [min, max].map((years) => Math.max(step * Math.round((12 * years) / step), least));
  return [...new Set([first, ...standard.filter((months) => months > first && months < last), last])].map(inMonths);
}

/** What a fitted surface gives a calibrator: at-the-money swaptions or caps, on a standard grid within its range. */
function standardQuotes(
  { curves, timeline }: Market,
  { kind, range }: SurfaceForm,
  surface: VolSurface,
  capMonths?: number,
): VolQuote[] {
  const period = capMonths ?? capLeg(timeline.conventions).months;
  const terms: Pick<VolRow, "kind" | "expiry" | "tenor">[] =
    kind === "cap"
      ? timesIn(range.t, YEARLY_MONTHS, period, 2 * period).map((tenor) => ({ kind, tenor }))
      : timesIn(range.t, EXPIRY_MONTHS).flatMap((expiry) =>
          timesIn(range.l, YEARLY_MONTHS).map((tenor) => ({ kind: "swaption" as const, expiry, tenor })),
        );
  const rows = terms.map((row): VolRow => {
    const source = [row.expiry, row.tenor].flatMap((when) => (when ? [describeWhen(when)] : [])).join("x");
    return { ...row, strike: AT_THE_MONEY, vol: 0, weight: 1, source };
  });
  return quotesOf(timeline, rows, capMonths).map((quote) => quoteAt(curves, surface, quote, AT_THE_MONEY));
}

/** Volatilities in any form, on a market. */
export interface Vols {
  /** For pricers. */
  readonly surface: VolSurface;
  /** For calibrators: what is quoted, in the surface's terms. A cube gives its at-the-money nodes, and a number or a fit none. */
  readonly quotes: readonly VolQuote[];
  /** What a fitted surface has in their place. Pricers never need them, so they are made on demand. */
  readonly standardQuotes?: () => readonly VolQuote[];
  /** The months in a period of the quoted caps, if the table says. */
  readonly capMonths?: number;
}

/** The cells are read once the market, and what the function and its options say of their type, are known. */
export type VolInput = (market: Market, hint?: QuotingHint) => Vols;

export function readVols(grid: Grid, market: Market, hint: QuotingHint = {}): Vols {
  const lone = loneCell(grid);
  const index = isBlankOrZero(lone) && lone !== undefined ? market.part?.(MARKET_INDEX) : undefined;
  if (index) return marketVols(market, index, hint);
  if (lone !== undefined) return flatVols(lone, chooseQuoting({}, hint));
  return tableVols(grid, market, hint);
}

/** A table is built once on the same curves, dates and conventions. */
const tableVols = readOnce(readTableVols, ({ curves, timeline, lastRow }, hint) => [
  curves.discount,
  curves.projection,
  timelineKey(timeline),
  lastRow,
  JSON.stringify(hint),
]);

function readTableVols(grid: Grid, market: Market, hint: QuotingHint): Vols {
  if (isFittedSurface(grid)) return fittedVols(grid, market, hint);
  const frame = toFrame(grid);
  const vols = isCube(grid) ? cubeVols(grid, frame, market, hint) : quotedVols(grid, frame, market, hint);
  if (vols.quotes.length === 0) throw new BadInput("holds no volatility. Fill in at least one.");
  const isDoubtful =
    hint.usual === "lognormal" &&
    vols.surface.quoting.type === "lognormal" &&
    vols.quotes.every(({ vol }) => vol < LIKELY_NORMAL);
  // If another default gives another type, the table states none.
  if (isDoubtful && readVols(grid, market, { model: hint.model }).surface.quoting.type === "normal")
    throw new BadInput(
      "looks like normal volatilities, but this function reads lognormal ones. Add a Vol type setting to say which.",
    );
  return vols;
}

function marketVols(market: Market, { name }: MarketIndex, hint: QuotingHint): Vols {
  const { ofMarket: kind = "swaption" } = hint;
  const vols = partOf(market, MARKET_DATA).rateVols(name, kind);
  if (!vols)
    throw new BadInput(
      `is empty, and the market has no volatilities of ${name}. Enter one, or add ${kind} rows to the market.`,
    );
  const { type, shift } = vols.surface.quoting;
  // Refuses options that contradict the market.
  chooseQuoting({ volType: type, shift: shift || undefined }, hint);
  if (type === "lognormal" && shift === 0 && hint.shift)
    throw new BadInput("is empty, and the market's volatilities have no Shift. Leave the option shift out.");
  return vols;
}

function flatVols(cell: Cell, quoting: Quoting): Vols {
  return { surface: flatSurface(quoting, MARKET_VOLS[quoting.type].read(cell)), quotes: [] };
}

function fittedVols(grid: Grid, market: Market, hint: QuotingHint): Vols {
  const table = readSurfaceTable(grid);
  requireKind(table.form, ["cap", "swaption"]);
  const { type, shift } = table.form.quoting;
  // Refuses options that contradict the table.
  chooseQuoting({ volType: type, shift }, hint);
  const surface = fittedVolSurface(surfaceOn(table, marketDay(market)));
  const { form, capMonths } = table;
  return { surface, quotes: [], capMonths, standardQuotes: () => standardQuotes(market, form, surface, capMonths) };
}

function quotedVols(grid: Grid, frame: Frame, market: Market, hint: QuotingHint): Vols {
  const { curves, timeline } = market;
  const matrix = findMatrix(frame);
  const { quoting, rows, capMonths } = matrix ? readVolGrid(matrix, hint) : readVolList(grid, hint);
  if (quoting.type === "normal" && quoting.shift > 0 && !hint.shiftsNormal)
    throw new BadInput(
      "has a Shift, which means nothing to normal volatilities. Set Vol type to lognormal, or remove it.",
    );
  if (capMonths !== undefined && rows.every(({ kind }) => kind === "swaption"))
    throw new BadInput("has a Frequency, which is for caps. Put a swap's on the curve or in the options.");
  const quotes = quotesOf(
    timeline,
    rows.map((row) => withImpliedVol(market, quoting, row, capMonths)),
    capMonths,
  );
  return { surface: quotedSurface(curves, quoting, quotes), quotes, capMonths };
}

function cubeVols(grid: Grid, frame: Frame, market: Market, hint: QuotingHint): Vols {
  const { quoting, rows, shapes } = readCube(grid, frame, market, hint);
  const quotes = quotesOf(market.timeline, rows, undefined, ({ source }) => Object.values(shapes.get(source)!).join());
  const nodes = quotes.map(({ instrument: { expiry, tenor }, vol, source }) => ({
    expiry,
    tenor,
    atmVol: vol,
    ...shapes.get(source)!,
  }));
  return { surface: sabrSurface(quoting, nodes), quotes };
}

const TABLES =
  "a grid with expiries down and tenors across; a list of Expiry, Tenor, optional Strike or Offset, and Vol or Price " +
  "(for caps: Maturity, Strike, Vol); or a SABR cube.";

function volTable(help: string, check?: (vols: Vols) => void): Argument<VolInput> {
  return {
    help: `${help} A market's own if empty.`,
    kind: "table",
    optional: true,
    read: (grid, name) => (market, hint) =>
      at(name, () => {
        const vols = readVols(grid, market, hint);
        check?.(vols);
        return vols;
      }),
  };
}

/** A pricer's `vol`. */
export function volArgument(one = "A normal volatility, such as 0.0065 or 65bp"): Argument<VolInput> {
  return volTable(`${one}; what VOL.FIT spills; ${TABLES}`);
}

const SELECT_QUOTES = "quotes are needed. Select a table of them, with its header.";

/** What a rate model is fitted to. */
export function calibrationQuotes(vols: Vols): readonly VolQuote[] {
  const quotes = vols.standardQuotes?.() ?? vols.quotes;
  if (quotes.length === 0) throw new BadInput(`is one number, but ${SELECT_QUOTES}`);
  return quotes;
}

/** The `vols` of a rate model's calibrator. */
export function calibrationVolsArgument(
  help = `Normal volatilities, unless a Vol type setting says lognormal: what VOL.FIT spills; ${TABLES}`,
): Argument<VolInput> {
  return volTable(help);
}

/** The `vols` of a function that works on the quotes' own strikes, which a fitted surface has not kept. */
export function volQuotesArgument(help: string): Argument<VolInput> {
  return volTable(help, (vols) => {
    if (vols.quotes.length === 0)
      throw new BadInput(`is ${vols.standardQuotes ? "a fitted surface" : "one number"}, but ${SELECT_QUOTES}`);
  });
}
