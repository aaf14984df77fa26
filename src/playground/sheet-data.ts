import {
  BooleanNumber,
  CellValueType,
  HorizontalAlign,
  type ICellData,
  type IWorksheetData,
  ObjectMatrix,
  VerticalAlign,
} from "@univerjs/presets";
import {
  type Block,
  blockBounds,
  type ExampleSheet,
  placedCells,
  type StyledCell,
  type Value,
} from "../worksheet/examples/sheet";
import { GENERAL, STYLES } from "../worksheet/examples/styles";
import { widthsFor } from "../worksheet/examples/widths";

const SHEET_SIZE = { rows: 1000, columns: 52 };
const TITLE_HEIGHT = 36;
const ALIGNMENTS = { left: HorizontalAlign.LEFT, right: HorizontalAlign.RIGHT };

function typeOf(value: Value): CellValueType {
  if (typeof value === "string") return CellValueType.STRING;
  return typeof value === "number" ? CellValueType.NUMBER : CellValueType.BOOLEAN;
}

/** With its type given, and every other kind of content cleared, a value is stored just as it is. */
export function contentOf({ value = "", formula }: Pick<StyledCell, "value" | "formula">): ICellData {
  const given = value === "" ? { v: null } : { v: value, t: typeOf(value) };
  return { ...given, f: formula ?? null, si: null, p: null, custom: null };
}

export function cellData(cell: StyledCell): ICellData {
  const { color, fill, bold, size, align } = STYLES[cell.role];
  const { format = GENERAL } = cell;
  return {
    ...contentOf(cell),
    s: {
      cl: { rgb: color },
      bg: fill ? { rgb: fill } : null,
      bl: bold ? BooleanNumber.TRUE : BooleanNumber.FALSE,
      fs: size,
      ht: ALIGNMENTS[align],
      vt: VerticalAlign.MIDDLE,
      n: format === GENERAL ? null : { pattern: format },
    },
  };
}

function isBand({ cells }: Block): boolean {
  const [first, ...rest] = cells[0];
  return cells.length === 1 && first.role === "heading" && rest.length > 0 && rest.every(({ value }) => !value);
}

export function sheetData({ name, columnWidths, blocks }: ExampleSheet): Partial<IWorksheetData> {
  const cells = new ObjectMatrix<ICellData>();
  for (const cell of placedCells(blocks)) cells.setValue(cell.row, cell.column, cellData(cell));
  const { row, column, rows, columns } = blockBounds(blocks);
  const titles = blocks.filter((block) => block.cells[0][0].role === "title");
  return {
    name,
    rowCount: Math.max(SHEET_SIZE.rows, row + rows),
    columnCount: Math.max(SHEET_SIZE.columns, column + columns),
    showGridlines: BooleanNumber.FALSE,
    columnData: Object.fromEntries(widthsFor(blocks, columnWidths).map((w, column) => [column, { w }])),
    rowData: Object.fromEntries(titles.map(({ row }) => [row, { h: TITLE_HEIGHT, ia: BooleanNumber.FALSE }])),
    // Univer measures bold text as if it were plain, and would clip a heading where it runs over its band.
    mergeData: blocks.filter(isBand).map(({ row, column, cells }) => ({
      startRow: row,
      endRow: row,
      startColumn: column,
      endColumn: column + cells[0].length - 1,
    })),
    cellData: cells.getMatrix(),
  };
}
