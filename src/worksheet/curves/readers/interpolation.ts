import { type Argument, table } from "../../../cells/arguments";
import { type Cell, type Grid, isBlankOrZero, type Spill } from "../../../cells/cell";
import { enforce, GUARDS } from "../../../cells/limits";
import { anyNumber, quantity } from "../../../cells/quantities";
import { choice, optionalField, type Reader, type ValuesOf } from "../../../cells/reader";
import { sortedRows, tableReader } from "../../../cells/table/table";
import { defaulted } from "../../../core/audit";
import { BadInput } from "../../../core/errors";
import { type Interpolation, INTERPOLATIONS } from "../../../core/market/curves/interpolation";
import { MOST_ALPHA } from "../../../core/market/curves/smith-wilson";
import type { Points } from "../../../core/math/interpolation/interpolant";
import type { InterpolationMethod } from "../../../core/math/interpolation/interpolate";
import { readOnce } from "../../shared/by-content";

export const METHOD_SYNONYMS = { spline: ["cubic", "cubic spline", "natural spline"] };
export const extrapolation = choice(["flat", "linear"]);

/** Methods that solve a dense system take fewer points than the others. */
export function enforcePointLimit(method: InterpolationMethod, size: number, ...places: string[]): void {
  if (method === "bezier") enforce(GUARDS.bezierPoints, size, ...places);
  if (method === "convolution" || method === "integral") enforce(GUARDS.adjustedPoints, size, ...places);
}

const readTable = tableReader({
  columns: { X: { required: true }, Y: { required: true } },
  settings: {},
  headless: [["X", "Y"]],
  prefersDown: true,
});

/**
 * The point (0, 0) looks like an empty row on some platforms. It counts if the range shows that empty cells arrive as
 * such, or if it is the only empty line and stands where X = 0 belongs. Any other doubt is refused.
 */
function hasOrigin(grid: Grid, xs: readonly number[], place: (row: number) => string): boolean {
  const word = place(0).split(" ")[0];
  const columns = grid[0].map((_, c) => grid.map((row) => row[c]));
  const lines = word === "row" ? grid : columns;
  const lineOf = (row: number): number => Number(place(row).split(" ")[1]) - 1;
  const [first, last] = [lineOf(0), lineOf(xs.length - 1)];
  const isOrigin = (line?: readonly Cell[]): boolean =>
    line !== undefined && line.every(isBlankOrZero) && line.filter((cell) => cell === 0).length >= 2;
  if (xs.includes(0)) return false;
  if (grid.some((row) => row.includes(null))) return lines.some(isOrigin);

  const direction = Math.sign(xs[xs.length - 1] - xs[0]) || Math.sign(xs[0]);
  const isSorted = xs.every((x, i) => i === 0 || direction * (x - xs[i - 1]) >= 0);
  const next = xs.findIndex((x) => direction * x > 0);
  const suspect = isSorted
    ? [next < 0 ? last + 1 : lineOf(next) - 1].find((line) => isOrigin(lines[line]))
    : [...lines.keys()].find((line) => line >= first - 1 && line <= last + 1 && isOrigin(lines[line]));
  if (suspect === undefined) return false;
  if (isSorted && [...grid, ...columns].filter(isOrigin).length === 1) return true;
  throw new BadInput(
    "may be the point (0, 0), or empty. Select no empty cells, or type its X as the text '0.",
    `${word} ${suspect + 1}`,
  );
}

function readPoints(grid: Grid): Points {
  const rows = readTable(grid);
  const [xs, ys] = [rows.column("X").read(anyNumber), rows.column("Y").read(anyNumber)];
  if (hasOrigin(grid, xs, (row) => rows.place(row))) for (const values of [xs, ys]) values.push(0);
  // X has any unit, so what counts as the same X is judged against their range.
  const least = xs.reduce((a, b) => Math.min(a, b));
  const range = xs.reduce((a, b) => Math.max(a, b)) - least || 1;
  const keys = xs.map((x) => (1e4 * (x - least)) / range);
  const order = sortedRows(rows, "X", keys, ys);
  return { xs: order.map((row) => xs[row]), ys: order.map((row) => ys[row]) };
}

export const pointsArgument: Argument<Points> = table(
  readOnce((grid) => readPoints(grid)),
  "Columns X and Y, with or without that header.",
);

const method = choice(INTERPOLATIONS, {
  "log-linear": ["log-linear discount", "flat forward"],
  "linear zero": ["linear", "linear zero rates"],
  "monotone cubic": ["monotone", "monotonic cubic", "steffen"],
});
const ufr = quantity({
  noun: "a rate",
  example: "0.033 or 3.3%",
  min: -0.1,
  max: 0.3,
  bareAtMost: 0.3,
  zero: "suspect",
});
const speed = quantity({ noun: "a speed of convergence", example: "0.12", min: 0.01, max: MOST_ALPHA });
// A table's Unit setting is about its rates.
const alpha: Reader<number> = { accepts: speed.accepts, read: (cell) => speed.read(cell) };

export const smithWilsonFields = {
  ufr: optionalField(ufr, "Smith-Wilson's ultimate forward rate, compounded annually.", ["ultimate forward rate"]),
  alpha: optionalField(alpha, "Smith-Wilson's speed of convergence. By default it follows EIOPA's rule."),
};

export const interpolationFields = {
  interpolation: optionalField(method, "How the curve runs between its pillars. By default, log-linear."),
  ...smithWilsonFields,
};

/** For a Projection column that is not interpolated as the discount curve is. */
export const projectionFields = {
  projectionInterpolation: interpolationFields.interpolation,
  projectionUfr: optionalField(ufr, ""),
  projectionAlpha: optionalField(alpha, ""),
};

export function chooseInterpolation(choices: ValuesOf<typeof interpolationFields>): Interpolation {
  const { interpolation = defaulted("Interpolation", "log-linear"), ufr, alpha } = choices;
  if (interpolation === "smith-wilson") {
    if (ufr === undefined)
      throw new BadInput("Smith-Wilson needs a UFR, the ultimate forward rate. Add one, such as 3.3%.");
    return { method: interpolation, ufr, alpha };
  }
  if (ufr !== undefined || alpha !== undefined)
    throw new BadInput(
      "UFR and Alpha belong to Smith-Wilson. Set the interpolation to smith-wilson, or leave them out.",
    );
  return { method: interpolation };
}

export function projectionInterpolation(
  settings: ValuesOf<typeof interpolationFields & typeof projectionFields>,
): Interpolation {
  const { projectionInterpolation: own, projectionUfr: ufr, projectionAlpha: alpha } = settings;
  if (own !== undefined) return chooseInterpolation({ interpolation: own, ufr, alpha });
  const { interpolation } = settings;
  return chooseInterpolation({ interpolation, ufr: ufr ?? settings.ufr, alpha: alpha ?? settings.alpha });
}

/** The settings rows that give a table's curves these interpolations. The default needs none. */
export function interpolationRows(discount: Interpolation | undefined, projection?: Interpolation): Spill {
  const rowsOf = (chosen: Interpolation, labels: readonly string[]): Spill =>
    [chosen.method, ...(chosen.method === "smith-wilson" ? [chosen.ufr || "0%", chosen.alpha] : [])].flatMap(
      (value, i) => (value === undefined ? [] : [[labels[i], value]]),
    );
  const rows = discount && discount.method !== "log-linear" ? rowsOf(discount, ["Interpolation", "UFR", "Alpha"]) : [];
  if (!projection || (rows.length === 0 && projection.method === "log-linear")) return rows;
  return [...rows, ...rowsOf(projection, ["Projection interpolation", "Projection UFR", "Projection alpha"])];
}
