import type { Task } from "./task";

/** A refusal that a user can act on. Its message reads `argument, row 3: what was found. What to do.` */
export abstract class Refusal extends Error {
  /** @param places Where the fault lies, widest first: the argument, then perhaps its row and column. */
  constructor(
    readonly problem: string,
    readonly places: readonly string[],
  ) {
    super(places.length > 0 ? `${places.join(", ")}: ${problem}` : problem);
  }

  abstract within(place: string): Refusal;
}

/** The input is wrong, or past a limit. */
export class BadInput extends Refusal {
  constructor(problem: string, ...places: string[]) {
    super(problem, places);
  }

  within(place: string): BadInput {
    return new BadInput(this.problem, place, ...this.places);
  }
}

/** The input is well formed, but nothing solves it. */
export class NoSolution extends Refusal {
  constructor(problem: string, ...places: string[]) {
    super(problem, places);
  }

  within(place: string): NoSolution {
    return new NoSolution(this.problem, place, ...this.places);
  }
}

/** `error` with `place` put before its own places, if it is a refusal. */
export function located(error: unknown, place: string): unknown {
  return error instanceof Refusal ? error.within(place) : error;
}

/** Runs `action`, and names `place` in any refusal. */
export function at<T>(place: string, action: () => T): T {
  try {
    return action();
  } catch (error) {
    throw located(error, place);
  }
}

/** Runs `task`, and names `place` in any refusal. */
export function* taskAt<T>(place: string, task: Task<T>): Task<T> {
  try {
    return yield* task;
  } catch (error) {
    throw located(error, place);
  }
}
