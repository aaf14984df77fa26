import { BadInput, NoSolution, Refusal } from "../core/errors";
import { stage, type Task } from "../core/task";
import type { Range } from "./arguments";
import { position, type Spill } from "./cell";
import { enforce, type Limit, LIMITS } from "./limits";

type Ranges<Values extends readonly unknown[]> = { readonly [K in keyof Values]: Range<Values[K]> };

/** Every combination of the ranges' values that a result needs, row by row. */
export interface Combinations<Values> {
  readonly rows: number;
  readonly columns: number;
  at(index: number): Values;
}

/** Pairs ranges cell by cell, and a column with a row as a grid. */
export function combine<const Values extends readonly unknown[]>(
  ranges: Ranges<Values>,
  limit: Limit = LIMITS.cellsOut,
): Combinations<Values> {
  const all: readonly Range<unknown>[] = ranges;
  const [rows, columns] = [extent(all, "rows"), extent(all, "columns")];
  if (rows * columns > 1) enforce(limit, rows * columns, all.find(({ values }) => values.length > 1)!.name);
  return {
    rows,
    columns,
    at(index) {
      const [row, column] = [Math.floor(index / columns), index % columns];
      const pick = (range: Range<unknown>): unknown =>
        range.values[(range.rows > 1 ? row * range.columns : 0) + (range.columns > 1 ? column : 0)];
      return all.map(pick) as unknown as Values;
    },
  };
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

/** Lays out one result for each combination. */
export function reshape({ rows, columns }: Combinations<unknown>, results: ArrayLike<number | string>): Spill {
  const spill: Spill = [];
  for (let row = 0; row < rows; row++) {
    const cells: Spill[number] = [];
    for (let column = 0; column < columns; column++) cells.push(results[row * columns + column]);
    spill.push(cells);
  }
  return spill;
}

const CELLS_BETWEEN_YIELDS = 16;
/** A long trade on a long curve can take a tenth of a second, so a count of cells alone will not do. */
const MS_BETWEEN_YIELDS = 20;

/** Computes a cell for each combination of the ranges' values. A cell that is slow may be a task itself. */
export function* broadcast<const Values extends readonly unknown[]>(
  ranges: Ranges<Values>,
  compute: (...values: Values) => number | string | Task<number>,
): Task<Spill> {
  const combinations = combine<Values>(ranges);
  const { rows, columns } = combinations;
  const results: (number | string)[] = [];
  const size = rows * columns;
  let due = Date.now() + MS_BETWEEN_YIELDS;
  for (let index = 0; index < size; index++) {
    try {
      const result = compute(...combinations.at(index));
      results.push(typeof result === "object" ? yield* stage(result, index / size, (index + 1) / size) : result);
    } catch (error) {
      throw inResultCell(error, position(Math.floor(index / columns), index % columns, rows, columns));
    }
    if (index % CELLS_BETWEEN_YIELDS === CELLS_BETWEEN_YIELDS - 1 || (index + 1 < size && Date.now() > due)) {
      yield { fraction: index / size };
      due = Date.now() + MS_BETWEEN_YIELDS;
    }
  }
  return reshape(combinations, results);
}

function inResultCell(error: unknown, places: readonly string[]): unknown {
  if (!(error instanceof Refusal) || places.length === 0) return error;
  const Kind = error instanceof NoSolution ? NoSolution : BadInput;
  return new Kind(`${error.problem} (At ${places.join(", ")} of the result.)`, ...error.places);
}
