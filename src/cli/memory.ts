import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";

/**
 * For a call with a very large table, which every thread holds. Left alone, V8 lets each heap grow to four times what
 * it holds before it collects, and never collects in this thread, which now only waits.
 */
export function spareMemory(): void {
  setFlagsFromString("--heap-growing-percent=20");
  setFlagsFromString("--expose-gc");
  (runInNewContext("globalThis.gc") as (() => void) | undefined)?.();
}
