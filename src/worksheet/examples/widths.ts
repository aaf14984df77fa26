// The text that cells show, and the widths that their columns need for it.

import { isoDate } from "../../core/time/day";
import { type Block, placedCells, type StyledCell, type Value } from "./sheet";
import { DATE, GENERAL, STYLES } from "./styles";

/** What a cell shows under one of the formats in styles.ts. */
export function shownAs(value: Value, format = GENERAL): string {
  if (typeof value !== "number") return typeof value === "string" ? value : String(value).toUpperCase();
  if (format === DATE) return isoDate(value);
  if (format === GENERAL) return String(Number.isInteger(value) ? value : Number(value.toPrecision(6)));
  const places = /\.(0+)/.exec(format)?.[1].length ?? 0;
  if (format.includes("E")) return value.toExponential(places).toUpperCase();
  const sign = format.endsWith("%") ? "%" : "";
  // A spreadsheet rounds the decimal number, and a half away from zero.
  const units = Math.round(Number((Math.abs(value) * 10 ** (places + 2 * sign.length)).toPrecision(15)));
  const rounded = (Math.sign(value) * units) / 10 ** places + 0;
  const [whole, fraction] = rounded.toFixed(places).split(".");
  const grouped = format.includes(",") ? whole.replace(/\B(?=(\d{3})+$)/g, ",") : whole;
  return `${grouped}${fraction === undefined ? "" : `.${fraction}`}${sign}`;
}

/** In pixels at 11 points: no less than in Arial, which is wider than Excel's own fonts. */
const LETTERS: readonly (readonly [letters: RegExp, plain: number, bold: number])[] = [
  [/[ijl.,:;' I!/|]/, 4.1, 4.9],
  [/[ftr()-]/, 4.9, 5.7],
  [/[mwMW%@]/, 13, 13.2],
  [/[A-Z&]/, 10.6, 10.8],
  [/[\d]/, 8.2, 8.2],
  [/./, 8.2, 9],
];
const PADDING = 10;
/** Longer text, such as a Status that explains itself, is read in the formula bar. */
export const WIDEST_COLUMN = 420;

const measured = new Map<string, (typeof LETTERS)[number] | undefined>();

function measuresOf(letter: string): (typeof LETTERS)[number] | undefined {
  if (!measured.has(letter))
    measured.set(
      letter,
      LETTERS.find(([letters]) => letters.test(letter)),
    );
  return measured.get(letter);
}

function widthOf({ role, value, shows = value ?? "", format }: StyledCell): number {
  const weight = STYLES[role].bold ? 2 : 1;
  let width = PADDING;
  for (const letter of shownAs(shows, format).slice(0, 100)) width += measuresOf(letter)?.[weight] ?? 0;
  return Math.ceil(width);
}

/** Titles and notes run on over the empty cells to their right. */
const runsOn = ({ role }: StyledCell): boolean => role === "title" || role === "note" || role === "caption";

/** In pixels, from column A on: `least`, or more where some text of the blocks would be cut off. */
export function widthsFor(blocks: readonly Block[], least: readonly number[] = []): number[] {
  const widths = [...least];
  for (const cell of placedCells(blocks))
    if (!runsOn(cell) && cell.role !== "heading")
      widths[cell.column] = Math.max(widths[cell.column] ?? 0, Math.min(widthOf(cell), WIDEST_COLUMN));
  for (const { column, cells } of blocks) {
    if (cells[0][0].role !== "heading") continue;
    const band = cells[0].map((_, c) => widths[column + c] ?? 0);
    const lack = widthOf(cells[0][0]) - band.reduce((sum, width) => sum + width);
    if (lack > 0) band.forEach((width, c) => (widths[column + c] = width + Math.ceil(lack / band.length)));
  }
  return Array.from(widths, (width) => width ?? 0);
}

/** The blocks, with what their formulas give. `values` are the sheet's, from A1 on. */
export function withResults(blocks: readonly Block[], values: readonly (readonly unknown[])[]): Block[] {
  return blocks.map((block) => ({
    ...block,
    cells: block.cells.map((cells, r) =>
      cells.map((cell, c) => {
        const shows = values[block.row + r]?.[block.column + c];
        return typeof shows === "number" || typeof shows === "string" ? { ...cell, shows } : cell;
      }),
    ),
  }));
}
