import { BadInput } from "../../core/errors";
import { quoted } from "../cell";
import { type Frame, placeOf } from "./frame";

const TOTAL = /^(grand )?(totals?|sum)\s*:?$/i;

/** A total under a table would count every record twice. A firm may be called Total, so a column must add up too. */
export function refuseTotalRow(records: Frame): void {
  const { lines } = records;
  const last = lines[lines.length - 1];
  const label = last.find((cell) => typeof cell === "string" && TOTAL.test(cell));
  if (label === undefined || lines.length < 3) return;
  const isSum = (total: unknown, column: number): boolean => {
    if (typeof total !== "number" || total === 0) return false;
    const sum = lines.reduce((all, line) => all + (typeof line[column] === "number" ? line[column] : 0), -total);
    return Math.abs(sum - total) <= 1e-6 * Math.abs(total);
  };
  if (last.some(isSum))
    throw new BadInput(
      `${quoted(label)} adds up the other ${records.lineWord}s. Leave it out, or rename it if it is one of them.`,
      placeOf(records, lines.length - 1),
    );
}
