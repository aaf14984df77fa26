import { type Cell, type Grid, isBlankOrZero, quoted } from "../../../cells/cell";
import { enforce, GUARDS } from "../../../cells/limits";
import { signedCorrelation } from "../../../cells/quantities";
import { orBlank } from "../../../cells/reader";
import { toFrame } from "../../../cells/table/frame";
import { time } from "../../../cells/times";
import { at, BadInput } from "../../../core/errors";
import { figure } from "../../../core/format";
import type { CorrelationTarget } from "../../../core/models/gaussian/calibration/gaussian-form";
import { describeWhen, tenorYears } from "../../../core/time/timeline";

/** The two halves of a matrix may differ by rounding. */
const AGREEMENT = 1e-6;

function years(cell: Cell): number {
  const when = time.read(cell);
  const length = when.kind === "date" ? -1 : when.kind === "years" ? when.years : tenorYears(when);
  if (length >= 0) return length;
  throw new BadInput(`${describeWhen(when)} is no length of time. Enter a tenor, such as 10Y.`);
}

/** A square with tenors above it, and perhaps beside it. Either triangle will do, and it need not be positive definite. */
export function readCorrelationMatrix(grid: Grid): CorrelationTarget {
  const { lines } = toFrame(grid);
  const top = lines.findIndex((line) => line.filter((cell) => !isBlankOrZero(cell)).length > 1);
  const [header = [], ...body] = top < 0 ? [] : lines.slice(top);
  const margin = header.length - body.length;
  if (body.length < 2 || (margin !== 0 && margin !== 1))
    throw new BadInput("is not a square under a row of tenors. Give two or more tenors, and a row for each.");
  if (header[0] === 1 && header.every((cell) => Math.abs(Number(cell)) <= 1))
    throw new BadInput("starts with correlations. Select the row of tenors above them too.");
  enforce(GUARDS.correlationTenors, body.length);
  const labels = header.slice(margin);
  const tenors = labels.map((cell) => at("header", () => years(cell)));
  if (new Set(tenors).size < tenors.length) throw new BadInput("holds a tenor twice. Keep one.", "header");

  const place = (row: number, column: number): string => `${String(labels[row])} against ${String(labels[column])}`;
  const entry = (row: number, column: number): number | undefined =>
    at(place(row, column), () => {
      const cell = body[row][margin + column];
      return cell === 0 ? 0 : orBlank(signedCorrelation).read(cell);
    });
  const pairs = body.flatMap((line, row) => {
    if (margin === 1 && at("first column", () => years(line[0])) !== tenors[row])
      throw new BadInput(
        `${quoted(line[0])} stands where the header has ${quoted(labels[row])}. Use one order for both.`,
      );
    if (Math.abs((entry(row, row) ?? 0) - 1) > AGREEMENT)
      throw new BadInput("is not 1. Give correlations, with the tenors above them.", place(row, row));
    return tenors.slice(0, row).map((_, column) => {
      const [lower, upper] = [entry(row, column), entry(column, row)];
      if (lower && upper && Math.abs(lower - upper) > AGREEMENT)
        throw new BadInput(`is both ${figure(lower)} and ${figure(upper)}. Make them agree.`, place(row, column));
      const value = lower || (upper ?? lower);
      if (value === undefined) throw new BadInput("is empty. Fill it in.", place(row, column));
      return { row, column, value };
    });
  });
  return { tenors, pairs };
}
