import type { Spill } from "../../cells/cell";
import { headerRow } from "../../worksheet/result-formats";
import { originOf } from "../inputs/call";
import { plural } from "../inputs/kinds";
import { shown } from "../parts/table-view";
import { isBlank } from "../workbook/table-cells";
import { columnOf } from "./fit-points";
import type { CalibrationRun } from "./setup";

export const BASIS_POINTS = 1e4;
/** In basis points: a smaller error is rounding. */
const NEGLIGIBLE = 1e-4;
const GOOD_STATUSES = ["converged", "ok", "stable"];
const MOST_REMARKS = 5;

export function inBasisPoints(value: number): string {
  const size = value * BASIS_POINTS;
  return `${Math.abs(size) < NEGLIGIBLE ? 0 : Number(size.toPrecision(3))} bp`;
}

export interface FitSummary {
  /** Whether nothing went wrong. The fit need not be close. */
  readonly isGood: boolean;
  /** Why the search stopped. */
  readonly status: string;
  /** What is wrong with single rows of the table. */
  readonly remarks: readonly string[];
  /** The rows of a name and a value. */
  readonly figures: ReadonlyMap<string, string>;
  /** The parameters that ended on a bound, each with "lower" or "upper". */
  readonly boundsHit: ReadonlyMap<string, string>;
  /** The rest of the table, from its header on. */
  readonly body: Spill | undefined;
}

function largestError({ fit, quotes }: CalibrationRun): number | undefined {
  const sizes = (fit ? columnOf(fit, "Error") : []).flatMap((error, i) =>
    typeof error === "number" && quotes?.[i].weight !== 0 ? [Math.abs(error)] : [],
  );
  return sizes.length > 0 ? sizes.reduce((most, size) => Math.max(most, size)) : undefined;
}

type Verdict = Pick<FitSummary, "isGood" | "status" | "remarks">;

/** For a table with a Status column, in which each row stands or falls alone. */
function verdictOfRows(body: Spill): Verdict {
  const [header, ...rows] = body;
  const statuses = columnOf(body, "Status").map(String);
  const keys = header[0] === "Expiry" ? [0, 1] : [0];
  const faults = rows.flatMap((row, i) => {
    const place = keys.map((c) => `${header[c]} ${shown(row[c], String(header[c]))}`).join(", ");
    return GOOD_STATUSES.includes(statuses[i]) ? [] : [`${place}: ${statuses[i]}`];
  });
  const all = plural(rows.length, "row");
  if (faults.length === 0) return { isGood: true, status: `${statuses[0]} in all ${all}`, remarks: [] };
  const more = faults.length > MOST_REMARKS ? [`and ${faults.length - MOST_REMARKS} more`] : [];
  return {
    isGood: false,
    status: `${faults.length} of ${all} to check`,
    remarks: [...faults.slice(0, MOST_REMARKS), ...more],
  };
}

function verdictOf(status: string | undefined, body: Spill | undefined, error: number | undefined): Verdict {
  if (status !== undefined) return { isGood: GOOD_STATUSES.includes(status), status, remarks: [] };
  if (body?.[0].includes("Status")) return verdictOfRows(body);
  // A bootstrap has no status, since it either reprices its quotes or is refused.
  if (error === undefined) return { isGood: true, status: "done", remarks: [] };
  const isGood = error * BASIS_POINTS < NEGLIGIBLE;
  return {
    isGood,
    status: isGood ? "every quote is repriced" : `a quote is missed by ${inBasisPoints(error)}`,
    remarks: [],
  };
}

/** A calibrator's table as the pane shows it. */
export function summariseFit(calibration: CalibrationRun): FitSummary {
  const { params } = calibration;
  const [header, origin] = [headerRow(params), originOf(calibration.call)];
  const body = header === undefined ? undefined : params.slice(header);
  const figures = new Map(
    params.slice(0, header).map(([name, ...cells]): [string, string] => {
      const [label, [value]] = [String(name), cells];
      if (typeof value === "number" && ["RMSE", "Max error"].includes(label)) return [label, inBasisPoints(value)];
      return [label, cells.flatMap((cell) => (isBlank(cell) ? [] : [shown(cell, label, origin)])).join(", ")];
    }),
  );
  const error = largestError(calibration);
  if (error !== undefined && !figures.has("Max error")) figures.set("Max error", inBasisPoints(error));
  const verdict = verdictOf(figures.get("Status"), body, error);
  figures.delete("Status");
  const hits = [...verdict.status.matchAll(/(\w+) at (lower|upper) bound/g)];
  return { ...verdict, figures, boundsHit: new Map(hits.map(([, name, side]) => [name, side])), body };
}

/** The columns that, with the first, say which row is which. */
const KEYS = ["Tenor", "Strike"];

/** `body` with the previous run's values of one column, to the right of that column. */
export function besidePrevious(body: Spill, before: Spill, column: string): Spill {
  const [header] = body;
  const place = header.indexOf(column);
  if (place < 0 || header.join() !== before[0].join()) return body;
  const keyOf = (row: Spill[number]): string =>
    row.filter((_, c) => c === 0 || KEYS.includes(String(header[c]))).join();
  const old = new Map(before.map((row) => [keyOf(row), row[place]]));
  return body.map((row, r) => row.toSpliced(place + 1, 0, r === 0 ? "Previous" : (old.get(keyOf(row)) ?? "")));
}
