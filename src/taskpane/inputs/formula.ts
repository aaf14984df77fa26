import type { Grid } from "../../cells/cell";
import { count } from "../../cells/wording";
import { literal } from "../functions/help";
import type { Host } from "../host";
import { referenceTo, refresh } from "../workbook/references";
import { overlap, type SheetArea } from "../workbook/workbook";
import type { FormCall, Reading } from "./call";

/** Excel's limits, in characters. */
const MOST = { text: 255, formula: 8192 };
/** More rows than this are whole columns, which a function would be sent in full. */
const MOST_ROWS = 1_000_000;
const MOST_COLUMNS = 16_000;

/** Longer text than a formula may hold is joined from pieces. */
function textLiteral(text: string): string {
  return (text.match(new RegExp(`.{1,${MOST.text}}`, "gs")) ?? []).map(literal).join("&");
}

async function referenceFrom(host: Host, target: SheetArea, name: string, reading: Reading): Promise<string> {
  const { workbook } = host;
  const cells = reading.cells as Grid;
  if (reading.from) return (await formulaOf(host, reading.from, target)).slice(1);
  if (!reading.area) return literal(cells.length > 1 ? cells : cells[0][0]);
  const now = await refresh(workbook, reading.area);
  const rows = now.rows > MOST_ROWS ? reading.cells.length : now.rows;
  const columns = now.columns > MOST_COLUMNS ? reading.cells[0].length : now.columns;
  const area = { ...now, rows, columns };
  if (area.sheetId === target.sheetId && overlap(area, target))
    throw new Error(`The result would cover ${name}, which its formula reads. Select a cell further away.`);

  // Its name alone would leave out the header.
  if (now.isTable) return `${now.name}[[#Headers],[#Data]]`;
  // A name may belong to one sheet, and mean other cells or none on the target's.
  const named = now.name === undefined ? undefined : await workbook.namedArea(now.name, target.sheetId);
  const isSame = named?.sheetId === now.sheetId && named.row === now.row && named.column === now.column;
  const keepsName = isSame && (now.isSpill || (named.rows === rows && named.columns === columns));
  return referenceTo({ ...area, name: keepsName ? now.name : undefined }, target);
}

/** The formula that makes `call`, for a result that will fill `target`. */
export async function formulaOf(
  host: Host,
  { description, readings, options }: FormCall,
  target: SheetArea,
): Promise<string> {
  const parts = await Promise.all(
    Object.entries(description.arguments).map(async ([name, { kind }]) => {
      if (kind === "options") return textLiteral(options);
      return readings[name] ? referenceFrom(host, target, name, readings[name]) : "";
    }),
  );
  const formula = `=${description.name}(${parts.join(", ").replace(/(, )+$/, "")})`;
  if (formula.length > MOST.formula)
    throw new Error(
      `The formula would be longer than Excel's limit of ${count(MOST.formula)} characters. ` +
        "Write values, or put the weights in a Weight column.",
    );
  return formula;
}
