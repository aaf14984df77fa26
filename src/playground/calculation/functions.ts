import {
  ArrayValueObject,
  BaseFunction,
  type BaseValueObject,
  BooleanValueObject,
  ErrorType,
  ErrorValueObject,
  FunctionType,
  type IFunctionInfo,
  NumberValueObject,
  StringValueObject,
} from "@univerjs/preset-sheets-core";
import { BooleanNumber, type Nullable } from "@univerjs/presets";
import type { Spill } from "../../cells/cell";
import type { WorksheetFunction } from "../../worksheet/define";
import type { CellError, Outcome } from "../../runtime/job";
import { literal } from "../../taskpane/functions/help";
import { type GridCell, WAITING } from "../grid";

/** What an error of ours leaves in the `custom` data of its cell. */
export interface ErrorNote {
  readonly message?: string;
}

/** Undefined while the outcome is awaited. */
export type OutcomeSource = (cell: GridCell, name: string, args: readonly unknown[]) => Outcome | undefined;

/** A class that runs any function by the name it is made with. Univer's simpler hook turns blanks into 0. */
export function executorFor(outcomeOf: OutcomeSource): typeof BaseFunction {
  return class extends BaseFunction {
    override calculate(...args: BaseValueObject[]): BaseValueObject {
      if (args.some(isWaiting)) return waitingValue();
      const cell = { sheetId: this.subUnitId ?? "", row: this.row, column: this.column };
      const outcome = outcomeOf(cell, String(this.name), args.map(argumentOf));
      return outcome ? resultOf(outcome) : waitingValue();
    }
  };
}

export function isWaiting(value: Nullable<BaseValueObject>): boolean {
  if (value instanceof ArrayValueObject) return value.getArrayValue().some((row) => row?.some(isWaiting));
  return Boolean(value?.isError()) && value?.getValue() === WAITING;
}

export function waitingValue({ rows, columns } = { rows: 1, columns: 1 }): BaseValueObject {
  const value = ErrorValueObject.create(WAITING as ErrorType);
  if (rows * columns === 1) return value;
  return arrayOf(Array.from({ length: rows }, () => new Array<BaseValueObject>(columns).fill(value)));
}

function argumentOf(value: BaseValueObject): unknown {
  if (!(value instanceof ArrayValueObject)) return cellOf(value);
  return Array.from({ length: value.getRowCount() }, (_, row) =>
    Array.from({ length: value.getColumnCount() }, (_, column) => cellOf(value.get(row, column))),
  );
}

function cellOf(value: Nullable<BaseValueObject>): unknown {
  if (!value || value.isNull()) return null;
  return value.isError() ? { code: value.getValue() } : value.getValue();
}

function errorValue({ code, message }: CellError): BaseValueObject {
  const note: ErrorNote = { message };
  return ErrorValueObject.create(code === "#N/A" ? ErrorType.NA : ErrorType.VALUE, message).withCustomData(note);
}

function resultOf({ spill, cellErrors = [], error }: Outcome): BaseValueObject {
  if (error) return errorValue(error);
  const values = spill.map((row) => row.map(valueOf));
  for (const placed of cellErrors) values[placed.row][placed.column] = errorValue(placed);
  return values.length * values[0].length === 1 ? values[0][0] : arrayOf(values);
}

function arrayOf(calculateValueList: BaseValueObject[][]): BaseValueObject {
  const [rowCount, columnCount] = [calculateValueList.length, calculateValueList[0].length];
  return ArrayValueObject.create({
    calculateValueList,
    rowCount,
    columnCount,
    unitId: "",
    sheetId: "",
    row: -1,
    column: -1,
  });
}

/** Univer's own factory would turn text that looks like a number or a date into one. */
function valueOf(cell: Spill[number][number]): BaseValueObject {
  if (typeof cell === "number") return NumberValueObject.create(cell);
  return typeof cell === "string" ? StringValueObject.create(cell) : BooleanValueObject.create(cell);
}

/** What Univer shows as a formula is typed. */
export function helpFor({ name, summary, arguments: args, example }: WorksheetFunction): IFunctionInfo {
  return {
    functionName: name,
    functionType: FunctionType.Financial,
    abstract: summary,
    description: summary,
    functionParameter: Object.entries(args).map(([argument, { help, optional }], i) => ({
      name: argument,
      detail: help,
      example: literal(example[i]),
      require: optional ? BooleanNumber.FALSE : BooleanNumber.TRUE,
      repeat: BooleanNumber.FALSE,
    })),
  };
}
