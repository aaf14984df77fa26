export interface Progress {
  /** Share of the work done, from 0 to 1. */
  readonly fraction: number;
  /** A calibration's best root-mean-square error so far. */
  readonly error?: number;
  /** For whoever drives the task, in place of news. A driver that offers no crew is never asked to wait. */
  readonly request?: CrewRequest | { readonly waitFor: Promise<void> };
}

/** Asks for help with `shards` pieces of work. A driver that has workers sets `crew`. */
export interface CrewRequest {
  readonly shards: number;
  crew?: Crew;
}

/** Hands in the result of the last shard, or word that it failed, and learns what to do next. */
export type Crew = (last?: { readonly result: unknown } | "failed") => Promise<Order>;

/** A shard to run and how many are done; or, when none is left, the results there are, by shard. */
export type Order =
  { readonly shard: number; readonly done: number } | { readonly results: ReadonlyMap<number, unknown> };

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

/** Runs `task` with no news: as one of an unknown number, its own progress would make the whole run backwards. */
export function* silently<Result>(task: Task<Result>): Task<Result> {
  for (;;) {
    const step = task.next();
    if (step.done) return step.value;
    yield;
  }
}
