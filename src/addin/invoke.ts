import type { CellError } from "../runtime/job";
import { engine } from "./engine";

// The pane is another bundle on the same page. Through this it shares the formulas' workers and cache.
Object.assign(globalThis, { numeraireEngine: engine });

/** Runs a formula for Excel. Only a `CustomFunctions.Error` keeps its message. */
export async function invoke(
  name: string,
  args: readonly unknown[],
  invocation: CustomFunctions.CancelableInvocation | undefined,
): Promise<unknown[][]> {
  const call = engine.call(name, args);
  if (invocation) invocation.onCanceled = () => call.cancel();
  const { spill, cellErrors = [], error } = await call.outcome;
  // eslint-disable-next-line @typescript-eslint/only-throw-error -- it is Excel's error type, though no Error
  if (error) throw excelError(error);
  const cells: unknown[][] = spill;
  for (const placed of cellErrors) cells[placed.row][placed.column] = excelError(placed);
  return cells;
}

function excelError({ code, message }: CellError): CustomFunctions.Error {
  const { invalidValue, notAvailable } = CustomFunctions.ErrorCode;
  return new CustomFunctions.Error(code === "#N/A" ? notAvailable : invalidValue, message);
}
