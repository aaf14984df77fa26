import type { Spill } from "../cells/cell";
import { engine } from "./engine";

// The pane is another bundle on the same page. Through this it shares the formulas' workers and cache.
Object.assign(globalThis, { numeraireEngine: engine });

/** Runs a formula for Excel. Only a `CustomFunctions.Error` keeps its message. */
export async function invoke(
  name: string,
  args: readonly unknown[],
  invocation: CustomFunctions.CancelableInvocation | undefined,
): Promise<Spill> {
  const call = engine.call(name, args);
  if (invocation) invocation.onCanceled = () => call.cancel();
  const { spill, error } = await call.outcome;
  if (spill) return spill;
  const { invalidValue, notAvailable } = CustomFunctions.ErrorCode;
  // eslint-disable-next-line @typescript-eslint/only-throw-error -- it is Excel's error type, though no Error
  throw new CustomFunctions.Error(error.code === "#N/A" ? notAvailable : invalidValue, error.message);
}
