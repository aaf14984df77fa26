import { NoSolution } from "../core/errors";
import type { Results } from "./cell";
import { enforce, LIMITS } from "./limits";

/** Makes a result safe for Excel, which would show NaN as 0 and fail on ragged rows. */
export function finishSpill(spill: Results): Results {
  let width = 1;
  for (const row of spill) width = Math.max(width, row.length);
  enforce(LIMITS.cellsOut, spill.length * width, "result");
  return (spill.length > 0 ? spill : [[]]).map((row) => {
    const cells: Results[number] = [];
    for (let column = 0; column < width; column++) {
      const cell = row[column] ?? "";
      if (typeof cell === "number" && !Number.isFinite(cell)) throw outOfRange();
      cells.push(cell === 0 ? 0 : cell);
    }
    return cells;
  });
}

export function outOfRange(): NoSolution {
  return new NoSolution("is too large or small to compute. Check the inputs for extreme values.", "result");
}
