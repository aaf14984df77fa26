import { addA1RangeBounds, parseA1Ref, stringifyA1Ref } from "@borgar/fx";
import type { Area } from "../../cells/address";
import { type NamedArea, type Sheet, SHEET_GONE, type SheetArea, type Workbook } from "./workbook";

/** Cells that the user has chosen. It is plain data, so it can be saved. */
export interface Binding extends NamedArea {
  /** Set if they were chosen by a defined name, which is then followed wherever it points. */
  readonly name?: string;
  /** Set if they were chosen as `H2#`, so that they grow and shrink with the spill. */
  readonly isSpill?: boolean;
  /** The hidden name that follows the cells when they move. The rest then says only where they once were. */
  readonly anchor?: string;
}

/** One value, typed in place of cells. */
export interface Typed {
  readonly typed: string;
}

/** Text in an input's box that is not yet known to be cells or a value. A run reads it or stops. */
export interface Draft {
  readonly draft: string;
}

/** Where an argument comes from. */
export type Source = Binding | Typed | Draft;

export const isTyped = (source: Source): source is Typed => "typed" in source;
export const isDraft = (source: Source): source is Draft => "draft" in source;
export const isBinding = (source: Source): source is Binding => "sheetId" in source;

/** Whether text is a value, such as 3%, 5Y or a date. No name starts with a digit. */
export const isValue = (text: string): boolean => /^[-+]?\.?\d/.test(text.trim()) && !/[:!]/.test(text);

/** An address or a name, and the sheet that it is qualified with. */
export function parseReference(text: string): { sheetName?: string; name?: string; area?: Area } | undefined {
  const reference = parseA1Ref(text.trim().replace(/^=/, ""));
  // Two parts of context name another workbook.
  if (!reference || (reference.context ?? []).length > 1) return undefined;
  const sheetName = reference.context?.[0];
  if ("name" in reference) return { sheetName, name: reference.name };
  const { top: row, left: column, bottom, right } = addA1RangeBounds(reference.range) as Record<Side, number>;
  return { sheetName, area: { row, column, rows: bottom - row + 1, columns: right - column + 1 } };
}
type Side = "top" | "left" | "bottom" | "right";

/** `Trades[#All]`, and the same without a row of totals. */
const WHOLE_TABLE = /\[(#All|\[#All\]|\[#Headers\], ?\[#Data\])\]$/i;

/** Finds `B5:C11`, `'My sheet'!B:C`, `H2#`, a name or a table, as a formula on the sheet `from` would. */
export async function resolve(workbook: Workbook, text: string, from: Sheet): Promise<Binding> {
  const isSpill = text.trim().endsWith("#");
  const reference = parseReference(isSpill ? text.trim().slice(0, -1) : text.trim().replace(WHOLE_TABLE, ""));
  if (!reference)
    throw new Error(`Cannot read "${text}". Enter an address such as B5:C11 or 'My sheet'!B5:C11, or a name.`);
  const { sheetName, name, area } = reference;
  const sheet =
    sheetName === undefined
      ? from
      : (await workbook.sheets()).find((other) => other.sheetName.toLowerCase() === sheetName.toLowerCase());
  if (!sheet) throw new Error(`There is no sheet named "${sheetName}". Check its spelling.`);
  const first = { row: 0, column: 0, rows: 1, columns: 1, ...area };
  return refresh(workbook, { ...first, sheetId: sheet.sheetId, sheetName: sheet.sheetName, name, isSpill });
}

/** The value or the cells that the user means by `text`, typed with the selection's sheet in view. */
export async function sourceIn(workbook: Workbook, text: string): Promise<Binding | Typed> {
  return isValue(text) ? { typed: text.trim() } : resolve(workbook, text, await workbook.selection());
}

async function placeOf(workbook: Workbook, binding: Binding): Promise<NamedArea> {
  const { anchor, name, sheetId, sheetName, row, column, rows, columns } = binding;
  if (anchor !== undefined) {
    const area = await workbook.namedArea(anchor);
    if (area) return area;
    throw new Error("These cells have been deleted, or the hidden name that followed them has. Select them again.");
  }
  // A copy of a workbook may give its sheets new ids.
  const sheets = await workbook.sheets();
  const sheet = sheets.find((one) => one.sheetId === sheetId) ?? sheets.find((one) => one.sheetName === sheetName);
  if (name === undefined && !sheet) throw new Error(SHEET_GONE);
  const area =
    name === undefined ? { ...sheet!, row, column, rows, columns } : await workbook.namedArea(name, sheet?.sheetId);
  if (area) return area;
  throw new Error(`No range is named "${name}". Check its spelling, or select the cells.`);
}

/** Where the binding points now. Cells move, sheets get renamed, names redefined, and spills change size. */
export async function refresh(workbook: Workbook, binding: Binding): Promise<Binding> {
  const { name, isSpill, anchor } = binding;
  const area = await placeOf(workbook, binding);
  if (!isSpill) return { ...area, name, anchor };
  const spill = (await workbook.formulaAt(area))?.area;
  if (spill?.row !== area.row || spill.column !== area.column)
    throw new Error(`${referenceTo({ ...area, isSpill })} is not a spill. Give the cell that holds the formula.`);
  return { ...spill, name, isSpill, anchor };
}

/** As a formula on the sheet `from` would refer to the cells. Without `from`, the sheet is always named. */
export function referenceTo(binding: Binding, from?: Sheet): string {
  const { name, isSpill, row: top, column: left, sheetId, sheetName } = binding;
  const last = isSpill ? {} : { bottom: top + binding.rows - 1, right: left + binding.columns - 1 };
  const context = sheetId === from?.sheetId ? [] : [sheetName];
  return `${name ?? stringifyA1Ref({ context, range: { top, left, ...last } })}${isSpill ? "#" : ""}`;
}

/** What a defined name holds: `'My sheet'!$B$5:$C$11`. */
export function absoluteReference({ sheetName, row: top, column: left, rows, columns }: SheetArea): string {
  const range = { top, left, bottom: top + rows - 1, right: left + columns - 1 };
  return stringifyA1Ref({
    context: [sheetName],
    range: { ...range, $top: true, $left: true, $bottom: true, $right: true },
  });
}

/** The cells that a function's message blames, such as "cds, row 3, Spread: …", given those of its arguments. */
export function blamedCells(
  message: string,
  areas: Readonly<Record<string, SheetArea | undefined>>,
): SheetArea | undefined {
  const [argument, ...places] = message.split(": ", 1)[0].split(", ");
  const area = Object.hasOwn(areas, argument) ? areas[argument] : undefined;
  if (!area) return undefined;
  const [row, column] = [/^row (\d+)/, /^column (\d+)/].map((pattern) =>
    Number(places.map((place) => pattern.exec(place)?.[1]).find(Boolean)),
  );
  return {
    sheetId: area.sheetId,
    sheetName: area.sheetName,
    row: area.row + (row ? row - 1 : 0),
    column: area.column + (column ? column - 1 : 0),
    rows: row ? 1 : area.rows,
    columns: column ? 1 : area.columns,
  };
}
