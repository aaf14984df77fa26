import type { Call, Engine } from "../../runtime/engine";
import type { Outcome } from "../../runtime/job";

interface Asked {
  readonly name: string;
  readonly args: readonly unknown[];
  readonly call: Call;
  fraction: number | undefined;
}

function isSame(one: unknown, other: unknown): boolean {
  if (typeof one !== "object" || typeof other !== "object" || !one || !other) return one === other;
  const [these, those] = [Object.values(one), Object.values(other)];
  return these.length === those.length && these.every((value, i) => isSame(value, those[i]));
}

/**
 * The calls that one cell's formula makes. A formula never waits for them: it is evaluated again when one has settled,
 * and finds the outcome here. The engine's cache would not do, since it may drop a result, and never keeps a failure.
 */
export class FormulaCalls {
  private calls: Asked[] = [];
  /** Those of the evaluation before, which this one has not asked for yet. */
  private earlier: Asked[] = [];

  constructor(
    private readonly engine: Engine,
    private readonly onSettled: () => void,
  ) {}

  /** Undefined while the call runs. */
  outcomeOf(name: string, args: readonly unknown[]): Outcome | undefined {
    const matches = (asked: Asked): boolean => asked.name === name && isSame(asked.args, args);
    const asked = this.calls.find(matches) ?? this.earlier.find(matches) ?? this.start(name, args);
    if (!this.calls.includes(asked)) this.calls.push(asked);
    return asked.call.peek();
  }

  /** Evaluates the formula, and stops the calls that it makes no longer. */
  evaluating<T>(evaluate: () => T): T {
    [this.earlier, this.calls] = [this.calls, []];
    try {
      return evaluate();
    } finally {
      for (const asked of this.earlier.splice(0)) if (!this.calls.includes(asked)) asked.call.cancel();
    }
  }

  cancel(): void {
    for (const { call } of this.calls) call.cancel();
  }

  /** How far each running call has come, where it says. */
  get running(): (number | undefined)[] {
    return this.calls.filter(({ call }) => !call.peek()).map(({ fraction }) => fraction);
  }

  /** Whether a call was cancelled or broke down. It is not made again until its inputs change. */
  get isInterrupted(): boolean {
    return this.calls.some(({ call }) => call.peek()?.error?.interrupted);
  }

  private start(name: string, args: readonly unknown[]): Asked {
    const progress: Pick<Asked, "fraction"> = { fraction: undefined };
    const call = this.engine.call(name, args, ({ fraction }) => (progress.fraction = fraction));
    const asked = Object.assign(progress, { name, args, call });
    if (!call.peek()) void call.outcome.then(() => this.calls.includes(asked) && this.onSettled());
    return asked;
  }
}
