import { Vocabulary } from "../../cells/labels";
import { TRADE_SYNONYMS } from "../risk/readers/trade-words";
import { ColumnLabels } from "../../cells/table/header";
import { TRADE_COLUMNS } from "../risk/readers/trade-columns";

const NAME_COLUMNS = new ColumnLabels({
  Id: TRADE_COLUMNS.Id,
  Counterparty: TRADE_COLUMNS.Counterparty,
  "Netting set": { synonyms: [...TRADE_COLUMNS["Netting set"].synonyms, "Set"] },
  Issuer: { synonyms: ["Input", "Variable"] },
}).all;
const ROW_LABELS = new ColumnLabels({
  Type: TRADE_COLUMNS.Type,
  Notional: TRADE_COLUMNS.Notional,
  Spread: {},
  Threshold: {},
}).all;
const TYPE = new Vocabulary(Object.entries(TRADE_SYNONYMS));
/** Where a table of trades with no header has its Id, its Counterparty and its Netting set. */
const HEADLESS_NAMES = [0, 9, 10];
/** Titles and settings are few, so labels are looked for only this far in. */
const REACH = 200;

const startsAsFigure = (field: string): boolean => /^\s*[(+\-−]?[.,]?\d/.test(field);

const isTenor = (field: string): boolean => /^\s*[\d.]+ ?[ymwa]|^\s*\d{4}-\d\d-/i.test(field);

/**
 * Is shown each row of a table in turn, and says which of its fields are names. A name stays as it was typed: as numbers,
 * 1.1 and 1.10 would be one.
 */
export function nameFinder(): (fields: readonly string[]) => (column: number) => boolean {
  let named: readonly number[] = [];
  let [rows, headerWidth] = [0, 0];
  const isUnderLabel = (column: number): boolean => named.includes(column);
  return (fields) => {
    if (++rows > REACH) return isUnderLabel;
    if (rows === 1 && fields.length >= 7 && TYPE.find(fields[1]) && startsAsFigure(fields[3])) named = HEADLESS_NAMES;
    const filled = fields.flatMap((field, column) => (field.trim() === "" ? [] : [column]));
    const labels = filled.filter((column) => NAME_COLUMNS.find(fields[column].trim()));
    const others = filled.filter((column) => !labels.includes(column)).map((column) => fields[column]);
    // In a table that runs across, each row starts with its label. The first such row may have passed for a header.
    const isAcross = named.length === 1 && named[0] === filled[0] && ROW_LABELS.find(fields[filled[0]]) !== undefined;
    if (isAcross) [named, headerWidth] = [[], Infinity];
    const hasFigures = others.some((field) => startsAsFigure(field) && !isTenor(field));
    if (labels[0] === filled[0] && (headerWidth === Infinity || (hasFigures && named.length === 0)))
      return (column) => column > filled[0];
    if (labels.length > 0 && !hasFigures && filled.length > headerWidth) [named, headerWidth] = [labels, filled.length];
    return isUnderLabel;
  };
}
