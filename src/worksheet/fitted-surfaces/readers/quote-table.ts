import { BadInput } from "../../../core/errors";
import { isRateKind, type SurfaceKind } from "../../../core/market/fitted-surfaces/moneyness";
import { loneCell } from "../../../cells/arguments";
import type { Grid } from "../../../cells/cell";
import { strikeQuoteReader } from "../../assets/readers/quote-grid";
import type { Reader } from "../../../cells/reader";
import { VOL_SYNONYMS } from "../../../cells/table/dictionary";
import { toFrame } from "../../../cells/table/frame";
import { firstFilled } from "../../../cells/table/preamble";
import { isCube } from "../../vanilla/readers/volatility/cube";
import { findMatrix, isHeading, type Matrix, readVolGrid } from "../../vanilla/readers/volatility/grid";
import { notCaplets, type QuoteHint, quotingOf, SET_KIND, settleKind } from "./quote-kind";
import { isQuoteHeader, readQuoteList } from "./quote-list";
import { findPanel, readQuotePanel } from "./quote-panel";
import { atTheMoney, isDelta, quoteReader, type QuoteTable, strikeReader } from "./quote-terms";
import { isFittedSurface } from "./table";

const REACH = 60;

/** The quotes of one date or of a history: a list, a panel or a grid. */
export function readQuoteTable(grid: Grid, hint: QuoteHint): QuoteTable {
  if (loneCell(grid) !== undefined || isFittedSurface(grid) || isCube(grid.slice(0, REACH)))
    throw new BadInput(
      "is one number or a fitted model, but quotes are needed. Select a table of them, with its header.",
    );
  const frame = toFrame(grid);
  const top = frame.lines.slice(0, REACH);
  if (top.some(isQuoteHeader) || isQuoteHeader(top.map(firstFilled))) return readQuoteList(grid, hint);
  const panel = findPanel(frame);
  if (panel) return readQuotePanel(panel, hint);
  const hasDeltas = top.some((line) => line.some(isDelta));
  const isOfRates = hint.kind ? isRateKind(hint.kind) : !(hint.hasSpot || hint.hasCarry || hasDeltas);
  const matrix = findMatrix(frame, (cell) => isHeading(cell) || isDelta(cell));
  if (!matrix)
    throw new BadInput(
      "is no grid, list or history of quotes. Give expiries down and strikes across, or labels such as Expiry, Strike and Vol.",
    );
  if (/^(dates?|as of)$/i.test(String(matrix.body.lines[0][0])))
    throw new BadInput(
      "looks like a history, but its header does not say what is quoted. Put rows labelled Expiry and Strike above the dates.",
    );
  if (isOfRates) return readRateGrid(matrix, hint);
  return readMarketGrid(
    grid,
    settleKind(hint, (label) => label === "Delta" && hasDeltas),
    hint,
  );
}

function readRateGrid(matrix: Matrix, hint: QuoteHint): QuoteTable {
  try {
    const { rows, capMonths, quoting: found } = readVolGrid(matrix, hint);
    const kind = rows[0]?.kind ?? hint.kind ?? "cap";
    if (kind === "caplet")
      throw new BadInput(
        "has expiries against strikes, as caplets do. For flat cap volatilities, write Maturity in its corner.",
      );
    if (hint.kind && hint.kind !== kind)
      throw new BadInput(`quotes ${kind}s, but kind is ${hint.kind}. Make them agree.`);
    const quoting = quotingOf(kind, { volType: found.type, shift: found.shift, frequency: capMonths }, hint);
    const terms = rows.map(({ expiry, tenor, strike }) => ({
      expiry: expiry ?? tenor!,
      tenor: expiry && tenor,
      strike,
    }));
    const day = { date: undefined, terms, vols: rows.map(({ vol }) => vol), source: (i: number) => rows[i].source };
    return { kind, quoting, capMonths, days: [day], blanks: 0 };
  } catch (error) {
    if (hint.kind || !(error instanceof BadInput)) throw error;
    throw new BadInput(`${error.problem} (Read as caps or swaptions. ${SET_KIND})`, ...error.places);
  }
}

const readQuotes = strikeQuoteReader("Vol", VOL_SYNONYMS);

/** As the equity, FX and inflation pricers read a grid. */
function readMarketGrid(grid: Grid, kind: SurfaceKind, hint: QuoteHint): QuoteTable {
  // That reader leaves out the cells that give undefined.
  const vols = quoteReader(kind, { type: "lognormal", shift: 0 }) as Reader<number>;
  const { quotes, byExpiry, settings } = readQuotes(grid, (axis) => strikeReader(kind, axis), vols);
  if (kind === "inflation" && !byExpiry) throw notCaplets();
  const day = {
    date: undefined,
    terms: quotes.map(({ when, strike }) => ({ expiry: when, strike: strike ?? atTheMoney(kind) })),
    vols: quotes.map(({ value }) => value),
    source: (i: number) => quotes[i].source,
  };
  return { kind, quoting: quotingOf(kind, settings, hint), capMonths: undefined, days: [day], blanks: 0 };
}
