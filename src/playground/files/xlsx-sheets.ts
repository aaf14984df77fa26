import type { Cell, GridSize, Workbook, Worksheet } from "@jsfkit/types";
import { BooleanNumber, type ICellData, type IWorksheetData, numfmt, ObjectMatrix } from "@univerjs/presets";
import { type Area, placeOfAddress } from "../../cells/address";
import { parseReference } from "../../taskpane/workbook/references";
import { typedValue } from "../entry/entry-cell";
import { type GridArea, LARGEST_SHEET, rangeOfArea } from "../grid";
import { type ExcelTable, functionsCalled, refersToOtherWorkbook, withOurNames, withoutTables } from "./excel-formulas";
import { NEW_SHEET, type Omissions } from "./workbook-file";
import { PIXELS_PER_POINT } from "./xlsx-styles";

const DAYS_FROM_1900_TO_1904 = 1462;
/** Empty rows and columns past the last cell. */
const MARGIN = { rows: 100, columns: 5 };

function areaAt(address: string): Area {
  const area = parseReference(address)?.area;
  if (!area) throw new Error(`${address} is not a range`);
  return area;
}

/** The sizes and styles of rows or of columns. A size of 0 hides them. */
function linesOf(runs: GridSize[] = [], count: number, sized: (size: number) => object): Record<number, object> {
  const lines: Record<number, object> = {};
  for (const { start, end, size, s: style } of runs)
    for (let line = start - 1; line < Math.min(end, count); line++)
      lines[line] = {
        ...(size === 0 ? { hd: BooleanNumber.TRUE } : size && sized(size)),
        ...(style && { s: String(style) }),
      };
  return lines;
}

/** Turns the sheets and formulas that the library has read into Univer's. */
export class SheetConversion {
  readonly spills: GridArea[] = [];
  private readonly tables: ExcelTable[];

  constructor(
    private readonly book: Workbook,
    private readonly isFunction: (name: string) => boolean,
    private readonly omissions: Omissions,
  ) {
    this.tables = (book.tables ?? []).map(({ name, sheet, ref, columns, headerRowCount, totalsRowCount }) => ({
      ...areaAt(ref),
      name,
      sheetName: sheet,
      labels: columns.map((column) => column.name),
      headerRows: headerRowCount ?? 1,
      totalRows: totalsRowCount ?? 0,
    }));
  }

  /** Undefined if it cannot be calculated here, since it reads another workbook. */
  formula(stored: string, place: string, row = 0): string | undefined {
    const renamed = withOurNames(stored, (other, name) => this.omissions.add(`${other} is taken to be ${name}`, place));
    if (refersToOtherWorkbook(renamed)) return undefined;
    for (const called of functionsCalled(renamed))
      if (!this.isFunction(called) && !this.book.names?.some(({ name }) => name.toUpperCase() === called))
        this.omissions.add(`${called} is not a function here, and gives #NAME?`, place);
    return withoutTables(renamed, this.tables, row);
  }

  sheet(sheet: Worksheet, id: string): Partial<IWorksheetData> {
    const cells = this.cells(sheet, id);
    const { endRow, endColumn } = cells.getRange();
    const rowCount = Math.min(Math.max(NEW_SHEET.rowCount, endRow + MARGIN.rows), LARGEST_SHEET.rows);
    const columnCount = Math.min(Math.max(NEW_SHEET.columnCount, endColumn + MARGIN.columns), LARGEST_SHEET.columns);
    const { panes, showGridLines } = sheet.views?.[0] ?? {};
    const [xSplit, ySplit] = [panes?.columns ?? 0, panes?.rows ?? 0];
    return {
      ...NEW_SHEET,
      id,
      name: sheet.name,
      rowCount,
      columnCount,
      hidden: sheet.hidden ? BooleanNumber.TRUE : BooleanNumber.FALSE,
      showGridlines: showGridLines === false ? BooleanNumber.FALSE : BooleanNumber.TRUE,
      freeze: { xSplit, ySplit, startRow: ySplit || -1, startColumn: xSplit || -1 },
      cellData: cells.getMatrix(),
      mergeData: (sheet.merges ?? []).map((address) => rangeOfArea(areaAt(address))),
      columnData: linesOf(sheet.columns, columnCount, (w) => ({ w })),
      rowData: linesOf(sheet.rows, rowCount, (size) => ({ h: Math.round(size * PIXELS_PER_POINT), ia: 0 })),
    };
  }

  private cells(sheet: Worksheet, sheetId: string): ObjectMatrix<ICellData> {
    const cells = new ObjectMatrix<ICellData>();
    // A file holds spilled values too, which would block the formula that spills them.
    const spilling = new Set<string | undefined>();
    for (const [address, cell] of Object.entries(sheet.cells)) {
      const { row, column } = placeOfAddress(address);
      const place = `${sheet.name}!${address}`;
      const formula = cell.f === undefined ? undefined : this.formula(String(cell.f), place, row);
      if (cell.f !== undefined && formula === undefined)
        this.omissions.add("Formulas that read other workbooks become their last values", place);
      if (cell.dt) this.omissions.add("Data tables become their last values", place);
      if (formula !== undefined && cell.F?.includes(":")) {
        this.spills.push({ ...areaAt(cell.F), sheetId });
        spilling.add(cell.F);
        if (cell.cse) this.omissions.add("Array formulas of a fixed size now spill", place);
      }
      const content = formula !== undefined ? { f: `=${formula}` } : spilling.has(cell.F) ? {} : this.value(cell);
      cells.setValue(row, column, cell.s ? { ...content, s: String(cell.s) } : content);
    }
    return cells;
  }

  private value({ v: value, s: style }: Cell): ICellData {
    if (value === undefined || value === null) return {};
    if (this.book.calculationProperties?.epoch !== 1904 || typeof value !== "number") return typedValue(value);
    const isDate = numfmt
      .getFormatInfo(this.book.styles?.[style ?? 0]?.numberFormat ?? "General")
      .type.startsWith("date");
    return typedValue(isDate ? value + DAYS_FROM_1900_TO_1904 : value);
  }
}
