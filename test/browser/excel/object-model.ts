import { addressOf, type Area, placeOfAddress } from "../../../src/cells/address";
import { parseReference } from "../../../src/taskpane/workbook/references";
import { FormulaSheet } from "../../support/formulas";
import { Charts, HostError, Names, refuse } from "./collections";

// As much of Excel's object model as the pane uses, after Microsoft's reference. It has never met the real one.

interface Cell {
  value?: unknown;
  formula?: string;
  isError?: boolean;
  /** The cells of the spill that this one is part of. */
  spill?: Area;
  style: Record<string, unknown>;
}

const LAST = { row: 1_048_576, column: 16_384 };
const DEFAULT_COLUMN_POINTS = 48;

export class Sheet {
  readonly cells = new Map<string, Cell & { row: number; column: number }>();
  readonly widths = new Map<number, number>();
  readonly names = new Names(() => refuse("InvalidArgument"));
  readonly protection = { protected: false };
  readonly charts = new Charts();
  gridlines = true;

  constructor(
    readonly book: Book,
    readonly id: string,
    public name: string,
  ) {}

  cell(row: number, column: number) {
    const key = addressOf({ row, column });
    if (!this.cells.has(key)) this.cells.set(key, { row, column, style: {} });
    return this.cells.get(key);
  }

  getRangeByIndexes(row, column, rows, columns) {
    if (row + rows > LAST.row || column + columns > LAST.column) throw new HostError("InvalidArgument");
    return new Range(this, row, column, rows, columns);
  }

  getCell(row, column) {
    return this.getRangeByIndexes(row, column, 1, 1);
  }

  getUsedRange() {
    const used = [...this.cells.values()].filter(({ value }) => value !== undefined);
    const end = (key) => used.reduce((most, cell) => Math.max(most, cell[key]), 0) + 1;
    return new Range(this, 0, 0, end("row"), end("column"));
  }

  activate() {
    if (this.book.selected?.worksheet !== this) this.book.selected = this.getCell(0, 0);
    this.book.events.add("Activated");
  }

  /** As Insert > Entire row does: cells, names and tables move down or grow. Formulas are not rewritten. */
  insertRow(at: number) {
    const cells = [...this.cells.values()];
    this.cells.clear();
    for (const cell of cells) {
      if (cell.row >= at) cell.row++;
      this.cells.set(addressOf({ row: cell.row, column: cell.column }), cell);
    }
    for (const holder of [...this.book.names.items, ...this.book.tableList]) {
      const { worksheet, rowIndex: row, columnIndex, rowCount: rows, columnCount } = holder.range ?? ({} as Range);
      if (worksheet === this && at < row + rows)
        holder.range = new Range(this, row + Number(at <= row), columnIndex, rows + Number(at > row), columnCount);
    }
    this.book.edited.add(this);
  }

  /** The formula with plain ranges for its spills and tables, which is all that `FormulaSheet` reads from outside. */
  private withRanges(formula: string) {
    const spill = (address) => addressOf(this.cells.get(address)?.spill ?? placeOfAddress(address));
    return formula
      .replace(/([A-Z]+\d+)#/g, (_, address) => spill(address))
      .replace(/(\w+)\[\[#Headers\],\[#Data\]\]/g, (_, name) => this.book.tables.getItem(name).range.address);
  }

  /** Formulas go in the order in which their cells were first touched, and may refer only to their own sheet. */
  async calculate() {
    const cells = [...this.cells.values()];
    for (const cell of cells)
      if (cell.spill || cell.formula) Object.assign(cell, { value: undefined, spill: undefined, isError: false });
    for (const cell of cells.filter(({ formula }) => formula)) {
      const scratch = new FormulaSheet();
      const blank = this.book.blanksAsZero ? 0 : undefined;
      for (const { value = blank, ...place } of this.cells.values())
        if (value !== undefined) scratch.put(place, [[value]]);
      const result = await scratch.evaluate(this.withRanges(cell.formula)).catch(() => undefined);
      if (!result) Object.assign(cell, { value: "#VALUE!", isError: true });
      else if (result.flat().length === 1) cell.value = result[0][0];
      else if (
        result.some((row, r) => row.some((_, c) => this.cell(cell.row + r, cell.column + c).value !== undefined))
      )
        Object.assign(cell, { value: "#SPILL!", isError: true });
      else {
        const spill = { row: cell.row, column: cell.column, rows: result.length, columns: result[0].length };
        result.forEach((row, r) =>
          row.forEach((value, c) => Object.assign(this.cell(cell.row + r, cell.column + c), { value, spill })),
        );
      }
    }
  }
}

export class Range {
  constructor(
    readonly worksheet: Sheet,
    readonly rowIndex: number,
    readonly columnIndex: number,
    readonly rowCount: number,
    readonly columnCount: number,
  ) {}

  private map<T>(use: (cell: Cell, r: number, c: number) => T) {
    if (this.rowCount * this.columnCount > 100_000) throw new HostError("ResponsePayloadSizeLimitExceeded");
    return Array.from({ length: this.rowCount }, (_, r) =>
      Array.from({ length: this.columnCount }, (_, c) =>
        use(this.worksheet.cell(this.rowIndex + r, this.columnIndex + c), r, c),
      ),
    );
  }

  private assign(matrix: unknown[][], put: (cell: Cell, entry) => void) {
    if (this.worksheet.protection.protected) refuse("AccessDenied");
    if (matrix.length !== this.rowCount || matrix.some((row) => row.length !== this.columnCount))
      throw new HostError("InvalidArgument");
    this.map((cell, r, c) => put(cell, matrix[r][c]));
  }

  /** An object that takes just these properties, and records them as styles of the cells. */
  private styled(prefix: string, properties: string[], rest = {}) {
    const set = (name, value) => void this.map(({ style }) => (style[`${prefix}.${name}`] = value));
    const setters = properties.map((name) => [name, { set: (value) => set(name, value) }]);
    const clear = () => properties.forEach((name) => set(name, undefined));
    return Object.defineProperties({ clear, ...rest }, Object.fromEntries(setters));
  }

  get address() {
    return addressOf({ row: this.rowIndex, column: this.columnIndex, rows: this.rowCount, columns: this.columnCount });
  }

  clear() {
    this.formulas = this.map(() => "");
    this.map((cell) => (cell.style = {}));
  }

  getTables() {
    const inside = ({ range }) =>
      range.worksheet === this.worksheet &&
      range.rowIndex < this.rowIndex + this.rowCount &&
      this.rowIndex < range.rowIndex + range.rowCount &&
      range.columnIndex < this.columnIndex + this.columnCount &&
      this.columnIndex < range.columnIndex + range.columnCount;
    return { items: this.worksheet.book.tableList.filter(inside) };
  }

  get values() {
    return this.map(({ value }) => value ?? "");
  }

  get valueTypes() {
    const types = { undefined: "Empty", string: "String", number: "Double", boolean: "Boolean" };
    return this.map(({ value, isError }) => (isError ? "Error" : types[typeof value]));
  }

  get formulas() {
    return this.map(({ formula, value, spill }) => formula ?? (spill ? "" : (value ?? "")));
  }

  /** Each entry is taken as if it were typed. */
  set formulas(entries) {
    this.assign(entries, (cell, entry) => {
      Object.assign(cell, { value: undefined, formula: undefined, spill: undefined, isError: false });
      if (typeof entry !== "string") cell.value = entry;
      else if (entry.startsWith("'")) cell.value = entry.slice(1);
      else if (/^(true|false)$/i.test(entry)) cell.value = entry.toLowerCase() === "true";
      else if (/^-?[\d.]+%?$/.test(entry)) cell.value = parseFloat(entry) / (entry.endsWith("%") ? 100 : 1);
      else if (/^[=+\-@]/.test(entry)) cell.formula = entry;
      else if (entry !== "") cell.value = entry;
    });
    this.worksheet.book.edited.add(this.worksheet);
  }

  set numberFormat(formats) {
    this.assign(formats, ({ style }, format) => (style.numberFormat = format));
  }

  get hasSpill() {
    const spilled = this.map(({ spill }) => Boolean(spill)).flat();
    return spilled.every(Boolean) ? true : spilled.some(Boolean) ? null : false;
  }

  get format() {
    const { widths } = this.worksheet;
    const parts = {
      font: this.styled("font", ["color", "bold", "size"]),
      fill: this.styled("fill", ["color"]),
      protection: { locked: true },
    };
    return Object.defineProperty(this.styled("format", ["horizontalAlignment"], parts), "columnWidth", {
      get: () => widths.get(this.columnIndex) ?? DEFAULT_COLUMN_POINTS,
      set: (points) => widths.set(this.columnIndex, points),
    });
  }

  get dataValidation() {
    return this.styled("validation", ["rule", "errorAlert"]);
  }

  // With these three, office.js cuts a large array into parts of its own.
  _ValidateArraySize(rows, columns) {
    if (rows !== this.rowCount || columns !== this.columnCount) refuse("InvalidArgument");
  }

  getRow(row) {
    return new Range(this.worksheet, this.rowIndex + row, this.columnIndex, 1, this.columnCount);
  }

  getBoundingRect(last: Range) {
    return new Range(
      this.worksheet,
      this.rowIndex,
      this.columnIndex,
      last.rowIndex + 1 - this.rowIndex,
      this.columnCount,
    );
  }

  getLastCell() {
    return this.worksheet.getCell(this.rowIndex + this.rowCount - 1, this.columnIndex + this.columnCount - 1);
  }

  getSpillParentOrNullObject() {
    const { spill } = this.worksheet.cell(this.rowIndex, this.columnIndex);
    return spill ? this.worksheet.getCell(spill.row, spill.column) : null;
  }

  getSpillingToRangeOrNullObject() {
    const { spill, formula } = this.worksheet.cell(this.rowIndex, this.columnIndex);
    return spill && formula ? new Range(this.worksheet, spill.row, spill.column, spill.rows, spill.columns) : null;
  }

  select() {
    this.worksheet.book.selected = this;
    this.worksheet.book.events.add("SelectionChanged");
  }
}

export class Book {
  sheets: Sheet[] = [];
  /** Undefined while a chart, or several rectangles, are selected. */
  selected: Range | undefined;
  readonly names = new Names((formula) => {
    const { sheetName, area } = parseReference(formula);
    return this.worksheets.getItem(sheetName).getRangeByIndexes(area.row, area.column, area.rows, area.columns);
  });
  readonly tableList: { name: string; range: Range; showTotals: boolean; getRange(): Range }[] = [];
  readonly application = { calculationMode: "Automatic", calculationState: "Done", calculate() {} };
  readonly functions = { date: (year, month, day) => ({ value: this.serialOf(year, month, day) }) };
  use1904DateSystem = false;
  /** As some builds for the desktop hand empty cells to a function. */
  blanksAsZero = false;
  isEditing = false;
  /** Those to calculate, and those to tell of, once the request is over. */
  readonly edited = new Set<Sheet>();
  readonly events = new Set<string>();
  private sheetsMade = 0;
  private readonly stored = new Map<string, unknown>();

  constructor() {
    this.worksheets.add("Sheet1").activate();
  }

  get worksheets() {
    const find = (key) => this.sheets.find(({ id, name }) => id === key || name.toLowerCase() === key.toLowerCase());
    return {
      items: this.sheets,
      getItemOrNullObject: (key) => find(key) ?? null,
      getItem: (key) => find(key) ?? refuse("ItemNotFound"),
      add: (name) => {
        if (find(name)) refuse("ItemAlreadyExists");
        if (!/^[^:\\/?*[\]]{1,31}$/.test(name)) refuse("InvalidArgument");
        this.sheets.push(new Sheet(this, `{sheet-${++this.sheetsMade}}`, name));
        return find(name);
      },
    };
  }

  private serialOf(year, month, day) {
    const origin = this.use1904DateSystem ? Date.UTC(1904, 0, 1) : Date.UTC(1899, 11, 30);
    return (Date.UTC(year, month - 1, day) - origin) / 86_400_000;
  }

  get tables() {
    const find = (key) => this.tableList.find(({ name }) => name.toLowerCase() === key.toLowerCase());
    return {
      add: (name: string, range: Range) =>
        this.tableList.push({ name, range, showTotals: false, getRange: () => find(name).range }),
      getItem: find,
      getItemOrNullObject: (key) => find(key) ?? null,
    };
  }

  get settings() {
    const item = (key) => ({ value: this.stored.get(key), delete: () => void this.stored.delete(key) });
    return {
      getItemOrNullObject: (key) => (this.stored.has(key) ? item(key) : null),
      add: (key, value) => this.stored.set(key, value) && item(key),
    };
  }

  getSelectedRange() {
    return this.selected ?? refuse("InvalidSelection");
  }
}
