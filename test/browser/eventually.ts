import { setTimeout as pause } from "node:timers/promises";

/** Long, for a loaded machine. Only a failure waits it out. */
export const PATIENCE_MS = Number(process.env.PATIENCE_MS ?? 45_000);

/** Repeats `check` until it stops throwing, and gives its result. */
export async function eventually<T>(check: () => T | Promise<T>): Promise<T> {
  const deadline = Date.now() + PATIENCE_MS;
  for (;;) {
    try {
      return await check();
    } catch (error) {
      if (Date.now() > deadline) throw error;
    }
    await pause(50);
  }
}
