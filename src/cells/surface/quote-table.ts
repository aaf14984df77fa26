import { BadInput } from "../../core/errors";
import { isRateKind, type SurfaceKind } from "../../core/surfaces/moneyness";
import { loneCell } from "../arguments";
import type { Cell, Grid } from "../cell";
import { parseLabel } from "../labels";
import { type Frame, someLines, tightened, toFrame, transposed } from "../table/frame";
import { firstFilled, isFigure } from "../table/preamble";
import { isCube } from "../vol/cube";
import { cornerUnit, findMatrix, type Matrix, matrixCells, matrixSettings, readVolGrid } from "../vol/grid";
import { type QuoteHint, quotingOf, SET_KIND, settleKind } from "./quote-kind";
import { isQuoteHeader, readQuoteList } from "./quote-list";
import { findPanel, readQuotePanel } from "./quote-panel";
import { deltaIn, fromRateStrike, quoteReader, type QuoteTable, strikeReader } from "./quote-terms";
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
  const matrix = findDeltaMatrix(frame) ?? findMatrix(frame);
  if (!matrix)
    throw new BadInput(
      "is no grid, list or history of quotes. Give expiries down and strikes across, or labels such as Expiry, Strike and Vol.",
    );
  const [header] = matrix.body.lines;
  const hasDeltas =
    /delta/i.test(String(header[0])) || hasDelta(header) || hasDelta(matrix.body.lines.map(([cell]) => cell));
  const isAsset = hint.kind ? !isRateKind(hint.kind) : hint.hasSpot || hint.hasCarry || hasDeltas;
  if (!isAsset) return readRateGrid(matrix, hint);
  return readAssetGrid(
    matrix,
    settleKind(hint, (label) => label === "Delta" && hasDeltas),
    hint,
  );
}

const hasDelta = (line: readonly Cell[]): boolean => line.some((cell) => deltaIn(cell) !== undefined);

/** Labels such as 25C are no figures, so such a grid is known by them, along its top or down its side. */
function findDeltaMatrix(frame: Frame): Matrix | undefined {
  const first = frame.lines.findIndex(hasDelta);
  const top = first > 0 && frame.lines[first].some(isFigure) ? first - 1 : first;
  if (top < 0) return undefined;
  return { preamble: someLines(frame, (_, i) => i < top), body: tightened(someLines(frame, (_, i) => i >= top)) };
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
      strike: fromRateStrike(strike),
    }));
    const day = { date: undefined, terms, vols: rows.map(({ vol }) => vol), source: (i: number) => rows[i].source };
    return { kind, quoting, capMonths, days: [day], blanks: 0 };
  } catch (error) {
    if (hint.kind || !(error instanceof BadInput)) throw error;
    throw new BadInput(`${error.problem} (Read as caps or swaptions. ${SET_KIND})`, ...error.places);
  }
}

/** Expiries down and strikes across, unless the corner or the headings say that it is the other way round. */
function readAssetGrid(matrix: Matrix, kind: SurfaceKind, hint: QuoteHint): QuoteTable {
  const settings = matrixSettings(matrix);
  const quoting = quotingOf(kind, settings, hint);
  const [corner, ...top] = matrix.body.lines[0];
  const { key, unit } = parseLabel(typeof corner === "string" ? corner : "");
  const isTime = (cell: Cell): boolean => typeof cell === "string" && /\d ?[dwmy]$|^\d{4}-/i.test(cell);
  const isTurned = /^(strike|moneyness|delta|offset).*(expir|maturit|tenor)/.test(key) || top.some(isTime);
  const body = isTurned ? transposed(matrix.body) : matrix.body;
  const label = (["Moneyness", "Delta", "Offset"] as const).find((name) => key.includes(name.toLowerCase()));
  const namesStrikes = label !== undefined || key.includes("strike");
  const vols = quoteReader(quoting);
  const cells = matrixCells(body, strikeReader(kind, label ?? "Strike"), vols, {
    headings: namesStrikes ? unit : undefined,
    values: settings.unit ?? cornerUnit(body, namesStrikes ? undefined : unit, vols),
  });
  const day = {
    date: undefined,
    terms: cells.map(({ down, across }) => ({ expiry: down, strike: across })),
    vols: cells.map(({ value }) => value),
    source: (i: number) => cells[i].source,
  };
  return { kind, quoting, capMonths: undefined, days: [day], blanks: 0 };
}
