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

/**
 * The results of `count` independent pieces of work, in order, and the same however many workers share them.
 *
 * A worker that helps runs the whole call from its cells up to this point, so `run` may use anything in scope. But it
 * must change nothing that another shard or later code reads, and return plain data: numbers, arrays, typed arrays
 * and objects of them. Aim for shards of 20 ms or more, and few calls of this in one function.
 */
export function* inShards<Result>(count: number, run: (shard: number) => Task<Result>): Task<Result[]> {
  const request: CrewRequest = { shards: count };
  if (count > 1) yield { fraction: 0, request };
  const shared = request.crew ? yield* withCrew(request.crew, count, run) : new Map<number, unknown>();
  // What failed or was lost is run here in order, so a refusal is that of the first shard that fails.
  const results: Result[] = [];
  for (let shard = 0, done = shared.size; shard < count; shard++)
    results.push(shared.has(shard) ? (shared.get(shard) as Result) : yield* alone(run(shard), done++, count));
  return results;
}

/** Cuts `total` items into shards of at least `least`, and no more than `most` shards. Each is [from, to). */
export function shardRanges(total: number, least: number, most = 64): [from: number, to: number][] {
  const count = Math.max(1, Math.min(most, Math.floor(total / least)));
  return Array.from({ length: count }, (_, i) => [
    Math.floor((i * total) / count),
    Math.floor(((i + 1) * total) / count),
  ]);
}

function* withCrew(
  crew: Crew,
  count: number,
  run: (shard: number) => Task<unknown>,
): Task<ReadonlyMap<number, unknown>> {
  for (let last: Parameters<Crew>[0]; ;) {
    let order!: Order;
    yield { fraction: 0, request: { waitFor: crew(last).then((next) => void (order = next)) } };
    if ("results" in order) return order.results;
    try {
      last = { result: yield* alone(run(order.shard), order.done, count) };
    } catch {
      last = "failed";
    }
  }
}

/** Runs one shard, after `done` of `count`. Shards within it stay on this thread. */
function* alone<Result>(task: Task<Result>, done: number, count: number): Task<Result> {
  for (;;) {
    const step = task.next();
    if (step.done) {
      yield { fraction: (done + 1) / count };
      return step.value;
    }
    yield step.value && { fraction: (done + step.value.fraction) / count, error: step.value.error };
  }
}
