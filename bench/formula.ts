// Times one formula, in the same way under Node and in a page.
import type { WorksheetFunction } from "./excel-host";
import type { Argument, Result, Workload } from "./workload";

const PROBE = 1e-4;
/** From one call to the next. A million calls move a rate by a basis point. */
const SHIFT_PER_CALL = 1e-10;
const [WARM_UP_MS, TIMED_MS, FEWEST_BATCHES] = [1000, 1500, 3];
/** A hundred ticks of Chromium's clock. */
const BATCH_MS = 10;

/** A workload's formula as plain data, which can be sent to another process: its arguments at two shifts. */
export interface Formula {
  readonly functionName: string;
  readonly still: readonly Argument[];
  readonly probed: readonly Argument[];
}

export interface FormulaTiming {
  /** With no shift. */
  readonly result: Result;
  readonly seconds: number;
}

export function formulaOf(workload: Pick<Workload, "functionName" | "arguments">): Formula {
  const formula = {
    functionName: workload.functionName,
    still: workload.arguments(0),
    probed: workload.arguments(PROBE),
  };
  if (JSON.stringify(shifted(formula, SHIFT_PER_CALL)) === JSON.stringify(formula.still))
    throw new Error(`No number in the arguments of ${formula.functionName} moves, so a stored result would be timed.`);
  return formula;
}

/** In new arrays each time, as Excel gives them. */
function shifted({ still, probed }: Formula, shift: number): Argument[] {
  const moved = (from: number | string, to: unknown): number | string =>
    typeof from === "number" ? from + ((to as number) - from) * (shift / PROBE) : from;
  return still.map((arg, i) =>
    Array.isArray(arg)
      ? arg.map((row, r) => row.map((cell, c) => moved(cell, (probed[i] as unknown[][])[r][c])))
      : moved(arg, probed[i]),
  );
}

/**
 * The median, over short batches, of the mean time of a call. That counts the collection of garbage, and averages out
 * a clock that ticks more slowly than the calls come. Making the arguments is not timed.
 */
export async function timeFormula(call: WorksheetFunction, formula: Formula): Promise<FormulaTiming> {
  const result = await call(formula.still);
  let calls = 0;
  const meanOf = async (size: number): Promise<number> => {
    let total = 0;
    for (let i = 0; i < size; i++) {
      const args = shifted(formula, ++calls * SHIFT_PER_CALL);
      const start = performance.now();
      await call(args);
      total += performance.now() - start;
    }
    return total / size;
  };

  let size = 1;
  for (const end = performance.now() + WARM_UP_MS; performance.now() < end;)
    if (size * (await meanOf(size)) < BATCH_MS) size *= 2;
  const means: number[] = [];
  for (const end = performance.now() + TIMED_MS; performance.now() < end || means.length < FEWEST_BATCHES;)
    means.push(await meanOf(size));
  return { result, seconds: median(means) / 1000 };
}

export function median(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b)[(values.length - 1) >> 1];
}
