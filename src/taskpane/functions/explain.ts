import { type AstExpression, type CallExpression, parse, tokenize } from "@borgar/fx";
import type { Spill } from "../../cells/cell";
import { markedAs1904 } from "../../cells/date-system";
import type { WorksheetFunction } from "../../worksheet/define";
import type { Host } from "../host";
import { callFunction } from "../parts/use-run";
import { type Binding, resolve } from "../workbook/references";
import type { PlacedFormula, Sheet } from "../workbook/workbook";
import { functionNamed } from "./help";

export interface GivenArgument {
  /** As it stands in the formula. */
  readonly text: string;
  /** Set if it is a reference. */
  readonly area?: Binding;
}

/** One of our functions, as a formula calls it. */
export interface ExplainedCall {
  readonly description: WorksheetFunction;
  /** By the argument's name. Those left out are missing. */
  readonly given: Readonly<Record<string, GivenArgument | undefined>>;
  /** The function's own message, if it refuses these arguments. */
  readonly refusal?: string;
  /** The text of an argument that only the spreadsheet can work out, and which kept the call from being tried. */
  readonly obstacle?: string;
  /** Its arguments' values, in order. Unset unless they were asked for, and could be worked out. */
  readonly values?: readonly unknown[];
  /** What it gives, if it was made again. */
  readonly result?: Spill;
}

class Obstacle extends Error {}

const MOST_CELLS_PADDED = 100_000;

function childrenOf(node: AstExpression): AstExpression[] {
  if ("arguments" in node) return node.arguments.filter((child) => child !== null);
  if (node.type === "LetExpression")
    return [...node.declarations.flatMap(({ init }) => init ?? []), node.body ?? []].flat();
  return [];
}

function ourFunction(node: AstExpression): WorksheetFunction | undefined {
  return node.type === "CallExpression" && node.callee.type === "Identifier"
    ? functionNamed(node.callee.name)
    : undefined;
}

/** The calls of our functions, outermost first. */
function callsIn(node: AstExpression): [CallExpression, WorksheetFunction][] {
  const description = ourFunction(node);
  const inner = childrenOf(node).flatMap(callsIn);
  return description ? [[node as CallExpression, description], ...inner] : inner;
}

/** Works out arguments from the cells that they name. Only this way can the pane learn an error's message. */
class Evaluator {
  constructor(
    private readonly host: Host,
    private readonly formula: string,
    private readonly sheet: Sheet,
    private readonly signal?: AbortSignal,
  ) {}

  textOf(node: AstExpression): string {
    // An operator's own place leaves out its operand.
    const span = (part: AstExpression): number[] => [...(part.loc ?? []), ...childrenOf(part).flatMap(span)];
    return this.formula.slice(Math.min(...span(node)), Math.max(...span(node)));
  }

  async areaOf(node: AstExpression): Promise<Binding | undefined> {
    const isReference =
      node.type === "ReferenceIdentifier" || (node.type === "UnaryExpression" && node.operator === "#");
    const text = this.textOf(node);
    const area = isReference ? await resolve(this.host.workbook, text, this.sheet).catch(() => undefined) : undefined;
    // To a formula a table's name alone is its data, without the header.
    return area?.isTable && !text.endsWith("]") ? { ...area, row: area.row + 1, rows: area.rows - 1 } : area;
  }

  async argumentsOf(call: CallExpression): Promise<unknown[]> {
    const is1904 = await this.host.workbook.usesDates1904?.();
    // The result of a call of ours counts its dates from 1900 already.
    const valueOf = async (node: AstExpression | null): Promise<unknown> =>
      is1904 && !(node && ourFunction(node)) ? markedAs1904(await this.valueOf(node)) : this.valueOf(node);
    return Promise.all(call.arguments.map(valueOf));
  }

  resultOf({ name }: WorksheetFunction, values: readonly unknown[]): Promise<Spill> {
    return callFunction(this.host.engine, name, values, { signal: this.signal });
  }

  async valueOf(node: AstExpression | null): Promise<unknown> {
    if (node === null) return null;
    if (node.type === "Literal") return node.value;
    if (node.type === "ErrorLiteral") return { code: node.value };
    if (node.type === "ArrayExpression")
      return Promise.all(node.elements.map((row) => Promise.all(row.map((cell) => this.valueOf(cell)))));
    if (node.type === "UnaryExpression" && node.operator === "%") {
      const [operand] = node.arguments;
      if (operand.type === "Literal" && typeof operand.value === "number") return operand.value / 100;
    }
    const description = ourFunction(node);
    if (description && node.type === "CallExpression") return this.resultOf(description, await this.argumentsOf(node));
    const area = await this.areaOf(node);
    if (!area) throw new Obstacle(this.textOf(node));
    const cells = await this.host.workbook.read(area);
    // `read` may leave off empty cells, which a function would be given, and may refuse.
    const isSmall = area.rows * area.columns <= MOST_CELLS_PADDED;
    const row = (r: number): unknown[] => Array.from({ length: area.columns }, (_, c) => cells[r]?.[c] ?? null);
    return isSmall ? Array.from({ length: area.rows }, (_, r) => row(r)) : cells;
  }
}

/** The calls of our functions in a formula. If it `makesCalls`, each is made again, to hear its result or its message. */
export async function explain(
  host: Host,
  { formula, area }: PlacedFormula,
  makesCalls: boolean,
  signal?: AbortSignal,
): Promise<ExplainedCall[]> {
  const evaluator = new Evaluator(host, formula, area, signal);

  async function explainCall([call, description]: [CallExpression, WorksheetFunction]): Promise<ExplainedCall> {
    const entries = description.argumentNames.map(async (name, i): Promise<[string, GivenArgument | undefined]> => {
      const node = call.arguments[i];
      return [name, node ? { text: evaluator.textOf(node), area: await evaluator.areaOf(node) } : undefined];
    });
    const explained = { description, given: Object.fromEntries(await Promise.all(entries)) };
    try {
      if (!makesCalls) return explained;
      const values = await evaluator.argumentsOf(call);
      return { ...explained, values, result: await evaluator.resultOf(description, values) };
    } catch (error) {
      return { ...explained, [error instanceof Obstacle ? "obstacle" : "refusal"]: (error as Error).message };
    }
  }

  const calls = await Promise.all(parsedCalls(formula).map(explainCall));
  // A call fails with the message of one inside it, which alone is to blame.
  const isInherited = ({ refusal }: ExplainedCall, i: number): boolean =>
    calls.slice(i + 1).some((inner) => inner.refusal === refusal);
  return calls.map((call, i) => (isInherited(call, i) ? { ...call, refusal: undefined } : call));
}

/** The options of a call, as text or as cells, with `output=audit` in place of any other output. */
function askingForAudit(options: unknown): unknown[][] {
  const without = (cell: unknown): unknown =>
    typeof cell === "string" ? cell.replace(/(^|[;,\n])\s*output\s*=[^;,\n]*/gi, "$1") : cell;
  const isOutput = (row: readonly unknown[]): boolean => /^output$/i.test(String(row.find(Boolean)).trim());
  const rows = (Array.isArray(options) ? (options as unknown[][]) : [[options ?? null]]).filter(
    (row) => !isOutput(row),
  );
  return [...rows.map((row) => row.map(without)), ["output=audit"]];
}

/** What the call read, ignored and took by default. Undefined for a function that has no options, and so no audit. */
export function auditOf(
  host: Host,
  { description, values }: ExplainedCall,
  signal?: AbortSignal,
): Promise<Spill> | undefined {
  const at = description.argumentNames.indexOf("options");
  if (at < 0 || !values) return undefined;
  const args = description.argumentNames.map((_, i) => (i === at ? askingForAudit(values[i]) : values[i]));
  return callFunction(host.engine, description.name, args, { signal });
}

function parsedCalls(formula: string): [CallExpression, WorksheetFunction][] {
  try {
    return callsIn(parse(tokenize(formula, { withLocation: true })));
  } catch {
    return [];
  }
}

/** What each of a spreadsheet's errors means, for when no function of ours has more to say. */
export const ERROR_MEANINGS: ReadonlyMap<unknown, string> = new Map([
  ["#NAME?", "A name in the formula is not known. Check its spelling, and put text in double quotes."],
  ["#SPILL!", "The result needs more cells than are empty here. Clear those below and to the right."],
  ["#REF!", "The formula refers to a cell that does not exist. Enter the reference again."],
  ["#DIV/0!", "The formula divides by zero or by an empty cell."],
  ["#NUM!", "A number in the formula is out of range."],
  ["#VALUE!", "A value in the formula is of the wrong kind."],
  ["#N/A", "A value that the formula needs is not available."],
  ["#BUSY!", "The formula is still being calculated."],
]);
