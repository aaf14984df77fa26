// A formula that is straight between kinks and jumps in one rate is a floating coupon, caplets and digitals.

import { constant, type Expression, INDEX, isPositive, plus, positivePart, times } from "../expression";
import { folded, type Formula, numeral, operate, operation, type Operator } from "./formula";

/** level + gearing × the rate, from the end of the stretch before. The last runs to Infinity. */
interface Straight {
  readonly until: number;
  readonly level: number;
  readonly gearing: number;
}
type Line = Omit<Straight, "until">;

/** More than this is left to the engines. */
const MOST_STRETCHES = 200;
/** A smaller jump is the rounding of a kink. */
const NO_JUMP = 1e-13;

const flatLine = (level: number): Line => ({ level, gearing: 0 });
const scaledLine = ({ level, gearing }: Line, by: number): Line => ({ level: level * by, gearing: gearing * by });

/** The result on a stretch that holds `rate`, and in which the first two do not cross. Undefined if it bends. */
function lineOf(op: Operator, [a, b, c]: readonly Line[], rate: number): Line | undefined {
  const [first, second] = [a.level + a.gearing * rate, b.level + b.gearing * rate];
  switch (op) {
    case "+":
    case "-":
      return { level: operate(op, a.level, b.level), gearing: operate(op, a.gearing, b.gearing) };
    case "*":
      return a.gearing === 0 ? scaledLine(b, a.level) : b.gearing === 0 ? scaledLine(a, b.level) : undefined;
    case "/":
      return b.gearing === 0 ? { level: a.level / b.level, gearing: a.gearing / b.level } : undefined;
    case "^":
      return a.gearing === 0 && b.gearing === 0 ? flatLine(operate(op, first, second)) : undefined;
    case "MIN":
    case "MAX":
      return operate(op, first, second) === first ? a : b;
    case "ABS":
      return scaledLine(a, first < 0 ? -1 : 1);
    case "IF":
      return a.level !== 0 || a.gearing !== 0 ? b : c;
    case "AND":
    case "OR":
      return flatLine(operate(op, a.gearing || a.level, b.gearing || b.level));
    default:
      return flatLine(operate(op, first, second));
  }
}

function combined(op: Operator, operands: readonly (readonly Straight[])[]): Straight[] | undefined {
  const result: Straight[] = [];
  for (let from = -Infinity; from < Infinity;) {
    const lines = operands.map((stretches) => stretches.find(({ until }) => until > from)!);
    const [a, b] = lines;
    const crossing = (b.level - a.level) / (a.gearing - b.gearing);
    const until = Math.min(...lines.map((line) => line.until), crossing > from ? crossing : Infinity);
    // Crossings that differ only by rounding are one.
    if (until - from < NO_JUMP) {
      from = until;
      continue;
    }
    const inside = from > -Infinity ? Math.min((from + until) / 2, from + 1) : Math.min(until - 1, 0);
    const line = lineOf(op, lines, inside);
    if (!line || !Number.isFinite(line.level + line.gearing)) return undefined;
    if (result.at(-1)?.level === line.level && result.at(-1)!.gearing === line.gearing) result.pop();
    result.push({ until, level: line.level, gearing: line.gearing });
    from = until;
  }
  return result.length <= MOST_STRETCHES ? result : undefined;
}

/** Every input is taken for the index. Undefined if the formula bends. */
export function asExpression(formula: Formula<unknown>): Expression | undefined {
  const stretches = folded<unknown, Straight[] | undefined>(
    formula,
    (level) => [{ until: Infinity, level, gearing: 0 }],
    () => [{ until: Infinity, level: 0, gearing: 1 }],
    ({ op }, a, b, c) => (a && b && (op !== "IF" || c) ? combined(op, c ? [a, b, c] : [a, b]) : undefined),
  );
  if (!stretches) return undefined;
  // From a stretch that floats, so that a floor is a floorlet and a cap a caplet.
  const base = Math.max(
    stretches.findIndex(({ gearing }) => gearing !== 0),
    0,
  );
  const { level, gearing } = stretches[base];
  let sum = gearing === 0 ? constant(level) : plus(times(gearing, INDEX), constant(level));
  for (let i = 0; i + 1 < stretches.length; i++) {
    const [below, above, side] = [stretches[i], stretches[i + 1], i < base ? -1 : 1];
    const beyond = times(side, plus(INDEX, constant(-below.until)));
    const bend = above.gearing - below.gearing;
    const jump = above.level - below.level + bend * below.until;
    if (bend !== 0) sum = plus(sum, times(bend, positivePart(beyond)));
    if (Math.abs(jump) > NO_JUMP) sum = plus(sum, times(side * jump, isPositive(beyond)));
  }
  return sum;
}

/** The expression, with a formula in place of its index. */
export function appliedTo<Input>(expression: Expression, index: Formula<Input>): Formula<Input> {
  if (expression.kind === "index") return index;
  if (expression.kind === "constant") return numeral(expression.value);
  if (expression.kind === "sum")
    return operation("+", appliedTo(expression.first, index), appliedTo(expression.second, index));
  const of = appliedTo(expression.of, index);
  if (expression.kind === "product") return operation("*", of, numeral(expression.factor));
  return operation(expression.kind === "positivePart" ? "MAX" : ">", of, numeral(0));
}
