// A coupon's formula, as steps in postfix order. No walk over it recurses, however long it is.

import { BadInput } from "../../errors";

/** These choose between two smooth functions by the sign of first − second. ABS has 0 for its second. */
export type Switch = "<" | "<=" | ">" | ">=" | "MIN" | "MAX" | "ABS";
export type Operator = Switch | "+" | "-" | "*" | "/" | "^" | "=" | "<>" | "AND" | "OR" | "IF";

/** IF takes three values, and the others two. */
export interface Operation {
  readonly op: Operator;
  /** Its position in the text, from 1. */
  readonly at: number;
}

export type FormulaStep<Input> =
  { readonly op: "number"; readonly value: number } | { readonly op: "input"; readonly input: Input } | Operation;

export type Formula<Input> = readonly FormulaStep<Input>[];

export const numeral = (value: number): Formula<never> => [{ op: "number", value }];
export const variable = <Input>(input: Input): Formula<Input> => [{ op: "input", input }];

export function operation<Input>(op: Operator, ...operands: Formula<Input>[]): Formula<Input> {
  return operands[0].concat(...operands.slice(1), [{ op, at: 0 }]);
}

/** Works a formula out from its leaves up, in values of any kind. */
export function folded<Input, Value>(
  formula: Formula<Input>,
  ofNumber: (value: number) => Value,
  ofInput: (input: Input) => Value,
  combine: (step: Operation, first: Value, second: Value, third: Value) => Value,
): Value {
  const stack: Value[] = [];
  for (const step of formula)
    if (step.op === "number") stack.push(ofNumber(step.value));
    else if (step.op === "input") stack.push(ofInput(step.input));
    else {
      const third = step.op === "IF" ? stack.pop() : undefined;
      const second = stack.pop()!;
      stack.push(combine(step, stack.pop()!, second, third as Value));
    }
  return stack[0];
}

/** NaN stands for a fault. It spreads as an error does in Excel: through everything but a branch that is not taken. */
export function operate(op: Operator, a: number, b: number, c = 0): number {
  if (op === "IF") return Number.isNaN(a) ? NaN : a !== 0 ? b : c;
  if (Number.isNaN(a) || Number.isNaN(b)) return NaN;
  switch (op) {
    case "+":
      return a + b;
    case "-":
      return a - b;
    case "*":
      return a * b;
    case "/":
      return b === 0 ? NaN : a / b;
    case "^":
      return a === 0 && b <= 0 ? NaN : a ** b;
    case "MIN":
      return Math.min(a, b);
    case "MAX":
      return Math.max(a, b);
    case "ABS":
      return Math.abs(a);
    case "<":
      return Number(a < b);
    case "<=":
      return Number(a <= b);
    case ">":
      return Number(a > b);
    case ">=":
      return Number(a >= b);
    case "=":
      return Number(a === b);
    case "<>":
      return Number(a !== b);
    case "AND":
      return Number(a !== 0 && b !== 0);
    case "OR":
      return Number(a !== 0 || b !== 0);
  }
}

export function divisionByZero(at: number): BadInput {
  return new BadInput(`divides by zero at position ${at}. Guard the division with IF, or change it.`);
}

/** Its value for one set of inputs. A fault is refused with its position. */
export function formulaValue<Input>(formula: Formula<Input>, valueOf: (input: Input) => number): number {
  const result = folded<Input, number | BadInput>(formula, Number, valueOf, ({ op, at }, a, b, c) => {
    if (typeof a !== "number") return a;
    if (op === "IF") return a !== 0 ? b : c;
    if (typeof b !== "number") return b;
    const value = operate(op, a, b);
    if (Number.isFinite(value)) return value;
    if (op === "/" ? b === 0 : op === "^" && a === 0) return divisionByZero(at);
    const fault = op === "^" && Number.isNaN(value) ? "takes a root of a negative number" : "is too large";
    return new BadInput(`${fault} at position ${at}. Bound it with MIN or MAX, or change it.`);
  });
  if (typeof result !== "number") throw result;
  return result;
}

/** Undefined unless it is one number. */
export function constantIn(formula: Formula<unknown>): number | undefined {
  return formula.length === 1 && formula[0].op === "number" ? formula[0].value : undefined;
}

/** Each once, in order. */
export function inputsOf<Input>(formula: Formula<Input>): Input[] {
  const inputs = new Set<Input>();
  for (const step of formula) if (step.op === "input") inputs.add(step.input);
  return [...inputs];
}

/** The formula with others in place of its inputs. What is then known is worked out, and a branch not taken is gone. */
export function substituted<From, To>(formula: Formula<From>, replace: (input: From) => Formula<To>): Formula<To> {
  let byZero: Operation | undefined;
  const result = folded<From, FormulaStep<To>[]>(
    formula,
    (value) => [{ op: "number", value }],
    (input) => [...replace(input)],
    (step, first, second, third) => {
      const [a, b] = [constantIn(first), constantIn(second)];
      if (step.op === "IF" && a !== undefined) return a !== 0 ? second : third;
      const value = step.op === "IF" || a === undefined || b === undefined ? NaN : operate(step.op, a, b);
      if (Number.isFinite(value)) return [{ op: "number", value }];
      if (step.op === "/" && b === 0) byZero = step;
      for (const operand of step.op === "IF" ? [second, third] : [second]) for (const one of operand) first.push(one);
      first.push(step);
      return first;
    },
  );
  if (result.every(({ op }) => op !== "input")) return numeral(formulaValue(result, () => NaN));
  if (byZero && result.includes(byZero) && result.every(({ op }) => op !== "IF")) throw divisionByZero(byZero.at);
  return result;
}

/** The same steps on other inputs. */
export function withInputs<From, To>(formula: Formula<From>, replace: (input: From) => To): Formula<To> {
  return formula.map((step) => (step.op === "input" ? { op: "input", input: replace(step.input) } : step));
}

export interface Summand<Input> {
  readonly weight: number;
  readonly formula: Formula<Input>;
}

/** The formula as a weighted sum of parts, none of which is itself a sum or a multiple. A number is its weight times 1. */
export function summands<Input>(formula: Formula<Input>): Summand<Input>[] {
  // Where the operand that ends at each step starts.
  const starts: number[] = [];
  formula.forEach(({ op }, i) => {
    let start = i;
    for (let left = op === "number" || op === "input" ? 0 : op === "IF" ? 3 : 2; left > 0; left--)
      start = starts[start - 1];
    starts.push(start);
  });
  const numberAt = (i: number): number | undefined => constantIn([formula[i]]);
  const parts: Summand<Input>[] = [];
  for (const open = [[formula.length - 1, 1]]; open.length > 0;) {
    const [end, weight] = open.pop()!;
    const step = formula[end];
    const [first, second] = [starts[end - 1] - 1, end - 1];
    if (step.op === "number") parts.push({ weight: weight * step.value, formula: numeral(1) });
    else if (step.op === "+" || step.op === "-")
      open.push([second, step.op === "+" ? weight : -weight], [first, weight]);
    else if (step.op === "*" && numberAt(first) !== undefined) open.push([second, weight * numberAt(first)!]);
    else if (step.op === "*" && numberAt(second) !== undefined) open.push([first, weight * numberAt(second)!]);
    else if (step.op === "/" && numberAt(second)) open.push([first, weight / numberAt(second)!]);
    else parts.push({ weight, formula: formula.slice(starts[end], end + 1) });
  }
  return parts.filter(({ weight }) => weight !== 0);
}

/** Whether it may bend between its kinks: it has a power, or divides by what is not a number. */
export function isCurved(formula: Formula<unknown>): boolean {
  return formula.some(({ op }, i) => op === "^" || (op === "/" && formula[i - 1].op !== "number"));
}
