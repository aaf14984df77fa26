import { type Cell, type Grid, isBlankOrZero } from "../../../cells/cell";
import { parseLabel } from "../../../cells/labels";
import { LIMITS } from "../../../cells/limits";
import { parseAmount } from "../../../cells/number-text";
import { chooseUnit, orBlank, type Reader } from "../../../cells/reader";
import { toFrame, transposed } from "../../../cells/table/frame";
import { tableReader } from "../../../cells/table/table";
import { parseWhen, time } from "../../../cells/times";
import { BadInput } from "../../../core/errors";
import type { When } from "../../../core/time/timeline";
import {
  cornerUnit,
  expiriesDown,
  findMatrix,
  isHeading,
  type Matrix,
  matrixCells,
  matrixSettings,
} from "../../vanilla/readers/volatility/grid";
import { EXPIRY } from "../../vanilla/readers/volatility/list";
import { quotingSettings, type StatedQuoting } from "../../vanilla/readers/volatility/quoting";
import { parseDelta } from "./levels";

/** A volatility or a price, by time and strike. */
export interface StrikeQuote<Strike> {
  readonly when: When;
  /** Undefined in a list without strikes. */
  readonly strike: Strike | undefined;
  readonly value: number;
  readonly source: string;
}

export interface StrikeQuotes<Strike> {
  readonly quotes: readonly StrikeQuote<Strike>[];
  /** Whether the times are labelled as expiries or caplets, and not as maturities. */
  readonly byExpiry: boolean;
  readonly settings: StatedQuoting;
}

/** How the labels of a table name its strikes. */
export type StrikeAxis = "Strike" | "Moneyness" | "Delta";

type QuoteReader = <Strike>(
  grid: Grid,
  strikes: (axis: StrikeAxis) => Reader<Strike>,
  values: Reader<number>,
  /** Whether a cell heads a column of the grid, though it is no figure or delta. */
  isOtherHeading?: (cell: Cell) => boolean,
) => StrikeQuotes<Strike>;

const isTimeInWords = (cell: Cell): boolean =>
  typeof cell === "string" && !parseAmount(cell) && !parseDelta(cell) && parseWhen(cell) !== undefined;

/** Reads a grid of times and strikes, either way round, or a list with a column of this label. Holes are left out. */
export function strikeQuoteReader(label: "Vol" | "Price", synonyms: readonly string[]): QuoteReader {
  const readList = tableReader<string, typeof quotingSettings>({
    columns: {
      Expiry: { synonyms: [...EXPIRY.synonyms!, "Caplet"] },
      Maturity: { synonyms: ["Tenor", "Term", "Time", "Cap maturity"] },
      Strike: { synonyms: ["K"] },
      Moneyness: { synonyms: ["K/S"] },
      Delta: {},
      [label]: { synonyms, takesUnit: true, required: true, isQuote: true },
    },
    settings: quotingSettings,
    headless: [
      ["Maturity", label],
      ["Maturity", "Strike", label],
    ],
    prefersDown: true,
    limit: LIMITS.volQuotes,
  });

  return (grid, strikes, values, isOtherHeading) => {
    const matrix = findMatrix(
      toFrame(grid),
      (cell) => isHeading(cell) || parseDelta(cell) !== undefined || isOtherHeading?.(cell) === true,
    );
    if (matrix) return readMatrix(matrix, strikes, values);
    const list = readList(grid);
    const figures = list.column(label).read(orBlank(values));
    const isQuoted = (row: number): boolean => figures[row] !== undefined;
    const axes = (["Strike", "Moneyness", "Delta"] as const).filter((axis) => list.find(axis));
    if (list.find("Expiry") && list.find("Maturity"))
      throw new BadInput("has both an Expiry and a Maturity or Tenor, as for swaptions. Keep one time.");
    const times = (list.find("Maturity") ?? list.column("Expiry")).readWhere(time, isQuoted);
    const names = axes.length > 0 ? list.column(axes[0]).readWhere(strikes(axes[0]), isQuoted) : [];
    const quotes = figures.flatMap((value, row) =>
      value === undefined ? [] : [{ when: times[row]!, strike: names[row], value, source: list.place(row) }],
    );
    return { quotes, byExpiry: !list.find("Maturity"), settings: list.settings };
  };
}

function readMatrix<Strike>(
  matrix: Matrix,
  strikes: (axis: StrikeAxis) => Reader<Strike>,
  values: Reader<number>,
): StrikeQuotes<Strike> {
  const settings = matrixSettings(matrix);
  const [cornerCell, ...top] = matrix.body.lines[0];
  const { key, unit } = parseLabel(typeof cornerCell === "string" ? cornerCell : "");
  const isTurned =
    top.filter((cell) => !isBlankOrZero(cell)).every(isTimeInWords) || /^(moneyness|ks).*(expir|maturit)/.test(key);
  const body = isTurned ? transposed(matrix.body) : expiriesDown(matrix.body);
  const headings = strikes(/moneyness|^ks|ks$/.test(key) ? "Moneyness" : key.includes("delta") ? "Delta" : "Strike");
  const namesStrikes = /strike|moneyness|delta/.test(key);
  if (unit && settings.unit && unit !== settings.unit && !namesStrikes)
    throw new BadInput(`the corner says ${unit}, but the Unit setting says ${settings.unit}. Make them agree.`);
  const cells = matrixCells(body, headings, orBlank(values), {
    headings: namesStrikes ? chooseUnit(headings, body.lines[0].slice(1), unit) : undefined,
    values: settings.unit ?? cornerUnit(body, namesStrikes ? undefined : unit, values),
  });
  const quotes = cells.map(({ down, across, value, source }) => ({ when: down, strike: across, value, source }));
  return { quotes, byExpiry: /expir|fixing|caplet/.test(key), settings };
}
