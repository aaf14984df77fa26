import { addressOf, type Place, placeOfAddress } from "../../src/cells/address";
import type { Spill } from "../../src/cells/cell";
import { spill } from "./sheet";

type Cells = unknown[][];

const TOKEN = /"(?:[^"]|"")*"|-?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?%?|[$a-z_][$\w.]*#?|\S/gi;
const CELL = /^\$?[A-Z]{1,3}\$?\d+$/;

/**
 * Just enough of a spreadsheet to run `=NAME(args)` through the engine. An argument is a literal, an array constant,
 * a cell, a range, a spill (`A1#`), a name, another call, or nothing. The only operators are + and − between two cells. Any error throws.
 */
export class FormulaSheet {
  private readonly cells = new Map<string, unknown>();
  private readonly spills = new Map<string, Spill>();
  private readonly alreadyRead = new Set<string>();

  /** @param names The workbook's named ranges. */
  constructor(private readonly names: Record<string, readonly (readonly unknown[])[]> = {}) {}

  /** Fills empty cells, from `at` on. Nothing is recalculated, so no formula may have read them yet. */
  put(at: string | Place, rows: readonly (readonly unknown[])[]) {
    const { row, column } = typeof at === "string" ? placeOfAddress(at) : at;
    rows.forEach((values, r) =>
      values.forEach((value, c) => {
        const address = addressOf({ row: row + r, column: column + c });
        if (this.cells.has(address)) throw new Error(`${address} is already in use`);
        if (this.alreadyRead.has(address)) throw new Error(`${address} is filled after a formula has read it`);
        this.cells.set(address, value);
      }),
    );
  }

  /** Evaluates the formula, and spills its result from `at`. */
  async enter(at: string | Place, formula: string) {
    const result = await this.evaluate(formula);
    this.put(at, result);
    this.spills.set(typeof at === "string" ? at : addressOf(at), result);
    return result;
  }

  async evaluate(formula: string): Promise<Spill> {
    const tokens: string[] = formula.match(TOKEN) ?? [];
    take(tokens, "=");
    let result = await this.expression(tokens);
    const sign = skip(tokens, "+") ? 1 : skip(tokens, "-") ? -1 : 0;
    if (sign) result = [[Number(result[0][0]) + sign * Number((await this.expression(tokens))[0][0])]];
    if (tokens.length > 0) throw new Error(`Cannot read ${tokens.join("")} in ${formula}`);
    return result as Spill;
  }

  private async expression(tokens: string[]): Promise<Cells> {
    const token = take(tokens);
    if (token === "{") return arrayConstant(tokens);
    if (skip(tokens, "(")) return spill(token, ...(await this.argumentList(tokens)));
    if (CELL.test(token))
      return this.range(placeOfAddress(token), placeOfAddress(skip(tokens, ":") ? take(tokens) : token));
    const known = token.endsWith("#") ? this.spills.get(token.replace(/[$#]/g, "")) : this.names[token];
    return (known as Cells | undefined) ?? [[literal(token)]];
  }

  private async argumentList(tokens: string[]) {
    const args: (Cells | null)[] = [];
    if (skip(tokens, ")")) return args;
    do args.push(tokens[0] === "," || tokens[0] === ")" ? null : await this.expression(tokens));
    while (skip(tokens, ","));
    take(tokens, ")");
    return args;
  }

  private range(first: Place, last: Place): Cells {
    return Array.from({ length: last.row - first.row + 1 }, (_, r) =>
      Array.from({ length: last.column - first.column + 1 }, (_, c) => {
        const address = addressOf({ row: first.row + r, column: first.column + c });
        this.alreadyRead.add(address);
        return this.cells.get(address) ?? null;
      }),
    );
  }
}

/** The functions that a formula calls. */
export function functionsIn(formula: string) {
  const tokens: string[] = formula.match(TOKEN) ?? [];
  return tokens.filter((_, i) => tokens[i + 1] === "(");
}

function take(tokens: string[], expected?: string) {
  const token = tokens.shift();
  if (token === undefined || (expected && token !== expected))
    throw new Error(`Expected ${expected ?? "a value"}, found ${token ?? "the end of the formula"}`);
  return token;
}

function skip(tokens: string[], token: string) {
  return tokens[0] === token && tokens.shift() !== undefined;
}

function arrayConstant(tokens: string[]): Cells {
  const rows: Cells = [];
  do {
    const row = [];
    do row.push(literal(take(tokens)));
    while (skip(tokens, ","));
    rows.push(row);
  } while (skip(tokens, ";"));
  take(tokens, "}");
  if (rows.some((row) => row.length !== rows[0].length)) throw new Error("An array constant is ragged");
  return rows;
}

function literal(token: string) {
  if (/^".*"$/s.test(token)) return token.slice(1, -1).replaceAll('""', '"');
  if (/^(TRUE|FALSE)$/i.test(token)) return token.toUpperCase() === "TRUE";
  const number = token.endsWith("%") ? Number(token.slice(0, -1)) / 100 : Number(token);
  if (Number.isNaN(number)) throw new Error(`Cannot read ${token}`);
  return number;
}
