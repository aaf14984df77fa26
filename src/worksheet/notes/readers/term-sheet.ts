// A term sheet is a row of the table of trades, turned on its side. It is read as that row.

import { type Argument, table } from "../../../cells/arguments";
import { type Cell, type Grid, isBlankOrZero, quoted } from "../../../cells/cell";
import { isMarkedNote, parseLabel, Vocabulary } from "../../../cells/labels";
import { parseAmount } from "../../../cells/number-text";
import { FieldSet, type ValuesOf } from "../../../cells/reader";
import { isFigure, toFrame, transposed } from "../../../cells/table/frame";
import type { ColumnSpec } from "../../../cells/table/header";
import { BadInput } from "../../../core/errors";
import type { TradeTerms } from "../../../core/products/trade";
import { BOOK_COLUMNS, readTradeRows } from "../../risk/readers/trade-columns";
import { listParts } from "../../risk/readers/trade-features";
import { termsReader } from "../../risk/readers/trade-terms";
import { calendarFields } from "../../shared/conventions";

/** A book gives these once for all its rows. */
const MARKET_KEYS = new FieldSet({ convention: calendarFields.convention, holidays: calendarFields.holidays });
const KEYS = new Vocabulary(Object.entries<ColumnSpec>(BOOK_COLUMNS).map(([name, { synonyms }]) => [name, synonyms]));
const LISTS = ["Notionals", "Exercises"];

export interface TermSheet {
  readonly terms: TradeTerms;
  readonly choices: ValuesOf<typeof MARKET_KEYS.fields>;
}

/** A list may lie in cells of its own. Words after any other value are a remark. */
function valueOf(label: string, cells: readonly Cell[]): Cell {
  const filled = cells.filter((cell) => !isBlankOrZero(cell));
  if (LISTS.includes(KEYS.find(label) ?? "")) return filled.length > 1 ? filled.join(", ") : (filled.at(0) ?? null);
  const stray = cells.slice(1).find((cell) => isFigure(cell) || KEYS.find(cell) !== undefined);
  if (stray === undefined || isMarkedNote(label)) return cells.at(0) ?? null;
  throw new BadInput(`has ${quoted(stray)} after its value. Give each key one row and one value.`, label);
}

/** A refusal names the key, and not the row that it became. */
function termsOfRow(row: readonly (readonly [label: string, value: Cell])[]): TradeTerms {
  try {
    return termsReader(readTradeRows([row.map(([label]) => label), row.map(([, value]) => value)]))(0, "Note");
  } catch (error) {
    if (!(error instanceof BadInput)) throw error;
    throw new BadInput(error.problem, ...error.places.filter((place) => !/^row \d+$/.test(place)));
  }
}

export function readTermSheet(grid: Grid): TermSheet {
  const frame = toFrame(grid);
  const keysIn = ({ lines }: typeof frame): number => lines.filter(([first]) => KEYS.find(first)).length;
  const { lines } = keysIn(frame) < 2 && keysIn(transposed(frame)) > keysIn(frame) ? transposed(frame) : frame;
  const row: [label: string, value: Cell][] = [];
  const settings = [];
  for (const [label, ...cells] of lines) {
    const isEmpty = cells.every(isBlankOrZero);
    if (typeof label !== "string" || label === "")
      throw new BadInput(
        `${quoted(isEmpty ? label : cells[0])} has no key. Put keys such as Tenor and Coupon before their values.`,
      );
    const name = MARKET_KEYS.vocabulary.find(label);
    if (name && !isEmpty) settings.push({ name, label, unit: parseLabel(label).unit, cells });
    else if (!isEmpty || KEYS.find(label) === "Coupon") row.push([label, valueOf(label, cells)]);
  }
  const given = (key: string): Cell | undefined => row.find(([label]) => KEYS.find(label) === key)?.[1];
  if (given("Type") === undefined) row.unshift(["Type", "note"]);
  const [first] = listParts(given("Notionals") ?? 1);
  const areShares = (typeof first === "string" ? (parseAmount(first)?.value ?? 1) : first) === 1;
  if (areShares && (given("Notional") ?? given("Principal")) === undefined) row.unshift(["Notional", 1]);
  if (given("Id") === undefined) row.unshift(["Id", "Note"]);
  const terms = termsOfRow(row);
  if (terms.type !== "note")
    throw new BadInput(`is ${terms.type}. Leave it out, or value it with PORTFOLIO.PV.`, "Type");
  return { terms, choices: MARKET_KEYS.values(settings) };
}

export const termSheetArgument: Argument<TermSheet> = table(
  readTermSheet,
  "Keys and values: Tenor, and Coupon as a rate or a formula such as MIN(RATE+30bp, 5%). Optional: Start, Notional, " +
    "Notionals, Frequency, Funding, Observed, First call, Exercises, Called by, Call price, Notice, Target, Credit spread.",
);
