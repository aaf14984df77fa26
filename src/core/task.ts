export interface Progress {
  /** Share of the work done, from 0 to 1. */
  readonly fraction: number;
  /** A calibration's best root-mean-square error so far. */
  readonly error?: number;
}

/**
 * Work that may take more than a few milliseconds. It yields at least every 20 ms or so, with or without news, so
 * that whoever drives it can report progress, cancel it, or hand the thread back.
 */
export type Task<Result> = Generator<Progress | undefined, Result, undefined>;

export function runToEnd<Result>(task: Task<Result>): Result {
  for (;;) {
    const step = task.next();
    if (step.done) return step.value;
  }
}

/** Runs `task` as the stretch of a larger one that goes from the fraction `from` to `to`. */
export function* stage<Result>(task: Task<Result>, from: number, to: number): Task<Result> {
  for (;;) {
    const step = task.next();
    if (step.done) return step.value;
    yield step.value && { ...step.value, fraction: from + (to - from) * step.value.fraction };
  }
}
