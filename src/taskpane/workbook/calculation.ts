import { type SheetArea, STILL_EDITING, type Workbook } from "./workbook";

/** What a cell holds while its formula, or one that it reads, has yet to answer. */
const WAITING: readonly unknown[] = ["#BUSY!", "#GETTING_DATA"];
const PAUSES_MS = { first: 10, longest: 250 };

/** The code of a cell that `Workbook.read` gave, if it is an error. */
export function errorCode(cell: unknown): string | undefined {
  return typeof cell === "object" && cell !== null && "code" in cell ? String(cell.code) : undefined;
}

/** The area's values, or undefined while they are being calculated. */
export async function readIfCalculated(workbook: Workbook, area: SheetArea): Promise<unknown[][] | undefined> {
  if (await workbook.isCalculating(area)) return undefined;
  const cells = await workbook.read(area);
  return cells.some((row) => row.some((cell) => WAITING.includes(errorCode(cell) ?? cell))) ? undefined : cells;
}

/** Looks again and again until `look` finds something. Rejects as soon as `signal` has aborted. */
export async function untilFound<T>(look: () => Promise<T | undefined>, signal?: AbortSignal): Promise<T> {
  for (let pause = PAUSES_MS.first; ; pause = Math.min(2 * pause, PAUSES_MS.longest)) {
    signal?.throwIfAborted();
    const found = await look();
    if (found !== undefined) return found;
    await new Promise((resolve) => setTimeout(resolve, pause));
  }
}

export async function refuseWhileEditing(workbook: Workbook): Promise<void> {
  if (await workbook.isEditing()) throw new Error(STILL_EDITING);
}
