// A formula in many states at once, and where it has its kinks and jumps.

import {
  type Formula,
  formulaValue,
  inputsOf,
  isCurved,
  divisionByZero,
  type Operation,
  operate,
  type Operator,
  withInputs,
} from "./formula";

/** Holds a formula to one of its smooth branches in all states. */
export interface BranchChooser {
  /** Whether the next switch takes its first value to be below its second. A tie is below if `tieIsBelow`. */
  isBelow(first: Float64Array, second: Float64Array, tieIsBelow: boolean): boolean;
}

function isSwitch(op: Operator): boolean {
  return op === "MIN" || op === "MAX" || op === "<" || op === "<=" || op === ">" || op === ">=" || op === "ABS";
}

// Used within one call only.
const registers: Float64Array[] = [];
const stack: Float64Array[] = [];

function register(depth: number, size: number): Float64Array {
  if (!(registers[depth]?.length >= size)) registers[depth] = new Float64Array(size);
  return registers[depth];
}

/** Most calls are for a few states, where this is quicker than the array's own `fill`. */
function fillWith(into: Float64Array, value: number, size: number): void {
  for (let i = 0; i < size; i++) into[i] = value;
}

function applyTo(into: Float64Array, op: Operator, a: Float64Array, b: Float64Array, size: number): void {
  if (op === "+") for (let i = 0; i < size; i++) into[i] = a[i] + b[i];
  else if (op === "-") for (let i = 0; i < size; i++) into[i] = a[i] - b[i];
  else if (op === "*") for (let i = 0; i < size; i++) into[i] = a[i] * b[i];
  else if (op === "MIN") for (let i = 0; i < size; i++) into[i] = Math.min(a[i], b[i]);
  else if (op === "MAX") for (let i = 0; i < size; i++) into[i] = Math.max(a[i], b[i]);
  else for (let i = 0; i < size; i++) into[i] = operate(op, a[i], b[i]);
}

function chooseInto(into: Float64Array, test: Float64Array, yes: Float64Array, no: Float64Array, size: number): void {
  for (let i = 0; i < size; i++) into[i] = test[i] === 0 ? no[i] : Number.isNaN(test[i]) ? NaN : yes[i];
}

function holdTo(
  into: Float64Array,
  op: Operator,
  a: Float64Array,
  b: Float64Array,
  size: number,
  below: boolean,
): void {
  if (op === "ABS") for (let i = 0; i < size; i++) into[i] = below ? -a[i] : a[i];
  else if (op === "MIN" || op === "MAX") {
    const taken = below === (op === "MIN") ? a : b;
    if (taken !== into) for (let i = 0; i < size; i++) into[i] = taken[i];
  } else fillWith(into, Number(below === (op === "<" || op === "<=")), size);
}

function mark(marks: Int32Array, a: Float64Array, b: Float64Array, size: number, tieIsBelow: boolean): void {
  if (tieIsBelow) for (let i = 0; i < size; i++) marks[i] = Math.imul(marks[i], 3) + Number(a[i] <= b[i]);
  else for (let i = 0; i < size; i++) marks[i] = Math.imul(marks[i], 3) + Number(a[i] < b[i]);
}

/** The result holds until the next call. It may have NaN. */
export function branchValues(
  formula: Formula<Float64Array>,
  size: number,
  chooser?: BranchChooser,
  marks?: Int32Array,
): Float64Array {
  let depth = 0;
  for (const step of formula)
    if (step.op === "input") stack[depth++] = step.input;
    else if (step.op === "number") fillWith((stack[depth] = register(depth++, size)), step.value, size);
    else {
      const { op } = step;
      depth -= op === "IF" ? 2 : 1;
      const a = stack[depth - 1];
      const b = stack[depth];
      const into = (stack[depth - 1] = register(depth - 1, size));
      const tieIsBelow = op === "<=" || op === ">";
      if (marks && isSwitch(op)) mark(marks, a, b, size, tieIsBelow);
      if (marks && op === "/") for (let i = 0; i < size; i++) marks[i] = Math.imul(marks[i], 3) + Number(b[i] < 0);
      if (op === "IF") chooseInto(into, a, b, stack[depth + 1], size);
      else if (chooser && isSwitch(op)) holdTo(into, op, a, b, size, chooser.isBelow(a, b, tieIsBelow));
      else applyTo(into, op, a, b, size);
    }
  return stack[0];
}

/**
 * The formula in each state, of which its inputs hold the values. A fault in any is refused.
 * @param marks Is set to differ between states that lie on different branches.
 */
export function formulaValues(
  formula: Formula<Float64Array>,
  size: number,
  into: Float64Array = new Float64Array(size),
  marks?: Int32Array,
): Float64Array {
  const values = branchValues(formula, size, undefined, marks?.fill(0, 0, size));
  for (let i = 0; i < size; i++)
    into[i] = Number.isFinite(values[i]) ? values[i] : formulaValue(formula, (input) => input[i]);
  return into;
}

/** As a rate. */
const BREAK_WIDTH = 1e-14;
const MOST_BREAKS = 2000;

/** Where a formula of one rate, which all its inputs stand for, changes branch within the rising `mesh`. */
export function breakpoints(formula: Formula<unknown>, mesh: readonly number[]): number[] {
  const [rate, marks] = [new Float64Array(1), new Int32Array(1)];
  const onRate = withInputs(formula, () => rate);
  const markAt = (value: number): number => {
    [rate[0], marks[0]] = [value, 0];
    branchValues(onRate, 1, undefined, marks);
    return marks[0];
  };
  const breaks: number[] = [];
  const search = (low: number, atLow: number, high: number, atHigh: number): void => {
    if (atLow === atHigh || breaks.length > MOST_BREAKS) return;
    const middle = (low + high) / 2;
    if (high - low < BREAK_WIDTH * (1 + Math.abs(middle))) return void breaks.push(middle);
    const atMiddle = markAt(middle);
    search(low, atLow, middle, atMiddle);
    search(middle, atMiddle, high, atHigh);
  };
  const atMesh = mesh.map(markAt);
  for (let i = 1; i < mesh.length; i++) search(mesh[i - 1], atMesh[i - 1], mesh[i], atMesh[i]);
  return breaks;
}

const POLE_MESH = Array.from({ length: 51 }, (_, i) => -0.0503 + 0.005 * i);
/** A rate of 1,000,000%. */
const UNBOUNDED = 1e4;

/** Refuses a division by what passes through 0, unless the formula bounds it: such a coupon has no mean. */
export function refusePoles<Input>(formula: Formula<Input>): void {
  if (!isCurved(formula)) return;
  const inputs = inputsOf(formula);
  for (const moving of inputs) {
    const held = (input: Input): number => 0.03 + 0.001 * inputs.indexOf(input);
    const line = formula.map((step) =>
      step.op === "input" && step.input !== moving ? { op: "number" as const, value: held(step.input) } : step,
    );
    const near = Float64Array.from(breakpoints(line, POLE_MESH).flatMap((rate) => [rate - 1e-12, rate + 1e-12]));
    const values = branchValues(
      withInputs(line, () => near),
      near.length,
    );
    const division = formula.find(({ op }, i) => op === "/" && formula[i - 1].op !== "number");
    if (division && near.some((_, i) => Math.abs(values[i]) > UNBOUNDED))
      throw divisionByZero((division as Operation).at);
  }
}
