import { addressOf, type Area } from "../../cells/address";
import { countedFrom1904 } from "../../cells/date-system";
import { areaOf, type Block, blockBounds, placedCells, type StyledCell } from "../../worksheet/examples/sheet";
import { DATE, GENERAL, type Role, STYLES } from "../../worksheet/examples/styles";
import type { SheetChart } from "../workbook/workbook";
import { excelRange, firstFound, stripsOf } from "./requests";

const POINTS_PER_PIXEL = 0.75;
const ALIGNMENTS = { left: "Left", right: "Right" } as const;
/** Excel takes no longer list for a drop-down. */
const MOST_LIST_CHARACTERS = 255;

/** Excel reads what it is given as if it were typed. After an apostrophe, `=1+1` and `30/360` stay text. */
export function entryOf(
  { formula, value = "", format }: Partial<StyledCell>,
  is1904 = false,
): string | number | boolean {
  const given = formula ?? value;
  const entry = is1904 ? countedFrom1904(given, format === DATE) : given;
  return !formula && typeof entry === "string" && entry !== "" ? `'${entry}` : entry;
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

export async function writeBlocks(sheet: Excel.Worksheet, blocks: readonly Block[], is1904: boolean): Promise<void> {
  for (const block of blocks)
    for (const [i, strip] of stripsOf(areaOf(block)).entries()) {
      if (i > 0) await sheet.context.sync();
      const cells = block.cells.slice(strip.row - block.row, strip.row - block.row + strip.rows);
      const range = excelRange(sheet, strip);
      range.dataValidation.clear();
      // Formats go first: a cell that is formatted as text would keep a number or a formula as text.
      range.numberFormat = cells.map((row) => row.map(({ format }) => format ?? GENERAL));
      range.formulas = cells.map((row) => row.map((cell) => entryOf(cell, is1904)));
      for (const patch of patchesOf({ ...strip, cells })) queueStyle(excelRange(sheet, patch), patch.role);
    }
  for (const { row, column, choices } of placedCells(blocks))
    if (choices) queueDropDown(sheet.getCell(row, column), choices);
  await sheet.context.sync();
}

/** @param widths In pixels, from column A on. Unless `isExact`, a column that is wider stays so. */
export async function setWidths(sheet: Excel.Worksheet, widths: readonly number[], isExact = false): Promise<void> {
  const columns = widths.flatMap((pixels, column) =>
    pixels > 0
      ? [{ points: pixels * POINTS_PER_PIXEL, format: sheet.getCell(0, column).format.load("columnWidth") }]
      : [],
  );
  await sheet.context.sync();
  for (const { points, format } of columns) if (isExact || format.columnWidth < points) format.columnWidth = points;
  await sheet.context.sync();
}

export const protectedSheet = (name: string): Error =>
  new Error(`The sheet ${name} is protected. Choose Review > Unprotect Sheet, or use cells of another sheet.`);

/** Says, before anything is changed, why Excel would refuse the blocks or not show them. */
export async function checkWritable(sheet: Excel.Worksheet, blocks: readonly Block[]): Promise<void> {
  const protection = sheet.load("name").protection.load("protected");
  const spills = blocks.filter((block) => block.spills);
  const tables =
    spills.length > 0 ? excelRange(sheet, blockBounds(spills)).getTables(false).load("items/name") : undefined;
  await sheet.context.sync();
  if (protection.protected) throw protectedSheet(sheet.name);
  if (tables?.items.length)
    throw new Error(
      `A formula cannot spill into the table ${tables.items[0].name}. Select a cell clear of it, or write values.`,
    );
}

export async function drawChart(
  sheet: Excel.Worksheet,
  { title, over, across, series, hasLines }: SheetChart,
): Promise<void> {
  const name = `Numeraire ${addressOf({ row: series[0].area.row, column: across.area.column })}`;
  (await firstFound(sheet.charts.getItemOrNullObject(name)))?.delete();
  const type = hasLines ? "XYScatterLinesNoMarkers" : "XYScatter";
  // One column of numbers gives the chart just one series.
  const chart = sheet.charts.add(type, excelRange(sheet, series[0].area), "Columns");
  chart.name = name;
  chart.title.text = title;
  chart.axes.categoryAxis.title.text = across.label;
  chart.legend.position = "Bottom";
  chart.setPosition(sheet.getCell(over.row, over.column), excelRange(sheet, over).getLastCell());
  series.forEach(({ label, area }, i) => {
    const line = i === 0 ? chart.series.getItemAt(0) : chart.series.add(label);
    line.name = label;
    line.setValues(excelRange(sheet, area));
    line.setXAxisValues(excelRange(sheet, across.area));
  });
  await sheet.context.sync();
}
