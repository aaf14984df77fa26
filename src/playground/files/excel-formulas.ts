import { isReference, parseStructRef, stringifyA1Ref, type Token, tokenize, tokenTypes } from "@borgar/fx";
import type { Area } from "../../cells/address";
import { catalogue } from "../../worksheet/catalogue";

/** Longest first, so that a name is not taken for a namespace and a shorter name. */
const OUR_NAMES = catalogue.map(({ name }) => name).sort((a, b) => b.length - a.length);
/** Text and quoted sheet names, which are passed over; or a function's name, with the add-in's file if Excel gave one. */
const CALL = /"(?:[^"]|"")*"|(?:(?:\[[^\]]*\][\w.]*|'(?:[^']|'')*'|[\w.]+)!)?([A-Z_][\w.]*)(?=\()|'(?:[^']|'')*'/gi;
const ADD_IN_PREFIX = /^(?:_xldudf_|_xll\.|_xludf\.|_xlfn\.)+/i;
/** Functions of the worksheet, which Excel stores with a second prefix. */
const SHEET_FUNCTIONS = ["FILTER", "SORT"];

export interface ExcelTable extends Area {
  readonly name: string;
  readonly sheetName: string;
  readonly labels: readonly string[];
  readonly headerRows: number;
  readonly totalRows: number;
}

const tokensOf = (formula: string): Token[] => tokenize(formula, { mergeRefs: true, negativeNumbers: false });

/**
 * Gives our functions their own names. Excel stores CDO.SPREAD as _xldudf_CDO_SPREAD, with the add-in's namespace
 * between if it has one. `onNamespace` is told of those, since another add-in's function may end in the same way.
 */
export function withOurNames(formula: string, onNamespace: (stored: string, name: string) => void): string {
  return formula.replace(CALL, (whole: string, stored: string | undefined) => {
    if (stored === undefined) return whole;
    const bare = stored.replace(ADD_IN_PREFIX, "");
    const dotted = `.${bare.toUpperCase().replaceAll("_", ".")}`;
    const name = OUR_NAMES.find((candidate) => dotted.endsWith(`.${candidate}`));
    if (name && name.length < bare.length) onNamespace(bare, name);
    return name ?? whole;
  });
}

/** The functions that a formula calls, but for those that it defines itself. */
export function functionsCalled(formula: string): string[] {
  const tokens = tokensOf(formula);
  const own = localNames(tokens);
  const called = tokens.filter(({ type }) => type === tokenTypes.FUNCTION).map(({ value }) => value.toUpperCase());
  return called.map((name) => name.replace(/^_XLPM\./, "").replace(ADD_IN_PREFIX, "")).filter((name) => !own.has(name));
}

export function refersToOtherWorkbook(formula: string): boolean {
  return tokensOf(formula).some((token) => isReference(token) && /^[^!]*\[.*\][^!]*!/.test(token.value));
}

function tableRange(table: ExcelTable, sections: readonly string[], labels: readonly string[], row: number): string {
  const dataTop = table.row + table.headerRows;
  const end = table.row + table.rows;
  const spans: Record<string, [top: number, end: number]> = {
    all: [table.row, end],
    headers: [table.row, dataTop],
    data: [dataTop, end - table.totalRows],
    totals: [end - table.totalRows, end],
    "this row": [row, row + 1],
  };
  const rows = (sections.length > 0 ? sections : ["data"]).flatMap((section) => spans[section]);
  const at = labels.map((label) => table.labels.findIndex((other) => other.toLowerCase() === label.toLowerCase()));
  const columns = (at.length > 0 ? at : [0, table.columns - 1]).map((offset) => table.column + offset);
  const [top, bottom, isFixed] = [Math.min(...rows), Math.max(...rows) - 1, !sections.includes("this row")];
  if (at.includes(-1) || bottom < top) return "#REF!";
  const anchors = { $top: isFixed, $bottom: isFixed, $left: true, $right: true };
  const range = { top, bottom, left: Math.min(...columns), right: Math.max(...columns), ...anchors };
  return stringifyA1Ref({ context: [table.sheetName], range });
}

/** Turns `Trades[Notional]`, in a formula on the given row, into the cells that it stands for. */
export function withoutTables(formula: string, tables: readonly ExcelTable[], row: number): string {
  if (tables.length === 0) return formula;
  const plain = tokensOf(formula).map(({ type, value }) => {
    const parts = type === tokenTypes.REF_STRUCT ? parseStructRef(value) : undefined;
    const name = parts?.table ?? (type === tokenTypes.REF_NAMED ? value : "");
    const table = tables.find((each) => each.name.toLowerCase() === name.toLowerCase());
    return table ? tableRange(table, parts?.sections ?? [], parts?.columns ?? [], row) : value;
  });
  return plain.join("");
}

/** The names that LET and LAMBDA bring in, in upper case. */
function localNames(all: readonly Token[]): Set<string> {
  const tokens = all.filter(({ value }) => value.trim() !== "");
  const names = new Set<string>();
  const open: { callee: string; argument: number }[] = [];
  tokens.forEach(({ type, value }, i) => {
    const call = open.at(-1);
    if (value === "(" || value === "{") open.push({ callee: tokens[i - 1]?.value.toUpperCase() ?? "", argument: 0 });
    else if (value === ")" || value === "}") open.pop();
    else if (value === "," && call) call.argument++;
    else if (type === tokenTypes.REF_NAMED && tokens[i + 1]?.value === "," && call)
      if (call.callee === "LAMBDA" || (call.callee === "LET" && call.argument % 2 === 0))
        names.add(value.toUpperCase());
  });
  return names;
}

/** Where the operand that starts at `start` ends: at itself, or at its closing bracket. */
function operandEnd(tokens: readonly Token[], start: number): number {
  let depth = 0;
  for (let i = start; i < tokens.length; i++) {
    depth += Number(tokens[i].value === "(") - Number(tokens[i].value === ")");
    if (depth === 0 && tokens[i].type !== tokenTypes.FUNCTION) return i;
  }
  return tokens.length - 1;
}

/** A formula as a file holds it. Excel marks its `newer` functions with a prefix, and spells `#` and `@` as functions. */
export function asExcelStores(formula: string, newer: ReadonlySet<string>): string {
  const tokens = tokensOf(formula.replace(/^=/, ""));
  const own = localNames(tokens);
  const texts = tokens.map(({ type, value }) => {
    const name = value.toUpperCase();
    if (own.has(name)) return `_xlpm.${value}`;
    if (type !== tokenTypes.FUNCTION || !newer.has(name)) return value;
    return `_xlfn.${SHEET_FUNCTIONS.includes(name) ? "_xlws." : ""}${name}`;
  });
  tokens.forEach(({ value }, i) => {
    if (value === "#" && i > 0) [texts[i - 1], texts[i]] = [`_xlfn.ANCHORARRAY(${texts[i - 1]})`, ""];
    if (value !== "@") return;
    texts[i] = "_xlfn.SINGLE(";
    texts[operandEnd(tokens, i + 1)] += ")";
  });
  return texts.join("");
}

/** Whether a formula may work on arrays. Unless the file says that it does, Excel takes one cell of each range. */
export function mayUseArrays(formula: string): boolean {
  return tokensOf(formula).some(
    ({ type, value }) => type === tokenTypes.FUNCTION || type === tokenTypes.REF_NAMED || /[:{#]/.test(value),
  );
}
