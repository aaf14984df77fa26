// A run or a smile may hold several maturities. Each stands on its own, and base correlation is linear between them.

import { listed } from "../../cells/labels";
import { SAME_KEY } from "../../cells/table/table";
import { at, BadInput } from "../../core/errors";
import { groupsOf } from "../../core/lists";
import { maturityOf } from "../../core/market/credit/cds";
import type { InterpolationChoices } from "../../core/math/interpolation/interpolate";
import type { BasePoint } from "../../core/models/copula/smile/base-correlation";
import { smileBetween } from "../../core/models/copula/smile/between-maturities";
import type { Task } from "../../core/task";
import { describeWhen } from "../../core/time/timeline";
import type { SheetCdo } from "./cdo-trade";
import { type MaturityRow, maturityKey } from "./readers/correlation";

/** The rows of one maturity, with the pool as it is read for that maturity. */
export interface MaturitySlice<Row> {
  readonly cdo: SheetCdo;
  readonly rows: readonly Row[];
}

export const endOf = ({ schedule }: SheetCdo): number => maturityOf(schedule);

/** Rising. Rows with no maturity are of the formula's. */
export function* maturitySlices<Row extends MaturityRow>(
  cdo: SheetCdo,
  all: readonly Row[],
): Task<MaturitySlice<Row>[]> {
  const slices: MaturitySlice<Row>[] = [];
  for (const rows of groupsOf(all, maturityKey).values()) {
    const { maturity } = rows[0];
    const isOwn = !maturity || Math.abs(at("Maturity", () => cdo.endAt(maturity)) - endOf(cdo)) < SAME_KEY;
    const own = isOwn ? cdo : yield* cdo.at(maturity);
    if (slices.some((other) => Math.abs(endOf(other.cdo) - endOf(own)) < SAME_KEY))
      throw new BadInput(`${describeWhen(maturity!)} is written in two ways. Keep to one.`, "Maturity");
    slices.push({ cdo: own, rows });
  }
  return slices.sort((a, b) => endOf(a.cdo) - endOf(b.cdo));
}

function notQuoted(cdo: SheetCdo, slices: readonly MaturitySlice<MaturityRow>[], reach: string): BadInput {
  const quoted = slices.map(({ rows }) => `"${describeWhen(rows[0].maturity!)}"`);
  const finding = quoted.length === 1 ? `${quoted[0]} is not` : `${listed(quoted, "and")} do not ${reach}`;
  return new BadInput(
    `${finding} the formula's maturity, ${describeWhen(cdo.maturity)}. Change that, or add its rows.`,
    "Maturity",
  );
}

/** The slice of the formula's maturity, or else the two on either side of it. */
export function slicesAround<Row extends MaturityRow>(
  cdo: SheetCdo,
  slices: readonly MaturitySlice<Row>[],
): MaturitySlice<Row>[] {
  const next = slices.findIndex((slice) => endOf(slice.cdo) > endOf(cdo) - SAME_KEY);
  if (next >= 0 && endOf(slices[next].cdo) < endOf(cdo) + SAME_KEY) return [slices[next]];
  if (next > 0) return slices.slice(next - 1, next + 1);
  throw notQuoted(cdo, slices, "span");
}

/** The rows of the formula's own maturity, for what cannot be interpolated. */
export function* ownRows<Row extends MaturityRow>(cdo: SheetCdo, all: readonly Row[]): Task<readonly Row[]> {
  const slices = yield* maturitySlices(cdo, all);
  const own = slices.find((slice) => slice.cdo === cdo);
  if (!own) throw notQuoted(cdo, slices, "include");
  return own.rows;
}

/** The smile at the formula's maturity, from those of `slicesAround` it. */
export function smileAt(
  cdo: SheetCdo,
  [earlier, later]: readonly MaturitySlice<BasePoint>[],
  choices: InterpolationChoices,
): readonly BasePoint[] {
  if (!later) return earlier.rows;
  const share = (endOf(cdo) - endOf(earlier.cdo)) / (endOf(later.cdo) - endOf(earlier.cdo));
  return smileBetween(earlier.rows, later.rows, share, choices);
}
