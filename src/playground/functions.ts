import {
  ArrayValueObject,
  AsyncObject,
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
import type { Spill } from "../cells/cell";
import type { WorksheetFunction } from "../worksheet/define";
import type { Engine } from "../runtime/engine";
import type { CellError, Outcome } from "../runtime/job";
import { literal } from "../taskpane/functions/help";

/** What an error of ours leaves in the `custom` data of its cell. */
export interface ErrorNote {
  readonly message?: string;
}

/** A class that runs any function by the name it is made with. Univer's simpler hook turns blanks into 0. */
export function executorFor(engine: Engine): typeof BaseFunction {
  return class extends BaseFunction {
    override isAsync(): boolean {
      return true;
    }

    override calculate(...args: BaseValueObject[]): AsyncObject {
      return new AsyncObject(engine.call(String(this.name), args.map(argumentOf)).outcome.then(resultOf));
    }
  };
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
  const [rowCount, columnCount] = [spill.length, spill[0].length];
  if (rowCount * columnCount === 1) return valueOf(spill[0][0]);
  const calculateValueList = spill.map((row) => row.map(valueOf));
  for (const placed of cellErrors) calculateValueList[placed.row][placed.column] = errorValue(placed);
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
