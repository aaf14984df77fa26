import { blockBounds, type ExampleSheet } from "../../worksheet/examples/sheet";
import { widthsFor, withResults } from "../../worksheet/examples/widths";
import { readIfCalculated, refuseWhileEditing, untilFound } from "./calculation";
import { type Sheet, SHEET_GONE, type Workbook } from "./workbook";

const PATIENCE_MS = 120_000;

export interface InsertedSheet extends Sheet {
  /** Resolves once the sheet's formulas have answered and its columns fit them, or it is clear that they will not. */
  readonly calculated: Promise<void>;
}

/** What a formula spills is known only once it has been calculated. */
async function fitResults(workbook: Workbook, sheet: Sheet, { blocks, columnWidths }: ExampleSheet): Promise<void> {
  const { row, column, rows, columns } = blockBounds(blocks);
  const whole = { ...sheet, row: 0, column: 0, rows: row + rows, columns: column + columns };
  const values = await untilFound(() => readIfCalculated(workbook, whole), AbortSignal.timeout(PATIENCE_MS));
  await workbook.widen(sheet.sheetId, widthsFor(withResults(blocks, values), columnWidths));
}

/** Adds the example under its own name, or as "Name (2)" and so on. Sheet names ignore case. */
export async function insertExample(workbook: Workbook, example: ExampleSheet): Promise<InsertedSheet> {
  await refuseWhileEditing(workbook);
  const taken = new Set((await workbook.sheets()).map(({ sheetName }) => sheetName.toLowerCase()));
  let name = example.name;
  for (let copy = 2; taken.has(name.toLowerCase()); copy++) name = `${example.name} (${copy})`;
  await workbook.addSheet({ ...example, name });
  const sheet = (await workbook.sheets()).find(({ sheetName }) => sheetName === name);
  if (!sheet) throw new Error(SHEET_GONE);
  // The sheet may be deleted or protected meanwhile, and then keeps the widths that it has.
  return { ...sheet, calculated: fitResults(workbook, sheet, example).catch(() => undefined) };
}
