import { BadInput, NoSolution, Refusal } from "../core/errors";
import { stage, type Task } from "../core/task";
import type { Range } from "./arguments";
import { outOfRange, position, type Results } from "./cell";
import { enforce, type Limit, LIMITS } from "./limits";

export type Ranges<Values extends readonly unknown[]> = { readonly [K in keyof Values]: Range<Values[K]> };

/** The size of the result when ranges are paired cell by cell, and a column with a row as a grid. */
export function combine(
  ranges: readonly Range<unknown>[],
  limit: Limit = LIMITS.cellsOut,
): { rows: number; columns: number } {
  const [rows, columns] = [extent(ranges, "rows"), extent(ranges, "columns")];
  if (rows * columns > 1) enforce(limit, rows * columns, ranges.find(({ elements }) => elements.length > 1)!.name);
  return { rows, columns };
}

function extent(ranges: readonly Range<unknown>[], side: "rows" | "columns"): number {
  let widest = ranges[0];
  for (const range of ranges) {
    if (range[side] > 1 && widest[side] > 1 && range[side] !== widest[side])
      throw new BadInput(
        `has ${range[side]} ${side}, but ${widest.name} has ${widest[side]}. Make them equal, or set a column against a row.`,
        range.name,
      );
    if (range[side] > widest[side]) widest = range;
  }
  return widest[side];
}

const CELLS_BETWEEN_YIELDS = 16;
/** A long trade on a long curve can take a tenth of a second, so a count of cells alone will not do. */
const MS_BETWEEN_YIELDS = 20;

/**
 * The answer for each combination of the ranges' values, in the result's shape: "" where one of them is blank, and the
 * refusal where there is no answer. If none has one, the first refusal is the whole call's. A slow answer may be a task.
 */
export function* broadcast<
  const Values extends readonly unknown[],
  Answer extends number | string | Results[number] = number | string,
>(ranges: Ranges<Values>, compute: (...values: Values) => Answer | Task<Answer>): Task<(Answer | Refusal | "")[][]> {
  const all: readonly Range<unknown>[] = ranges;
  const { rows, columns } = combine(all);
  const size = rows * columns;
  const answers: (Answer | Refusal | "")[][] = [];
  let firstRefusal: Refusal | undefined;
  let isAnswered = false;
  let due = Date.now() + MS_BETWEEN_YIELDS;
  for (let index = 0; index < size; index++) {
    const [row, column] = [Math.floor(index / columns), index % columns];
    const values = all.map(
      (range) => range.elements[(range.rows > 1 ? row * range.columns : 0) + (range.columns > 1 ? column : 0)],
    );
    let answer: Answer | Refusal | "" = values.find((value) => value instanceof Refusal) ?? "";
    if (answer instanceof Refusal) firstRefusal ??= answer;
    else if (!values.includes(null))
      try {
        const result = compute(...(values as unknown as Values));
        answer = isTask(result) ? yield* stage(result, index / size, (index + 1) / size) : result;
        if (typeof answer === "number" && !Number.isFinite(answer)) throw outOfRange();
        isAnswered = true;
      } catch (error) {
        if (!(error instanceof Refusal)) throw error;
        firstRefusal ??= inResultCell(error, position(row, column, rows, columns));
        answer = error;
      }
    (answers[row] ??= []).push(answer);
    if (index % CELLS_BETWEEN_YIELDS === CELLS_BETWEEN_YIELDS - 1 || (index + 1 < size && Date.now() > due)) {
      yield { fraction: index / size };
      due = Date.now() + MS_BETWEEN_YIELDS;
    }
  }
  if (isAnswered) return answers;
  throw firstRefusal ?? new BadInput("is blank wherever the other ranges are filled. Line them up.", all[0].name);
}

function isTask<T>(result: T | Task<T>): result is Task<T> {
  return typeof result === "object" && !Array.isArray(result);
}

function inResultCell(error: Refusal, places: readonly string[]): Refusal {
  if (places.length === 0) return error;
  const Kind = error instanceof NoSolution ? NoSolution : BadInput;
  return new Kind(`${error.problem} (At ${places.join(", ")} of the result.)`, ...error.places);
}
