import { numfmt } from "@univerjs/presets";
import Papa from "papaparse";
import { splitFields } from "../../worksheet/delimited/csv";
import { markedEncoding, unmarkedUtf16 } from "../../worksheet/delimited/encoding";
import { FORMULA_GUARD } from "../../worksheet/delimited/spelling";
import { type Entries, readEntries } from "../entry/entries";
import type { EnteredValue } from "../entry/reading";
import { inRegion, type Region } from "../entry/region";
import { enforceCells } from "./workbook-file";

/** Where a spreadsheet would find a formula: at the start, or after a mark that it may split fields on. */
const FORMULA_START = /^(?='*[=+\-@\t\r])|(?<=[;\t|\r\n] *)(?=['"]*[=+\-@])/g;
const BYTE_ORDER_MARK = "\ufeff";

/** Where the comma marks decimals, a semicolon parts the fields. */
const delimiterIn = ({ decimal }: Region): string => (decimal === "," ? ";" : ",");

function decoded(bytes: Uint8Array, notes: string[]): string {
  const known = markedEncoding(bytes) ?? unmarkedUtf16(bytes);
  try {
    return new TextDecoder(known ?? "utf-8", { fatal: true }).decode(bytes);
  } catch (cause) {
    if (known) throw new Error(`It cannot be read as ${known}. Save it as CSV in UTF-8.`, { cause });
    notes.push("The file is not UTF-8, and was read as Windows-1252.");
    return new TextDecoder("windows-1252").decode(bytes);
  }
}

/** Throws, with a message for the user, if the file cannot be opened. Text that starts with = stays text. */
export function entriesInCsv(bytes: Uint8Array, region: Region): Entries {
  const notes: string[] = [];
  const text = decoded(bytes, notes);
  if (text.includes("\0")) throw new Error("It is neither text nor a workbook. Save it as .csv or .xlsx.");
  if (text.trim() === "") throw new Error("It is empty.");
  const { eachRow, delimiter } = splitFields(text, undefined, (line) => {
    notes.push(`${line} was read as ${region.decimal === "," ? "one number" : "two numbers"}, by the region.`);
    return delimiterIn(region);
  });
  const rows: string[][] = [];
  let cells = 0;
  eachRow((fields) => {
    enforceCells((cells += fields.length));
    rows.push(fields.map((field) => field.trim()));
  });
  // Commas between fields mean points in numbers.
  const hasCommas = delimiter === "," && rows.some((fields) => fields.length > 1);
  const read = readEntries(rows, hasCommas ? { ...region, decimal: "." } : region);
  const unguarded = (entry: EnteredValue): EnteredValue =>
    typeof entry.value === "string" ? { value: entry.value.replace(FORMULA_GUARD, "") } : entry;
  return { entries: read.entries.map((row) => row.map(unguarded)), notes: [...notes, ...read.notes] };
}

/** Numbers have all their digits, and dates are ISO. Text that a spreadsheet would run gets an apostrophe. */
export function csvOf(entries: readonly (readonly EnteredValue[])[], region: Region): string {
  const field = ({ value, format = "General" }: EnteredValue): string => {
    if (typeof value === "string") return value.replace(FORMULA_START, "'");
    if (typeof value === "boolean" || value < 1 || !numfmt.isDateFormat(format)) return inRegion(String(value), region);
    return numfmt.format(value % 1 > 0 ? "yyyy-mm-dd hh:mm:ss" : "yyyy-mm-dd", value, { nbsp: false });
  };
  const options = { delimiter: delimiterIn(region), quotes: (text: string) => /[;\t|]/.test(text) };
  const rows = entries.map((row) => row.map(field));
  return `${BYTE_ORDER_MARK}${Papa.unparse(rows, options)}\r\n`;
}
