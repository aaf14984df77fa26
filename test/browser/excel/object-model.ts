import { addressOf, type Area } from "../../../src/cells/address";
import { FormulaSheet } from "../../support/formulas";

// As much of Excel's object model as the pane uses, after Microsoft's reference. It has never met the real one.

export class HostError extends Error {}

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
  readonly names = new Names();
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
    const end = (key) => Math.max(0, ...used.map((cell) => cell[key])) + 1;
    return new Range(this, 0, 0, end("row"), end("column"));
  }

  activate() {
    if (this.book.selected?.worksheet !== this) this.book.selected = this.getCell(0, 0);
    this.book.events.add("Activated");
  }

  /** Formulas go in the order in which their cells were first touched, and may refer only to their own sheet. */
  async calculate() {
    const cells = [...this.cells.values()];
    for (const cell of cells)
      if (cell.spill || cell.formula) Object.assign(cell, { value: undefined, spill: undefined, isError: false });
    for (const cell of cells.filter(({ formula }) => formula)) {
      const scratch = new FormulaSheet();
      for (const other of this.cells.values()) if (other.value !== undefined) scratch.put(other, [[other.value]]);
      const result = await scratch.evaluate(cell.formula).catch(() => undefined);
      if (!result) Object.assign(cell, { value: "#VALUE!", isError: true });
      else if (result.flat().length === 1) cell.value = result[0][0];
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
    const parts = { font: this.styled("font", ["color", "bold", "size"]), fill: this.styled("fill", ["color"]) };
    return Object.defineProperty(this.styled("format", ["horizontalAlignment"], parts), "columnWidth", {
      get: () => widths.get(this.columnIndex) ?? DEFAULT_COLUMN_POINTS,
      set: (points) => widths.set(this.columnIndex, points),
    });
  }

  get dataValidation() {
    return this.styled("validation", ["rule", "errorAlert"]);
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

class Names {
  private readonly ranges = new Map<string, Range | null>();

  /** A null range makes a name for a constant. */
  define(name: string, range: Range | null) {
    this.ranges.set(name.toLowerCase(), range);
  }

  getItemOrNullObject(name: string) {
    const range = this.ranges.get(name.toLowerCase());
    return range === undefined ? null : { getRangeOrNullObject: () => range };
  }
}

export class Book {
  sheets: Sheet[] = [];
  /** Undefined while a chart, or several rectangles, are selected. */
  selected: Range | undefined;
  readonly names = new Names();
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

function refuse(code: string): never {
  throw new HostError(code);
}
