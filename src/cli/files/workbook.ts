import { type CellObject, type Range, read, SSF, utils, type WorkBook } from "@e965/xlsx";
import type { Cell } from "../../cells/cell";
import { DAYS_FROM_1900_TO_1904 } from "../../cells/date-system";
import { listed } from "../../cells/labels";
import { enforce, LIMITS } from "../../cells/limits";
import { UsageError } from "../usage-error";

const AREA = /^(.*)!(\$?[A-Z]{1,3}\$?\d+(?::\$?[A-Z]{1,3}\$?\d+)?)$/i;

/** Whether the bytes are a zip archive or a compound file, as workbooks are. */
export function isWorkbook(bytes: Buffer): boolean {
  return bytes.length > 4 && [0x504b0304, 0xd0cf11e0].includes(bytes.readUInt32BE(0));
}

/** @param place `Sheet`, `Sheet!A1:C9` or a defined name. A workbook of one sheet needs none. */
export function workbookCells(bytes: Buffer, place: string | undefined): Cell[][] {
  const book = open(bytes);
  const { name, area } = locate(book, place);
  const sheet = book.Sheets[name];
  // From A1, so that a row's number in a message is its number on the sheet.
  const { s: first, e: last } = area ?? { s: { r: 0, c: 0 }, e: utils.decode_range(sheet["!ref"] ?? "A1").e };
  enforce(LIMITS.cellsIn, (last.r - first.r + 1) * (last.c - first.c + 1));
  const dateShift = book.Workbook?.WBProps?.date1904 ? DAYS_FROM_1900_TO_1904 : 0;
  const rows = sheet["!data"] as readonly (readonly (CellObject | undefined)[] | undefined)[] | undefined;
  return Array.from({ length: last.r - first.r + 1 }, (_, down) =>
    Array.from({ length: last.c - first.c + 1 }, (_, across) => {
      const [r, c] = [first.r + down, first.c + across];
      const cell = rows?.[r]?.[c];
      if (cell?.f !== undefined && (cell.v === undefined || cell.t === "z"))
        throw new UsageError(
          `${utils.encode_cell({ r, c })} has a formula with no saved value. Calculate and save it.`,
        );
      return cell ? valueOf(cell, dateShift) : null;
    }),
  );
}

function open(bytes: Buffer): WorkBook {
  try {
    return read(bytes, { dense: true, cellNF: true, sheetStubs: true });
  } catch (error) {
    const reason = error instanceof Error ? error.message : String(error);
    throw new UsageError(`cannot be read as a workbook (${reason}). Save it again as .xlsx, with no password.`);
  }
}

function locate(book: WorkBook, place: string | undefined): { name: string; area?: Range } {
  const names = book.SheetNames;
  if (place === undefined) {
    if (names.length === 1) return { name: names[0] };
    throw new UsageError(`has the sheets ${listed(names, "and")}. Name one after a "!".`);
  }
  const isNamed = (name: string, wanted: string): boolean =>
    name.toLowerCase() === wanted.replace(/^'(.*)'$/, (_, inner: string) => inner.replaceAll("''", "'")).toLowerCase();
  const whole = names.find((name) => isNamed(name, place));
  if (whole !== undefined) return { name: whole };
  const defined = book.Workbook?.Names?.filter(({ Name }) => isNamed(Name, place)) ?? [];
  const parts = AREA.exec(defined.length === 1 ? defined[0].Ref : place);
  const name = parts && names.find((name) => isNamed(name, parts[1]));
  if (!name) throw new UsageError(`has no one sheet or range called ${place}. Its sheets are ${listed(names, "and")}.`);
  return { name, area: utils.decode_range(parts[2].replaceAll("$", "").toUpperCase()) };
}

function valueOf({ t: type, v: value, w: shown, z: format }: CellObject, dateShift: number): Cell {
  if (type === "e") return shown?.startsWith("#") ? shown : "#VALUE!";
  if (type === "z" || value === undefined) return null;
  if (value instanceof Date) return value.toISOString();
  const isDate = (SSF as { is_date(format: unknown): boolean }).is_date.bind(SSF);
  return typeof value === "number" && dateShift > 0 && format && isDate(format) ? value + dateShift : value;
}
