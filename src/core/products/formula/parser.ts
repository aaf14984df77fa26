// Reads a coupon's formula, with Excel's order of operations. The text is only ever parsed: nothing is run as code.

import { distance } from "fastest-levenshtein";
import { BadInput } from "../../errors";
import { count } from "../../format";
import { KNOWN_INDICES, marketName } from "../../time/indices";
import { type Formula, type FormulaStep, inputsOf, type Operator } from "./formula";

export const FORMULA_LIMITS = { characters: 8192, levels: 64 } as const;
const LONGEST_RATE_MONTHS = 1200;

/** What a formula may read. `name` is in capitals, and `at` is its position, from 1. */
export type FormulaName = { readonly name: string; readonly at: number } & (
  | { readonly kind: "N" | "PREV" | "PAID" | "X" | "RATE" | "index" }
  | { readonly kind: "CMS" | "ZERO"; readonly months: number }
  /** `test` is 1 on a day that is in the range. */
  | { readonly kind: "RANGE"; readonly test: Formula<FormulaName> }
);

interface Token {
  readonly kind: "number" | "word" | "sign" | "end";
  readonly text: string;
  readonly at: number;
}

const VARIABLES = ["RATE", "N", "PREV", "PAID", "X"] as const;
/** The least and the most values that each takes. */
const FUNCTIONS = new Map([
  ["IF", [2, 3]],
  ["AND", [1, Infinity]],
  ["OR", [1, Infinity]],
  ["NOT", [1, 1]],
  ["MIN", [1, Infinity]],
  ["MAX", [1, Infinity]],
  ["ABS", [1, 1]],
  ["RANGE", [3, 3]],
]);
/** From the loosest to the tightest. All group from the left, and a sign binds tighter still. */
const PRECEDENCE: readonly (readonly string[])[] = [["=", "<>", "<", "<=", ">", ">="], ["+", "-"], ["*", "/"], ["^"]];
const UNIT_EXPONENTS = new Map([
  ["%", -2],
  ["BP", -4],
  ["BPS", -4],
]);
const OTHER_SIGNS: Readonly<Partial<Record<string, string>>> = { "−": "-", "–": "-", "×": "*", "≤": "<=", "≥": ">=" };

function tokensOf(text: string, hasDecimalCommas: boolean): Token[] {
  const point = hasDecimalCommas ? "[.,]" : "\\.";
  const pattern = new RegExp(
    `((?:\\d+(?:${point}\\d*)?|${point}\\d+)(?:e[+-]?\\d{1,3})?)|([\\p{L}€_][\\p{L}\\d_]*)|<=|>=|<>|\\S`,
    "giu",
  );
  const tokens = [...text.matchAll(pattern)].map(({ 0: found, 1: number, 2: word, index }): Token => {
    const kind = number ? "number" : word ? "word" : "sign";
    return { kind, text: kind === "sign" ? (OTHER_SIGNS[found] ?? found) : found, at: index + 1 };
  });
  return [...tokens, { kind: "end", text: "", at: text.length + 1 }];
}

class Parser {
  private readonly tokens: Token[];
  private readonly separator: string;
  private readonly steps: FormulaStep<FormulaName>[] = [];
  private next = 0;
  private level = 0;

  constructor(
    text: string,
    private readonly indices: readonly string[],
  ) {
    this.separator = text.includes(";") ? ";" : ",";
    this.tokens = tokensOf(text, this.separator === ";");
  }

  whole(): Formula<FormulaName> {
    this.take("=");
    this.operations(0);
    if (this.token.kind === "end") return this.steps;
    if (this.token.text === ")") throw this.unexpected("Take it out, or open a bracket for it");
    throw this.unexpected(this.token.text === "," ? "Write decimals with a point" : "Put an operator before it");
  }

  private get token(): Token {
    return this.tokens[this.next];
  }

  private take(sign: string): boolean {
    if (this.token.text !== sign) return false;
    this.next++;
    return true;
  }

  private unexpected(remedy: string): BadInput {
    const { kind, text, at } = this.token;
    const found = kind === "end" ? "ends too soon," : `has "${text.slice(0, 40)}" out of place`;
    return new BadInput(`${found} at position ${at}. ${remedy}.`);
  }

  private withNumber(op: Operator, value: number, at: number): void {
    this.steps.push({ op: "number", value }, { op, at });
  }

  private operations(rank: number): void {
    if (rank === PRECEDENCE.length) return this.signed();
    this.operations(rank + 1);
    while (PRECEDENCE[rank].includes(this.token.text)) {
      const { text, at } = this.tokens[this.next++];
      this.operations(rank + 1);
      this.steps.push({ op: text as Operator, at });
    }
  }

  private signed(): void {
    const { at } = this.token;
    let isNegated = false;
    for (; this.token.text === "-" || this.token.text === "+"; this.next++)
      if (this.token.text === "-") isNegated = !isNegated;
    this.operand();
    for (let unit = this.unit(); unit !== 0; unit = this.unit()) this.withNumber("/", 10 ** -unit, at);
    if (isNegated) this.withNumber("*", -1, at);
  }

  /** The power of ten of a % or a bp that comes next, or 0. */
  private unit(): number {
    const exponent = UNIT_EXPONENTS.get(this.token.text.toUpperCase());
    if (exponent !== undefined) this.next++;
    return exponent ?? 0;
  }

  private operand(): void {
    const { kind, text, at } = this.token;
    if (kind === "word") return this.word(this.tokens[this.next++]);
    if (text === "(") return this.bracketed(() => this.operations(0));
    if (kind !== "number") throw this.unexpected("Enter a number, a name or a bracket there");
    this.next++;
    // Scaled in decimal, so that 1.1% is the very same number as 0.011.
    const [digits, exponent = "0"] = text.replace(",", ".").split(/e/i);
    const value = Number(`${digits}e${Number(exponent) + this.unit()}`);
    if (!Number.isFinite(value)) throw new BadInput(`has too large a number at position ${at}. Check it.`);
    this.steps.push({ op: "number", value });
  }

  private bracketed(inside: () => void): void {
    const { at } = this.tokens[this.next++];
    if (++this.level > FORMULA_LIMITS.levels)
      throw new BadInput(`is past the limit of ${FORMULA_LIMITS.levels} levels at position ${at}. Use fewer brackets.`);
    inside();
    if (!this.take(")")) throw this.unexpected(`Close the bracket that opens at position ${at}`);
    this.level--;
  }

  private word(token: Token): void {
    const [name, { at }] = [token.text.toUpperCase(), token];
    if (FUNCTIONS.has(name)) this.call(name, at);
    else if (name === "TRUE" || name === "FALSE") this.steps.push({ op: "number", value: Number(name === "TRUE") });
    else this.steps.push({ op: "input", input: this.named(name, token) });
  }

  private named(name: string, { text, at }: Token): FormulaName {
    const plain = VARIABLES.find((one) => one === name);
    if (plain) return { kind: plain, name, at };
    const [, kind, size, unit] = /^(CMS|ZERO)(\d+)([YM])$/.exec(name) ?? [];
    if (kind) {
      const months = Number(size) * (unit === "Y" ? 12 : 1);
      if (months < 1 || months > LONGEST_RATE_MONTHS)
        throw new BadInput(`${name.slice(0, 40)} at position ${at} is past the limits. Use a rate from 1M to 100Y.`);
      return {
        kind: kind as "CMS" | "ZERO",
        name: kind + (months % 12 ? `${months}M` : `${months / 12}Y`),
        at,
        months,
      };
    }
    if (this.indices.includes(marketName(name))) return { kind: "index", name: marketName(name), at };
    const length = /\d{1,3}/.exec(name)?.[0] ?? "10";
    const known = [`CMS${length}Y`, `ZERO${length}Y`, ...VARIABLES, ...FUNCTIONS.keys(), ...this.indices];
    const gaps = known.map((one) => distance(name.slice(0, 40), one) / Math.max(one.length, name.length));
    const nearest = known[gaps.indexOf(Math.min(...gaps))];
    throw new BadInput(`"${text.slice(0, 40)}" at position ${at} is not a known name. The nearest is ${nearest}.`);
  }

  private call(name: string, at: number): void {
    const { steps } = this;
    if (this.token.text !== "(") throw this.unexpected(`Put the values of ${name} in brackets`);
    const isChained = FUNCTIONS.get(name)![1] === Infinity;
    const starts: number[] = [];
    this.bracketed(() => {
      do {
        starts.push(steps.length);
        this.operations(0);
        if (isChained && starts.length > 1) steps.push({ op: name as Operator, at });
      } while (this.take(this.separator));
    });
    const [least, most] = FUNCTIONS.get(name)!;
    if (starts.length < least || starts.length > most)
      throw new BadInput(`${name} at position ${at} has ${starts.length} of its values. Give it ${most}.`);
    if (name === "RANGE") this.range(starts, at);
    else if (name === "IF" && starts.length === 3) steps.push({ op: "IF", at });
    else if (name === "IF" || name === "ABS") this.withNumber(name, 0, at);
    else if (name === "NOT") this.withNumber("=", 0, at);
    else if (starts.length === 1 && (name === "AND" || name === "OR")) this.withNumber("<>", 0, at);
  }

  private range(starts: readonly number[], at: number): void {
    const [high, low, x] = starts.toReversed().map((start) => this.steps.splice(start));
    const stray =
      inputsOf(x).find(({ kind }) => kind === "RANGE" || kind === "PREV" || kind === "PAID") ??
      inputsOf([...low, ...high]).find(({ kind }) => kind !== "N" && kind !== "X");
    if (stray)
      throw new BadInput(
        `${stray.name} at position ${stray.at} has no place there. RANGE tests rates against limits of numbers, N and X.`,
      );
    const test: Formula<FormulaName> = [
      ...[...x, ...low, { op: ">=", at } as const],
      ...[...x, ...high, { op: "<=", at } as const],
      { op: "AND", at },
    ];
    this.steps.push({ op: "input", input: { kind: "RANGE", name: "RANGE", at, test } });
  }
}

const FLOATING_RATES = [...KNOWN_INDICES].flatMap(([name, { isOfBonds }]) => (isOfBonds ? [] : [name]));

/** @param ownIndices Those that the user's market defines. */
export function parseFormula(text: string, ownIndices: readonly string[] = []): Formula<FormulaName> {
  if (text.length > FORMULA_LIMITS.characters)
    throw new BadInput(
      `has ${count(text.length)} characters, past the limit of ${count(FORMULA_LIMITS.characters)}. Make it shorter.`,
    );
  return new Parser(text, [...ownIndices, ...FLOATING_RATES]).whole();
}

/** With those inside a RANGE. */
export function namesIn(formula: Formula<FormulaName>): FormulaName[] {
  return inputsOf(formula).flatMap((one) => (one.kind === "RANGE" ? [one, ...inputsOf(one.test)] : [one]));
}

/** The first well-known index that a formula names. A trade with no Index of its own is on that one. */
export function indexNamedIn(text: string | number | undefined): string | undefined {
  const words = typeof text === "string" ? (text.match(/[\p{L}€][\p{L}\d_]{3,20}/gu) ?? []) : [];
  return words.map(marketName).find((name) => FLOATING_RATES.includes(name));
}
