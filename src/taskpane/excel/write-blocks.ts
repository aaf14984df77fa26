import type { Area } from "../../cells/address";
import { areaOf, type Block, placedCells, type StyledCell } from "../../worksheet/examples/sheet";
import { GENERAL, type Role, STYLES } from "../../worksheet/examples/styles";

export const POINTS_PER_PIXEL = 0.75;
const ALIGNMENTS = { left: "Left", right: "Right" } as const;
/** Excel takes no longer list for a drop-down. */
const MOST_LIST_CHARACTERS = 255;

export function excelRange(sheet: Excel.Worksheet, { row, column, rows, columns }: Area): Excel.Range {
  return sheet.getRangeByIndexes(row, column, rows, columns);
}

/** Excel reads what it is given as if it were typed. After an apostrophe, `=1+1` and `30/360` stay text. */
function entryOf({ formula, value = "" }: StyledCell): string | number | boolean {
  return formula ?? (typeof value === "string" && value !== "" ? `'${value}` : value);
}

type Patch = Area & { readonly role: Role };

/** The block as rectangles of one role. Excel takes its time over each range that is styled, however small. */
function patchesOf({ row, column, cells }: Block): Patch[] {
  const starts = <T>(items: readonly T[]): number[] => items.flatMap((item, i) => (item === items[i - 1] ? [] : [i]));
  const roles = cells.map((line) => line.map(({ role }) => role));
  return starts(roles.map(String)).flatMap((r, i, tops) =>
    starts(roles[r]).map((c, j, lefts) => ({
      role: roles[r][c],
      row: row + r,
      column: column + c,
      rows: (tops[i + 1] ?? roles.length) - r,
      columns: (lefts[j + 1] ?? roles[r].length) - c,
    })),
  );
}

function queueStyle({ format }: Excel.Range, role: Role): void {
  const { color, fill, bold = false, size, align } = STYLES[role];
  format.horizontalAlignment = ALIGNMENTS[align];
  format.font.color = color;
  format.font.bold = bold;
  if (size) format.font.size = size;
  if (fill) format.fill.color = fill;
  else format.fill.clear();
}

function queueDropDown({ dataValidation }: Excel.Range, choices: readonly string[]): void {
  const source = choices.join(",");
  if (source.length > MOST_LIST_CHARACTERS) return;
  dataValidation.rule = { list: { inCellDropDown: true, source } };
  // The functions take synonyms too, and explain what they refuse.
  dataValidation.errorAlert = { showAlert: false, style: "Information", title: "", message: "" };
}

/** Queues the writing of blocks, for the next `sync`. */
export function queueBlocks(sheet: Excel.Worksheet, blocks: readonly Block[]): void {
  for (const block of blocks) {
    const range = excelRange(sheet, areaOf(block));
    range.dataValidation.clear();
    // Formats go first: a cell that is formatted as text would keep a number or a formula as text.
    range.numberFormat = block.cells.map((row) => row.map(({ format }) => format ?? GENERAL));
    range.formulas = block.cells.map((row) => row.map(entryOf));
    for (const patch of patchesOf(block)) queueStyle(excelRange(sheet, patch), patch.role);
  }
  for (const { row, column, choices } of placedCells(blocks))
    if (choices) queueDropDown(sheet.getCell(row, column), choices);
}
